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

// checkTokens refuses what the parser would let through. It leaves syntax errors and too many tokens to the parser.
func checkTokens(query string) *gqlerror.Error {
	tokens := lexer.New(&ast.Source{Input: query})
	hasReplacement := false
	for range maxTokens {
		token, err := tokens.ReadToken()
		if err != nil || token.Kind == lexer.EOF {
			break
		}
		if token.Kind == lexer.Name && len(token.Value) > maxNameLength {
			return fault.New(fault.LimitExceeded, "A name is longer than the limit of %d characters.", maxNameLength)
		}
		if token.Kind == lexer.String && strings.Contains(token.Value, "\uFFFD") {
			hasReplacement = true
		}
	}
	if hasReplacement && charset.HasLoneSurrogate(query) {
		return fault.New(fault.BadInput, `The query has a \u escape that is half of a character.`)
	}
	return nil
}
