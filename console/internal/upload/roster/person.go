package roster

import (
	"cmp"
	"net/mail"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"flsusers/internal/charset"
	"flsusers/internal/sheet"
)

// Person is a row of a table, or a member.
type Person struct {
	Name, UserName, Email, Number, Remarks string
	// HasHalfAName marks a row with only a first or only a last name, which must not replace a whole one.
	HasHalfAName bool
}

// Entry is a row of a table.
type Entry struct {
	Person
	Club string
	// HasMoreAddresses means that Email is the first of several.
	HasMoreAddresses bool
	// HasOthersAddress means that the cell says whose Email is, such as "(mother)".
	HasOthersAddress bool
	// ErrorAt is a column in use whose cell shows a formula's error, or -1.
	ErrorAt int
}

var (
	// formulaGuard is the apostrophe with which our own CSV keeps a text from being taken for a formula.
	formulaGuard = regexp.MustCompile(`(^|[,; ])'([\s\pZ\p{Cf}"]*[=+\-@＝＋－＠])`)
	// cellError knows those of Excel and LibreOffice, in our languages.
	cellError      = regexp.MustCompile(`^(#[\p{Lu}/0 ]{3,15}[!?]|#N/A|#NV|#N/D|(Err|Fehler|Errore) ?:\d{3})$`)
	addressPattern = regexp.MustCompile(`[^\s<>,;:/|()"]+@[^\s<>,;:/|()"]+`)
)

// EntryIn reads a row. Several columns of names or remarks are joined, and of the others the first that is filled counts.
func EntryIn(row []string, columns []Column) Entry {
	entry := Entry{ErrorAt: -1}
	cells := map[Column]string{}
	for i, column := range columns {
		switch cell := unguarded(row[i]); column {
		case "":
			continue
		case FullName, FirstName, LastName, Remarks:
			cells[column] = strings.TrimSpace(cells[column] + " " + cell)
		default:
			cells[column] = cmp.Or(cells[column], cell)
		}
		if cellError.MatchString(row[i]) {
			entry.ErrorAt = i
		}
	}
	entry.Name = cmp.Or(strings.TrimSpace(cells[FirstName]+" "+cells[LastName]), cells[FullName])
	entry.HasHalfAName = (cells[FirstName] == "") != (cells[LastName] == "")
	entry.UserName, entry.Number, entry.Remarks, entry.Club = cells[UserName], cells[Number], cells[Remarks], cells[Club]
	if len(words(entry.Number)) == 0 { // A dash stands for none.
		entry.Number = ""
	}
	entry.Email, entry.HasMoreAddresses = firstAddress(cells[Email])
	entry.HasOthersAddress = !entry.HasMoreAddresses && mentions(strings.Replace(cells[Email], entry.Email, "", 1), otherPeople)
	return entry
}

func unguarded(cell string) string {
	text := charset.Trimmed(sheet.Plain(cell))
	if !strings.Contains(text, "'") { // The pattern is slow, and this runs for every member of a club.
		return text
	}
	return formulaGuard.ReplaceAllString(text, "$1$2")
}

// firstAddress also drops what a mail program puts around an address that is copied.
func firstAddress(cell string) (_ string, hasMore bool) {
	cell = strings.TrimPrefix(cell, "mailto:")
	if address, err := mail.ParseAddress(cell); err == nil {
		return address.Address, false
	}
	if found := addressPattern.FindAllString(cell, 2); len(found) > 1 {
		return found[0], true
	}
	return cell, false
}

// words are in small letters, and without accents.
func words(text string) []string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(strings.ToLower(text)))
	return strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

var spelledOut = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "'", "", "’", "")

// nameWords spell Müller as mueller.
func nameWords(name string) []string {
	return words(spelledOut.Replace(norm.NFC.String(strings.ToLower(name))))
}

// isPartOf reports whether the whole name has each word of the part, and more.
func isPartOf(part, whole string) bool {
	few, all := nameWords(part), nameWords(whole)
	if len(few) == 0 || len(few) >= len(all) {
		return false
	}
	slices.Sort(all)
	return !slices.ContainsFunc(few, func(word string) bool {
		_, isFound := slices.BinarySearch(all, word)
		return !isFound
	})
}

// nameKey is the same whichever name comes first.
func nameKey(name string) string {
	return strings.Join(slices.Sorted(slices.Values(nameWords(name))), " ")
}

// textKey is the same for a member's text and for the cell that our CSV makes of it, in any letter case.
func textKey(text string) string {
	return norm.NFC.String(strings.ToLower(unguarded(text)))
}

func addressKey(text string) string {
	address, _ := firstAddress(unguarded(text))
	return textKey(address)
}

// spellingKey is like nameKey, but tells Muller from Müller.
func spellingKey(name string) string {
	parts := strings.FieldsFunc(textKey(name), func(r rune) bool { return r == ' ' || r == ',' })
	return strings.Join(slices.Sorted(slices.Values(parts)), " ")
}

// Differences has those of a row's values that a member lacks. An empty cell changes nothing, and neither does letter case,
// the order of a name's parts, or one part alone.
func (p Person) Differences(member Person) Person {
	unlessSame := func(listed, stored string, key func(string) string) string {
		if key(listed) == key(stored) {
			return ""
		}
		return listed
	}
	if p.HasHalfAName || !hasSpace(p.Name) && isPartOf(p.Name, member.Name) {
		p.Name = ""
	}
	return Person{
		Name:     unlessSame(p.Name, member.Name, spellingKey),
		UserName: unlessSame(p.UserName, member.UserName, textKey),
		Email:    unlessSame(p.Email, member.Email, addressKey),
		Number:   unlessSame(p.Number, member.Number, textKey),
		Remarks:  unlessSame(p.Remarks, member.Remarks, unguarded),
	}
}
