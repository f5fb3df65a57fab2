package document

import (
	"math"
	"strings"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/validator"
)

const blockQuote = `"""`

// reindentBlockStrings reads each block string again from the query.
// gqlparser counts the first line when it looks for the common indent, which the specification does not.
func reindentBlockStrings(schema *ast.Schema, doc *ast.QueryDocument, query string) {
	if !strings.Contains(query, blockQuote) {
		return
	}
	source := []rune(query) // Positions count runes.
	isRead := map[*ast.Value]bool{}
	var events validator.Events
	events.OnValue(func(_ *validator.Walker, value *ast.Value) {
		if value.Kind == ast.BlockValue && !isRead[value] {
			isRead[value] = true
			value.Raw = blockStringValue(rawBlock(source, value.Position))
		}
	})
	validator.Walk(schema, doc, &events)
}

// rawBlock is what stands between the quotes. gqlparser takes further quotes at the end for content, but leaves them out of the position.
func rawBlock(source []rune, at *ast.Position) string {
	end := at.End
	for end < len(source) && source[end] == '"' {
		end++
	}
	return string(source[at.Start+len(blockQuote) : end-len(blockQuote)])
}

var blockEscapes = strings.NewReplacer(`\"""`, blockQuote, "\r\n", "\n", "\r", "\n")

// blockStringValue is the specification's BlockStringValue.
func blockStringValue(raw string) string {
	lines := strings.Split(blockEscapes.Replace(raw), "\n")
	commonIndent := math.MaxInt
	for _, line := range lines[1:] {
		if !isBlank(line) {
			commonIndent = min(commonIndent, indentOf(line))
		}
	}
	for i := 1; i < len(lines); i++ {
		lines[i] = lines[i][min(commonIndent, len(lines[i])):]
	}
	for len(lines) > 0 && isBlank(lines[0]) {
		lines = lines[1:]
	}
	for len(lines) > 0 && isBlank(lines[len(lines)-1]) {
		lines = lines[:len(lines)-1]
	}
	return strings.Join(lines, "\n")
}

func indentOf(line string) int {
	return len(line) - len(strings.TrimLeft(line, " \t"))
}

func isBlank(line string) bool {
	return indentOf(line) == len(line)
}
