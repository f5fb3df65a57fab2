package graph

import (
	"context"
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"
	"github.com/vektah/gqlparser/v2/lexer"
)

const (
	// maxNameLength keeps an alias from multiplying the size of an answer.
	maxNameLength = 100
	// maxComparisons bounds validation, which compares all fields of one name in pairs,
	// again at each level and for each operation and fragment.
	maxComparisons = 2_000_000
)

// screen looks at the tokens of a new document, because validating one is work that needs no token.
type screen struct {
	known graphql.Cache[*ast.QueryDocument]
}

func (screen) ExtensionName() string { return "Screen" }

func (screen) Validate(graphql.ExecutableSchema) error { return nil }

func (s screen) MutateOperationParameters(ctx context.Context, params *graphql.RawParams) *gqlerror.Error {
	if _, ok := s.known.Get(ctx, params.Query); ok {
		return nil
	}
	tokens := lexer.New(&ast.Source{Input: params.Query})
	uses := map[string]int{}
	var depth, deepest, definitions, pairs int
	for range maxTokens {
		token, err := tokens.ReadToken()
		if err != nil || token.Kind == lexer.EOF {
			break // The parser reports errors, and too many tokens.
		}
		switch token.Kind {
		case lexer.BraceL:
			if depth++; depth == 1 {
				definitions++
			}
			deepest = max(deepest, depth)
		case lexer.BraceR:
			depth--
		case lexer.Name:
			if len(token.Value) > maxNameLength {
				return publicError(CodeLimitExceeded, "A name is longer than the limit of %d characters.", maxNameLength)
			}
			if depth > 0 {
				pairs += 2 * uses[token.Value]
				uses[token.Value]++
			}
		case lexer.String:
			if strings.Contains(token.Value, "\uFFFD") && hasLoneSurrogate(params.Query) {
				return publicError(CodeBadInput, `The query has a \u escape that is half of a character.`)
			}
		}
	}
	if pairs*deepest*definitions > maxComparisons {
		return publicError(CodeLimitExceeded, "The document repeats names too often, for its depth and its number of operations and fragments.")
	}
	return nil
}
