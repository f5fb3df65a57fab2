package page

import (
	"crypto/rand"
	"encoding/json"
	"time"
)

// Undoable is the last thing that an administrator has done to many members. Each page of the list offers to take it back.
type Undoable struct {
	// Key keeps an older page's button from undoing this one.
	Key, Notice string
	At          time.Time
	Changes     []Change
}

// Change names an entry of a member's history.
type Change struct {
	UserID  string `json:"userId"`
	Version int    `json:"version"`
}

// UndoField holds the Key in a form.
const UndoField = "undo"

// LastAction is where an Undoable is kept.
const LastAction Shelf = "undo "

// OfferUndo takes the versions that the changes have made.
func (v *Visit) OfferUndo(notice string, changes []Change) {
	kept, _ := json.Marshal(Undoable{rand.Text(), notice, time.Now(), changes}) //nolint:errchkjson // It holds text, numbers and a time.
	_ = v.Shelve(LastAction, UndoField, string(kept))                           // The work is done, with or without its button.
}

// LastUndoable is nil if there is none.
func (v *Visit) LastUndoable() (last *Undoable, err error) {
	kept, err := v.Shelved(LastAction, UndoField)
	if kept != "" {
		err = json.Unmarshal([]byte(kept), &last)
	}
	return last, err
}
