package console

import (
	"crypto/rand"
	"encoding/json"
	"time"

	"flsusers/console/internal/api"
)

// undoable is the last thing that an administrator has done to many members. Each page of the list offers to take it back.
type undoable struct {
	// Key keeps an older page's button from undoing this one.
	Key, Notice string
	At          time.Time
	Changes     []api.UserChangeInput
}

const undoField = "undo"

// offerUndo takes the versions that the changes have made.
func (v *visit) offerUndo(notice string, changes []api.UserChangeInput) {
	kept, _ := json.Marshal(undoable{rand.Text(), notice, time.Now(), changes}) //nolint:errchkjson // It holds text, numbers and a time.
	_ = v.shelve(lastAction, undoField, string(kept))                           // The work is done, with or without its button.
}

// lastUndoable is nil if there is none.
func (v *visit) lastUndoable() (last *undoable, err error) {
	kept, err := v.shelved(lastAction, undoField)
	if kept != "" {
		err = json.Unmarshal([]byte(kept), &last)
	}
	return last, err
}

// undoMany leaves out those for whom it is refused, such as a member who has been deleted since.
func undoMany(v *visit) error {
	last, err := v.lastUndoable()
	if err != nil {
		return err
	}
	if last == nil || last.Key != v.form.Get(undoField) {
		const notice = "That was undone already, or is no longer your last change to many members. Each member's history can still undo it."
		return v.redirectToList(searchIn(v.form), result{Notice: v.t(notice)})
	}
	for changes := last.Changes; ; {
		answer, err := api.UndoChanges(v, changes, false)
		if err != nil {
			return err
		}
		if refusals := byPosition(answer.UndoChanges.UserErrors); len(refusals) > 0 {
			changes = withoutRefused(changes, refusals)
			continue
		}
		touchedSince := map[string]bool{}
		for _, skipped := range answer.UndoChanges.Skipped {
			touchedSince[skipped.UserId] = true
		}
		undone := len(changes) - len(touchedSince)
		_ = v.shelve(lastAction, undoField, "") // At worst, the button stays and finds nothing left to undo.
		notice := v.n("%d changes were undone.", undone) + v.sayLeftOut(len(last.Changes)-undone)
		return v.redirectToList(searchIn(v.form), result{Notice: notice})
	}
}
