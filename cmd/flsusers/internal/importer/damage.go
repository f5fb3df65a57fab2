package importer

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"flsusers/internal/dotnet"
)

// This file recognises what export tools do to text. A table can hold such values in earnest, so most of it only warns.

// sqlcmdWidth is where sqlcmd and Management Studio cut long text, unless told otherwise.
const sqlcmdWidth = 256

var (
	nameColumns = []string{"Username", "FriendlyName", "NotificationEmail", "Clubname", "RoleName"}
	// In a name, any question mark beside a letter is suspect. In remarks, only one inside a word is, and not that of a link.
	questionMarkInName = regexp.MustCompile(`\pL\?|\?\pL|\?\?`)
	questionMarkInWord = regexp.MustCompile(`(^|\s)\pL+\?+\p{Ll}`)
	// minutesAndSeconds is all that Excel shows, and then saves, of a time with a fraction.
	minutesAndSeconds = regexp.MustCompile(`^\d\d:\d\d[.,]\d$`)
)

func (t *table) warnOfDamage() {
	t.warnOf(row.hasQuestionMark, "a question mark stands where a letter should. Windows PowerShell's Export-Csv does that "+
		"to every letter beyond ASCII: export again with -Encoding UTF8.")
	t.warnOf(row.hasCutRemarks, "the remarks are exactly 256 characters long, which is where sqlcmd cuts text. "+
		"If they are cut, export again with -y 8000.")
}

func (t *table) warnOf(isDamaged func(row) bool, cause string) {
	var lines []int
	for _, r := range t.rows {
		if isDamaged(r) {
			lines = append(lines, r.line)
		}
	}
	if len(lines) > 0 {
		t.report.note("%s:%d: %s Rows like this: %d.", t.path, lines[0], cause, len(lines))
	}
}

func (r row) hasQuestionMark() bool {
	for _, column := range nameColumns {
		if text := r.text(column); strings.Contains(text, "?") && questionMarkInName.MatchString(text) {
			return true
		}
	}
	return strings.Contains(r.text("Remarks"), "?") && questionMarkInWord.MatchString(r.text("Remarks"))
}

func (r row) hasCutRemarks() bool {
	return utf8.RuneCountInString(r.text("Remarks")) == sqlcmdWidth
}

// looksLikeCodePage850 reports whether the bytes beyond ASCII make more Western European words in that code page than
// in windows-1252, where its small letters are punctuation. Only its é is common at the end of a word.
func looksLikeCodePage850(data []byte) bool {
	isASCIILetter := func(i int) bool {
		return i >= 0 && i < len(data) && data[i] < utf8.RuneSelf && unicode.IsLetter(rune(data[i]))
	}
	dos, windows := 0, 0
	for i, b := range data {
		inDOS, inWindows := charmap.CodePage850.DecodeByte(b), charmap.Windows1252.DecodeByte(b)
		switch {
		case b < utf8.RuneSelf:
		case inWindows >= 'À' && inWindows <= 'ü':
			windows++
		case unicode.IsLower(inDOS) && isASCIILetter(i-1) && (isASCIILetter(i+1) || inDOS == 'é'):
			dos++
		}
	}
	return dos > windows
}

// swallowsRows reports whether the lines of one record are rows of their own, which two stray quotes have joined.
// A row is known by having a value for each column, of which one is an id.
func (t *table) swallowsRows(record, separator string) bool {
	lines := strings.FieldsFunc(record, func(r rune) bool { return r == '\r' || r == '\n' })
	rows := 0
	for _, line := range lines {
		cells := strings.Split(line, separator)
		if len(cells) >= len(t.columns) && slices.ContainsFunc(cells, isGUID) {
			rows++
		}
	}
	return rows > 1
}

func isGUID(cell string) bool {
	_, err := dotnet.ParseGUID(strings.Trim(cell, ` "`))
	return err == nil
}
