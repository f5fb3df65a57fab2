package page

import (
	"crypto/rand"
	"encoding/json"
	"strings"
	"time"
)

// Undoable is the last thing that an administrator has done to many members. The list of members offers to take it back.
// Its texts are English, since it is kept for a day, and its reader may choose another language meanwhile.
type Undoable struct {
	// Summary says what was done.
	Summary []Count
	// Button names what it would undo.
	Button  string
	Changes []Change

	// OfferUndo sets these. The Key keeps an older page's button from undoing this action.
	Key string
	At  time.Time
}

// Count is a sentence about a number of members, and about a role if Role is set.
type Count struct {
	Sentence string
	Number   int
	Role     *Role
}

// Change names an entry of a member's history.
type Change struct {
	UserID  string `json:"userId"`
	Version int    `json:"version"`
}

// Say translates the sentences, and leaves out those about nobody.
func (l *Language) Say(counts ...Count) string {
	var said []string
	for _, count := range counts {
		switch {
		case count.Number == 0:
		case count.Role != nil:
			said = append(said, l.N(count.Sentence, count.Number, l.RoleName(*count.Role)))
		default:
			said = append(said, l.N(count.Sentence, count.Number))
		}
	}
	return strings.Join(said, " ")
}

const lastAction Shelf = "last action "

// lastActionKey is always the same, since no address holds it.
const lastActionKey = "undo"

// OfferUndo keeps the action in place of the viewer's last one. It returns the result that tells of it.
func (v *Visit) OfferUndo(action Undoable) Result {
	action.Key, action.At = rand.Text(), time.Now()
	kept, _ := json.Marshal(action)                       //nolint:errchkjson // It holds text, numbers and a time.
	_ = v.Shelve(lastAction, lastActionKey, string(kept)) // The work is done, with or without its button.
	return Result{Notice: v.Say(action.Summary...), UndoKey: action.Key}
}

// LastUndoable returns the viewer's last action, or nil if there is none to take back.
func (v *Visit) LastUndoable() (last *Undoable, err error) {
	kept, err := v.Shelved(lastAction, lastActionKey)
	if kept != "" {
		err = json.Unmarshal([]byte(kept), &last)
	}
	return last, err
}

// ForgetUndoable ends the offer.
func (v *Visit) ForgetUndoable() {
	_ = v.Shelve(lastAction, lastActionKey, "") // At worst, the button stays and finds nothing left to undo.
}
