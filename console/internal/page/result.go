package page

import (
	"crypto/rand"
	"encoding/json"
)

// Result is what a form has done. It is too long or too secret for an address, so it is kept for a few minutes, like a form's outcome.
type Result struct {
	Notice   string
	Problems []string
	// EndsChoice has the list forget who was ticked.
	EndsChoice bool
	// Notes say what has become of single members.
	Notes []Note
	// UndoKey is that of the Undoable which takes this back, or empty.
	UndoKey string
	// Token and RecoveryCodes are new ones. Token may also be a webhook's secret.
	Token, RecoveryCodes string
}

// Note is a sentence about a member. The name is read when the note is shown, so that it is gone after an erasure.
type Note struct{ UserID, Text string }

// resultSender keeps the result apart from the outcome of the form that led to it.
func (v *Visit) resultSender() string {
	return "result " + v.Token
}

// KeepResult returns the key for the address of the page that shows the result.
func (v *Visit) KeepResult(done Result) string {
	kept, _ := json.Marshal(done) //nolint:errchkjson // It holds only text, and is stored encrypted.
	key := rand.Text()
	_ = v.Store(v.resultSender(), key, string(kept)) // The work is done, with or without its notice.
	return key
}

// RecallResult returns the result that the page's address names. It is empty if that has expired.
func (v *Visit) RecallResult() (done Result, err error) {
	kept, err := v.Recall(v.resultSender(), v.Query("result"))
	if kept != "" {
		err = json.Unmarshal([]byte(kept), &done)
	}
	return done, err
}
