package document

import (
	"sync"

	"github.com/99designs/gqlgen/graphql"
)

const notesName = "notes"

// maxNotedSelections bounds the memory of a document's notes, which grow with its fragments written out.
const maxNotedSelections = 500

// Notes is a place for what follows from an operation's selections alone, such as how to write a user.
// All requests with the same text share it, unless that text is large or its variables decide what is selected.
// Then each call gets an empty place, and what is stored there is lost.
func Notes(operation *graphql.OperationContext) *sync.Map {
	if notes, areShared := operation.Stats.GetExtension(notesName).(*sync.Map); areShared {
		return notes
	}
	return &sync.Map{}
}

func (d *document) shareNotes(operation *graphql.OperationContext) {
	if d.selections <= maxNotedSelections && !d.hasVariableDirective {
		operation.Stats.SetExtension(notesName, &d.notes)
	}
}
