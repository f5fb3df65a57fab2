package document

import (
	"slices"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"flsusers/graph/internal/fault"
)

const (
	// maxSelections bounds a document's size with its fragments written out, which can double at each level.
	maxSelections = 50_000
	// maxRepeats is how often one object may be asked for the same field. No client comes near it.
	maxRepeats = 1500
)

// checkMerging is the specification's rule that fields under one response key must be the same field.
//
// gqlparser compares all such fields in pairs, again at each level, which can take seconds and needs
// no token. Here each is compared with the first, so the work follows the size of the document.
func checkMerging(schema *ast.Schema, doc *ast.QueryDocument) (selections int, _ *gqlerror.Error) {
	m := merger{schema: schema}
	for _, operation := range doc.Operations {
		if err := m.check(operation.SelectionSet, true); err != nil {
			return 0, err
		}
	}
	return m.visited, nil
}

type merger struct {
	schema  *ast.Schema
	visited int
}

// check looks at the fields of one object. Unless they can meet on one type, they need only have the same shape.
func (m *merger) check(selections ast.SelectionSet, canMeet bool) *gqlerror.Error {
	var keys []string
	byKey := map[string][]*ast.Field{}
	m.visit(selections, func(field *ast.Field) {
		if byKey[field.Alias] == nil {
			keys = append(keys, field.Alias)
		}
		byKey[field.Alias] = append(byKey[field.Alias], field)
	})
	if m.visited > maxSelections {
		return fault.New(fault.DocumentTooLarge, "With its fragments written out, the document has more than %d selections.", maxSelections)
	}
	for _, key := range keys {
		if err := m.checkKey(byKey[key], canMeet); err != nil {
			return err
		}
	}
	return nil
}

func (m *merger) visit(selections ast.SelectionSet, found func(*ast.Field)) {
	for _, selection := range selections {
		m.visited++
		if m.visited > maxSelections {
			return
		}
		switch selection := selection.(type) {
		case *ast.Field:
			found(selection)
		case *ast.InlineFragment:
			m.visit(selection.SelectionSet, found)
		case *ast.FragmentSpread:
			m.visit(selection.Definition.SelectionSet, found)
		}
	}
}

func (m *merger) checkKey(fields []*ast.Field, canMeet bool) *gqlerror.Error {
	if len(fields) > maxRepeats {
		return fault.New(fault.DocumentTooLarge, "The field %s is selected more than %d times in one place.", fields[0].Alias, maxRepeats)
	}
	for _, field := range fields[1:] {
		if !m.sameShape(typeOf(fields[0]), typeOf(field)) {
			return conflict(field, "they return different types")
		}
	}
	groups := byParentType(fields)
	if !canMeet || len(groups) > 1 {
		if err := m.check(subselections(fields), false); err != nil || !canMeet {
			return err
		}
	}
	for _, group := range groups {
		for _, field := range group[1:] {
			if field.Name != group[0].Name {
				return conflict(field, "they are different fields")
			}
			if !sameArguments(field.Arguments, group[0].Arguments) {
				return conflict(field, "they have differing arguments")
			}
		}
		if err := m.check(subselections(group), true); err != nil {
			return err
		}
	}
	return nil
}

// byParentType groups the fields that can meet on one object. One of an interface can meet all others.
func byParentType(fields []*ast.Field) [][]*ast.Field {
	var parents []*ast.Definition
	for _, field := range fields {
		if field.ObjectDefinition.Kind == ast.Object && !slices.Contains(parents, field.ObjectDefinition) {
			parents = append(parents, field.ObjectDefinition)
		}
	}
	if len(parents) <= 1 {
		return [][]*ast.Field{fields}
	}
	groups := make([][]*ast.Field, len(parents))
	for i, parent := range parents {
		for _, field := range fields {
			if field.ObjectDefinition == parent || field.ObjectDefinition.Kind != ast.Object {
				groups[i] = append(groups[i], field)
			}
		}
	}
	return groups
}

func subselections(fields []*ast.Field) (all ast.SelectionSet) {
	for _, field := range fields {
		all = append(all, field.SelectionSet...)
	}
	return all
}

// typeOf corrects gqlparser, for which __typename may be null.
func typeOf(field *ast.Field) *ast.Type {
	if field.Name == "__typename" {
		return ast.NonNullNamedType("String", nil)
	}
	return field.Definition.Type
}

func (m *merger) sameShape(a, b *ast.Type) bool {
	if a.NonNull != b.NonNull || (a.Elem == nil) != (b.Elem == nil) {
		return false
	}
	if a.Elem != nil {
		return m.sameShape(a.Elem, b.Elem)
	}
	bothComposite := m.schema.Types[a.NamedType].IsCompositeType() && m.schema.Types[b.NamedType].IsCompositeType()
	return bothComposite || a.NamedType == b.NamedType
}

func sameArguments(a, b ast.ArgumentList) bool {
	differs := func(argument *ast.Argument) bool {
		other := b.ForName(argument.Name)
		return other == nil || !sameValue(argument.Value, other.Value)
	}
	return len(a) == len(b) && !slices.ContainsFunc(a, differs)
}

func sameValue(a, b *ast.Value) bool {
	if a == b {
		return true
	}
	if a.Kind != b.Kind || a.Raw != b.Raw || len(a.Children) != len(b.Children) {
		return false
	}
	for i, child := range a.Children {
		other := b.Children[i].Value
		if a.Kind == ast.ObjectValue {
			other = b.Children.ForName(child.Name)
		}
		if other == nil || !sameValue(child.Value, other) {
			return false
		}
	}
	return true
}

func conflict(field *ast.Field, why string) *gqlerror.Error {
	err := fault.New(fault.InvalidDocument, "Fields %q conflict because %s. Use different aliases to fetch both.", field.Alias, why)
	return located(err, field.Position)
}
