package document

import (
	"sync"

	"github.com/99designs/gqlgen/graphql"
)

const notesName = "notes"

// maxNotedSelections limits the memory of a document's notes, which grows with the number of selections after expanding fragments.
const maxNotedSelections = 500

// Notes returns a cache for results that depend only on an operation's selections, such as its cost or how to write a user.
// All requests with the same query text share the cache, unless the query is large or its variables decide what is selected.
// In that case each call returns a new, empty map, so nothing is cached.
func Notes(operation *graphql.OperationContext) *sync.Map {
	if notes, areShared := operation.Stats.GetExtension(notesName).(*sync.Map); areShared {
		return notes
	}
	return &sync.Map{}
}

// shareNotes attaches the document's cache to the operation, for Notes to find, if requests may share it.
func (d *document) shareNotes(operation *graphql.OperationContext) {
	if d.selections <= maxNotedSelections && !d.hasVariableDirective {
		operation.Stats.SetExtension(notesName, &d.notes)
	}
}
