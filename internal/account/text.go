package account

import (
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Fold removes the differences of letter case and Unicode composition. Doing
// that here keeps it independent of the database's locale. The result stays
// decomposed, so that byte order puts Ä among the As.
//
// Folded text is stored: changing this function needs a migration.
func Fold(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(text)
	}
	// Cherokee is the one script that folds to upper case, and cases.Fold swaps its two cases instead.
	return norm.NFD.String(strings.ToLower(cases.Fold().String(norm.NFD.String(text))))
}

// NameKey returns the key by which a user name is stored, searched and sorted. It is unique among the users who are not deleted.
func NameKey(userName string) string {
	return Fold(strings.TrimRightFunc(userName, unicode.IsSpace))
}

// NameIdentity returns a text that is equal for all spellings of one user name. Spellings may differ in case,
// Unicode composition, white space at either end, and invisible characters.
//
// The SQL function name_identity derives the same text from a NameKey.
func NameIdentity(userName string) string {
	visible := strings.Map(dropInvisible, Fold(userName))
	// Normalize again: combining marks that an invisible character had kept apart may be out of canonical order without it.
	return norm.NFD.String(strings.TrimSpace(visible))
}

// invisible lists the format and default-ignorable characters of Unicode 15, as ranges. It is spelled
// out because an index depends on it, while Go's own tables grow with each version of Unicode.
var invisible = [][2]rune{
	{0xAD, 0xAD}, {0x34F, 0x34F}, {0x600, 0x605}, {0x61C, 0x61C}, {0x6DD, 0x6DD}, {0x70F, 0x70F}, {0x890, 0x891}, {0x8E2, 0x8E2},
	{0x115F, 0x1160}, {0x17B4, 0x17B5}, {0x180B, 0x180F}, {0x200B, 0x200F}, {0x202A, 0x202E}, {0x2060, 0x206F}, {0x3164, 0x3164},
	{0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF}, {0xFFA0, 0xFFA0}, {0xFFF0, 0xFFFB}, {0x110BD, 0x110BD}, {0x110CD, 0x110CD},
	{0x13430, 0x1343F}, {0x1BCA0, 0x1BCA3}, {0x1D173, 0x1D17A}, {0xE0000, 0xE0FFF},
}

// dropInvisible is a mapping for strings.Map. It returns -1 for an invisible character, and any other character unchanged.
func dropInvisible(r rune) rune {
	for _, span := range invisible {
		if r < span[0] {
			break
		}
		if r <= span[1] {
			return -1
		}
	}
	return r
}

// Storable reports whether PostgreSQL can hold the text unchanged.
func Storable(text string) bool {
	return utf8.ValidString(text) && !strings.Contains(text, "\x00")
}

// utf16Length returns the text's length in UTF-16 code units, which is how .NET counts.
func utf16Length(text string) int {
	units := 0
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// equalButForLineEnds reports whether two texts are equal if CRLF, CR and LF count as the same. XML cannot carry
// that difference, and a record that is fetched and sent back must not change.
func equalButForLineEnds(a, b string) bool {
	if !strings.Contains(a, "\r") && !strings.Contains(b, "\r") {
		return a == b
	}
	return lineEnds.Replace(a) == lineEnds.Replace(b)
}

// encodedSize estimates how many bytes a text takes in a response. JSON needs six bytes to escape an unusual control character.
func encodedSize(text string) int {
	size := len(text)
	for i := range len(text) {
		if c := text[i]; c < ' ' && c != '\n' && c != '\r' && c != '\t' {
			size += 5
		}
	}
	return size
}
