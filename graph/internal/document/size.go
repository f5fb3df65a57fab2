package document

import "github.com/vektah/gqlparser/v2/ast"

// maxSelections limits a document's size with its fragments expanded. That size can double with each level of fragments.
const maxSelections = 50_000

// countSelections counts a document's selections with its fragments expanded. It stops early once the count exceeds maxSelections.
// All fragments that the document uses must exist.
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
