package document

import (
	"fmt"
	"slices"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"
	"github.com/vektah/gqlparser/v2/validator"

	"flsusers/graph/internal/fault"
)

// checkLiterals checks the values that are written into a valid document, and notes how it uses variables.
func (r *Reader) checkLiterals(doc *document) (errs gqlerror.List) {
	doc.notNull = map[*ast.OperationDefinition][]string{}
	var events validator.Events
	events.OnValue(func(walker *validator.Walker, value *ast.Value) {
		if value.ExpectedType == nil || value.Kind == ast.NullValue {
			return
		}
		if value.Kind == ast.Variable {
			if value.ExpectedType.NonNull {
				doc.notNull[walker.CurrentOperation] = append(doc.notNull[walker.CurrentOperation], value.Raw)
			}
			// In a shared fragment, gqlparser links the variable to the last operation that used the fragment,
			// and would apply that operation's default to all operations.
			value.VariableDefinition = nil
			return
		}
		isList := value.Kind == ast.ListValue && value.ExpectedType.Elem != nil
		if isList || errs != nil {
			return
		}
		if err := checkLiteral(value); err != nil {
			errs = gqlerror.List{located(err, value.Position)}
		}
	})
	events.OnDirective(func(_ *validator.Walker, directive *ast.Directive) {
		condition := directive.Arguments.ForName("if")
		if condition != nil && condition.Value.Kind == ast.Variable {
			doc.hasVariableDirective = true
		}
	})
	validator.Walk(r.schema, doc.QueryDocument, &events)
	return errs
}

// checkLiteral refuses a literal of the wrong type that gqlparser accepts, such as an empty object for an enum.
func checkLiteral(value *ast.Value) *gqlerror.Error {
	expected := value.Definition
	switch {
	case expected.Kind == ast.Enum && value.Kind != ast.EnumValue:
		return fault.New(fault.WrongShape, "A value is not valid: expected a value of %s.", expected.Name)
	case expected.Kind == ast.InputObject && value.Kind != ast.ObjectValue:
		return fault.New(fault.WrongShape, "A value is not valid: expected a %s.", expected.Name)
	case expected.Kind != ast.Scalar:
		return nil
	}
	parsed, _ := value.Value(nil) // If a number is out of range, the scalar's check below refuses it.
	if err := scalars[expected.Name](parsed); err != nil {
		return fault.New(fault.BadValue, "A value is not valid: %v.", err)
	}
	return nil
}

func located(err *gqlerror.Error, at *ast.Position) *gqlerror.Error {
	err.Locations = []gqlerror.Location{{Line: at.Line, Column: at.Column}}
	return err
}

// coerceVariables checks the variables that were sent against their types, and adds the operation's defaults for the others.
func (r *Reader) coerceVariables(doc *document, operation *ast.OperationDefinition, sent map[string]any) (map[string]any, *gqlerror.Error) {
	variables := make(map[string]any, len(operation.VariableDefinitions))
	for _, definition := range operation.VariableDefinitions {
		name := definition.Variable
		value, isSent := sent[name]
		switch {
		case isSent:
			if wrong := r.check(value, definition.Type); wrong != nil {
				return nil, fault.New(wrong.reason, "Variable $%s%s: %s", name, wrong.path, wrong.message)
			}
			if value == nil && slices.Contains(doc.notNull[operation], name) {
				return nil, fault.New(fault.BadValue, "Variable $%s: cannot be null where it is used", name)
			}
			variables[name] = value
		case definition.DefaultValue != nil:
			variables[name], _ = definition.DefaultValue.Value(nil) // checkLiterals has read it.
		case definition.Type.NonNull:
			return nil, fault.New(fault.WrongShape, "Variable $%s: must be defined", name)
		}
	}
	return variables, nil
}

// mismatch describes a value that does not match its type. It never quotes the value, which may be a password.
type mismatch struct {
	// path leads from the variable to the value, such as .roleIds[1].
	path    string
	reason  fault.Reason
	message string
}

func wrongShape(message string) *mismatch {
	return &mismatch{reason: fault.WrongShape, message: message}
}

func (m *mismatch) under(step string) *mismatch {
	m.path = step + m.path
	return m
}

func (r *Reader) check(value any, expected *ast.Type) *mismatch {
	if value == nil {
		if expected.NonNull {
			return wrongShape("cannot be null")
		}
		return nil
	}
	if expected.Elem != nil {
		return r.checkList(value, expected.Elem)
	}
	definition := r.schema.Types[expected.NamedType]
	switch definition.Kind {
	case ast.InputObject:
		return r.checkObject(value, definition)
	case ast.Enum:
		name, _ := value.(string)
		if definition.EnumValues.ForName(name) == nil {
			return &mismatch{reason: fault.BadValue, message: "expected a value of " + definition.Name}
		}
	default:
		if err := scalars[definition.Name](value); err != nil {
			return &mismatch{reason: fault.BadValue, message: err.Error()}
		}
	}
	return nil
}

// checkList checks each item of a list. It accepts a single value as a list of one, as the specification requires.
func (r *Reader) checkList(value any, itemType *ast.Type) *mismatch {
	items, isList := value.([]any)
	if !isList {
		return r.check(value, itemType)
	}
	for i, item := range items {
		if wrong := r.check(item, itemType); wrong != nil {
			return wrong.under(fmt.Sprintf("[%d]", i))
		}
	}
	return nil
}

func (r *Reader) checkObject(value any, definition *ast.Definition) *mismatch {
	object, isObject := value.(map[string]any)
	if !isObject {
		return wrongShape("must be a " + definition.Name)
	}
	for name := range object {
		// Clients send back __typename with an object that they have read.
		if name != "__typename" && definition.Fields.ForName(name) == nil {
			return wrongShape("unknown field").under("." + name)
		}
	}
	for _, field := range definition.Fields {
		member, isSent := object[field.Name]
		if !isSent && field.Type.NonNull && field.DefaultValue == nil {
			return wrongShape("must be defined").under("." + field.Name)
		}
		if !isSent {
			continue
		}
		if wrong := r.check(member, field.Type); wrong != nil {
			return wrong.under("." + field.Name)
		}
	}
	return nil
}
