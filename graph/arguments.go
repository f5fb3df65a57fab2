package graph

import (
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"
)

// checkArguments refuses what gqlparser lets through and gqlgen then panics on or misreads:
// a number out of range, and a variable with a default that is sent as null where null is not allowed.
func checkArguments(arguments ast.ArgumentList, directives ast.DirectiveList, variables map[string]any) *gqlerror.Error {
	for _, directive := range directives {
		if err := checkArguments(directive.Arguments, nil, variables); err != nil {
			return err
		}
	}
	for _, argument := range arguments {
		if _, err := argument.Value.Value(variables); err != nil {
			return publicError(CodeBadInput, "A number in the argument %s is out of range.", argument.Name)
		}
		if name := misplacedNull(argument.Value, variables); name != "" {
			return publicError(CodeBadInput, "Variable $%s: cannot be null in the argument %s", name, argument.Name)
		}
	}
	return nil
}

func misplacedNull(value *ast.Value, variables map[string]any) (variable string) {
	if value.Kind == ast.Variable && value.ExpectedType != nil && value.ExpectedType.NonNull {
		if sent, ok := variables[value.Raw]; ok && sent == nil {
			return value.Raw
		}
	}
	for _, child := range value.Children {
		if name := misplacedNull(child.Value, variables); name != "" {
			return name
		}
	}
	return ""
}
