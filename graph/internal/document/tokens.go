package document

import (
	"strings"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"
	"github.com/vektah/gqlparser/v2/lexer"

	"flsusers/graph/internal/fault"
	"flsusers/internal/charset"
)

const (
	maxTokens = 3000
	// maxNameLength keeps an alias from multiplying the size of an answer.
	maxNameLength = 100
)

// checkTokens scans a query before it is parsed, and refuses what the parser would accept: too many tokens, overlong names,
// literals that are too expensive to validate, and escapes of lone surrogates. It leaves syntax errors to the parser.
func checkTokens(query string) *gqlerror.Error {
	tokens := lexer.New(&ast.Source{Input: query})
	hasReplacement := false
	var literals literalMeter
	for count := 1; ; count++ {
		token, err := tokens.ReadToken()
		if err != nil || token.Kind == lexer.EOF {
			break
		}
		if count > maxTokens {
			return fault.New(fault.DocumentTooLarge, "The document has more than the limit of %d tokens: names, values, brackets and comments. "+
				"Split it, or send values as variables.", maxTokens)
		}
		literals.add(token)
		if token.Kind == lexer.Name && len(token.Value) > maxNameLength {
			return fault.New(fault.DocumentTooLarge, "A name is longer than the limit of %d characters.", maxNameLength)
		}
		if token.Kind == lexer.String && strings.Contains(token.Value, "\uFFFD") {
			hasReplacement = true
		}
	}
	if literals.work() > maxLiteralWork {
		return fault.New(fault.DocumentTooLarge, "The document's literal values are too long or too deeply nested. Send them as variables.")
	}
	if hasReplacement && charset.HasLoneSurrogate(query) {
		return fault.New(fault.BadValue, `The query has a \u escape that is half of a character.`)
	}
	return nil
}

// maxLiteralWork limits literalMeter's estimate. It allows a literal as large as a whole request body, nested two levels deep.
const maxLiteralWork = 4 << 20

// literalMeter estimates how many bytes validation reads in arguments. gqlparser reads a value again at
// each level of its nesting, and a fragment again for each definition that reaches it.
type literalMeter struct {
	// nesting counts the open brackets of any kind within arguments, including the parenthesis. braces counts the open selection sets.
	nesting, braces int
	// hasBegun is set while a definition is being read, and isFragment says whether that definition is a fragment.
	hasBegun, isFragment bool

	definitions, inOperations, inFragments int64
}

func (m *literalMeter) add(token lexer.Token) {
	if token.Kind == lexer.Comment {
		return
	}
	if !m.hasBegun {
		m.hasBegun = true
		m.isFragment = token.Value == "fragment"
		m.definitions++
	}
	switch {
	case token.Kind == lexer.ParenL, m.nesting > 0 && (token.Kind == lexer.BracketL || token.Kind == lexer.BraceL):
		m.nesting++
	case m.nesting > 0 && (token.Kind == lexer.ParenR || token.Kind == lexer.BracketR || token.Kind == lexer.BraceR):
		m.nesting--
	case token.Kind == lexer.BraceL:
		m.braces++
	case token.Kind == lexer.BraceR:
		m.braces--
		m.hasBegun = m.braces > 0
	}
	read := int64(m.nesting) * int64(1+len(token.Value))
	if m.isFragment {
		m.inFragments += read
	} else {
		m.inOperations += read
	}
}

func (m *literalMeter) work() int64 {
	return m.inOperations + m.inFragments*m.definitions
}
