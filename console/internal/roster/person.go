package roster

import (
	"cmp"
	"net/mail"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Person is a row of a table, or a member.
type Person struct {
	Name, UserName, Email, Remarks string
}

// formulaGuard is the apostrophe with which our own CSV keeps a text from being taken for a formula.
var formulaGuard = regexp.MustCompile(`(^|[,;])'([\s"]*[=+\-@＝＋－＠])`)

// PersonIn reads a row. Several columns of one kind are joined, but for the email and the user name.
func PersonIn(row []string, columns []Column) Person {
	cells := map[Column]string{}
	for i, column := range columns {
		cell := formulaGuard.ReplaceAllString(Trimmed(row[i]), "$1$2")
		if column == Email || column == UserName {
			cells[column] = cmp.Or(cells[column], cell)
		} else {
			cells[column] = strings.TrimSpace(cells[column] + " " + cell)
		}
	}
	name := cmp.Or(strings.TrimSpace(cells[FirstName]+" "+cells[LastName]), cells[FullName])
	return Person{Name: name, UserName: cells[UserName], Email: plainAddress(cells[Email]), Remarks: cells[Remarks]}
}

// Trimmed drops the spaces and invisible characters that come along with pasted text.
func Trimmed(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// plainAddress drops what a mail program puts around an address that is copied.
func plainAddress(cell string) string {
	cell = strings.TrimPrefix(cell, "mailto:")
	if address, err := mail.ParseAddress(cell); err == nil {
		return address.Address
	}
	return cell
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

// nameKey is the same whichever name comes first.
func nameKey(name string) string {
	return strings.Join(slices.Sorted(slices.Values(nameWords(name))), " ")
}

func textKey(text string) string {
	return norm.NFC.String(strings.ToLower(strings.Join(strings.Fields(text), " ")))
}
