package document

import (
	"errors"

	"github.com/vektah/gqlparser/v2/ast"

	"flsusers/graph/model"
	"flsusers/internal/day"
)

// scalars holds a check for each input scalar. It accepts only what the generated code can read later,
// so that a field cannot fail on its arguments after an earlier field has committed.
var scalars = map[string]func(value any) error{
	"Boolean":  is[bool]("expected true or false"),
	"Cursor":   is[string]("expected a string"),
	"Date":     func(value any) error { return new(day.Day).UnmarshalGQL(value) },
	"DateTime": readBy(model.UnmarshalDateTime),
	"ID":       readBy(model.UnmarshalID),
	"Int":      readBy(model.UnmarshalInt),
	"String":   is[string]("expected a string"),
	"UUID":     readBy(model.UnmarshalUUID),
}

func readBy[T any](read func(any) (T, error)) func(any) error {
	return func(value any) error {
		_, err := read(value)
		return err
	}
}

func is[T any](otherwise string) func(any) error {
	return func(value any) error {
		if _, isT := value.(T); !isT {
			return errors.New(otherwise)
		}
		return nil
	}
}

// mustKnowScalars panics if the schema takes a scalar as input that has no check in scalars. It runs when the service starts.
func mustKnowScalars(schema *ast.Schema) {
	expect := func(input *ast.Type) {
		if name := input.Name(); schema.Types[name].Kind == ast.Scalar && scalars[name] == nil {
			panic("the table in graph/internal/document/scalars.go lacks the scalar " + name)
		}
	}
	for _, definition := range schema.Types {
		for _, field := range definition.Fields {
			if definition.Kind == ast.InputObject {
				expect(field.Type)
			}
			for _, argument := range field.Arguments {
				expect(argument.Type)
			}
		}
	}
}
