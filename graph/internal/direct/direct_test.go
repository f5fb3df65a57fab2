package direct

import (
	"testing"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
)

// TestDirectWritingGivesTheGeneratedCodesBytes in package graph gets its reference by asking for this field.
func TestNeedsSecondFactorIsLeftToTheGeneratedCode(t *testing.T) {
	t.Parallel()
	for name, isLeft := range map[string]bool{"needsSecondFactor": true, "userName": false} {
		p := &planner{operation: &graphql.OperationContext{}}
		user(p, graphql.CollectedField{Selections: ast.SelectionSet{&ast.Field{Alias: name, Name: name}}})
		if p.gaveUp != isLeft {
			t.Errorf("is %s left to the generated code? got %v, want %v", name, p.gaveUp, isLeft)
		}
	}
}
