package roster

import (
	"cmp"
	"net/mail"
	"regexp"
	"strings"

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

// EntryIn reads a row. Several columns of names or remarks are joined if they differ, and of the others the first that is filled counts.
func EntryIn(row []string, columns []Column) Entry {
	entry := Entry{ErrorAt: -1}
	cells := map[Column]string{}
	for i, column := range columns {
		switch cell := unguarded(row[i]); column {
		case "":
			continue
		case FullName, FirstName, LastName, Remarks:
			if cell != cells[column] {
				cells[column] = strings.TrimSpace(cells[column] + " " + cell)
			}
		default:
			cells[column] = cmp.Or(cells[column], cell)
		}
		if cellError.MatchString(row[i]) {
			entry.ErrorAt = i
		}
	}
	entry.Name = cmp.Or(strings.TrimSpace(cells[FirstName]+" "+cells[LastName]), cells[FullName])
	entry.HasHalfAName = (cells[FirstName] == "") != (cells[LastName] == "")
	if entry.HasHalfAName && isPartOf(entry.Name, cells[FullName]) {
		entry.Name, entry.HasHalfAName = cells[FullName], false
	}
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
