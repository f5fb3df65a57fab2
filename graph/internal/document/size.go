package document

import "github.com/vektah/gqlparser/v2/ast"

// maxSelections bounds a document's size with its fragments written out, which can double at each level.
const maxSelections = 50_000

// countSelections returns the size of a document with its fragments written out, or a number past maxSelections.
// All of its fragments must exist.
func countSelections(doc *ast.QueryDocument) (count int) {
	var visit func(ast.SelectionSet)
	visit = func(selections ast.SelectionSet) {
		for _, selection := range selections {
			count++
			if count > maxSelections {
				return
			}
			switch selection := selection.(type) {
			case *ast.Field:
				visit(selection.SelectionSet)
			case *ast.InlineFragment:
				visit(selection.SelectionSet)
			case *ast.FragmentSpread:
				visit(selection.Definition.SelectionSet)
			}
		}
	}
	for _, operation := range doc.Operations {
		visit(operation.SelectionSet)
	}
	return count
}
