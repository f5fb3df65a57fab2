// Package sheet reads tables as spreadsheets and databases write them, in any encoding, with any separator, and under any title.
package sheet

// maxTitleLines may stand above the header.
const maxTitleLines = 50

var separators = []string{",", ";", "\t", "|"}

// Header is a table's row of column names.
type Header struct {
	Cells []string
	Line  int
	// Rows holds what follows it.
	Rows Splitter
}

// FindHeader returns the first line and separator whose cells score enough, or else the best. It has no cells if none scores at all.
func FindHeader(text string, score func(cells []string) int, enough int) Header {
	best, bestScore := Header{Line: 1}, 0
	for lines := (Splitter{Text: text, Line: 1}); lines.Text != "" && lines.Line <= maxTitleLines; lines.skipLine() {
		for _, separator := range separators {
			rows := Splitter{lines.Text, separator, lines.Line}
			cells, _ := rows.Record() // A title may hold anything.
			if points := score(cells); points > bestScore {
				best, bestScore = Header{cells, lines.Line, rows}, points
			}
			if bestScore >= enough {
				return best
			}
		}
	}
	return best
}
