package console

import (
	"crypto/rand"
	"encoding/json"
	"net/url"
)

// result is what was done to many members. It is too long for an address, so it is kept for a few minutes, like a form's outcome.
type result struct {
	Notice string
	// Undo is the form that takes it back, if there is one.
	Undo url.Values
}

// resultSender keeps the result apart from the outcome of the form that led to it.
func (v *visit) resultSender() string {
	return "result " + v.token
}

// redirectToList leads to a view of the list that shows the result.
func (v *visit) redirectToList(s search, done result) error {
	kept, err := json.Marshal(done)
	if err != nil {
		return err
	}
	key := rand.Text()
	_, _ = v.remember(v.resultSender(), key, func() string { return string(kept) }) // The work is done, with or without its notice.
	return v.redirect("/users"+s.with("result", key), "")
}

func (v *visit) recallResult() (done result, err error) {
	if v.query("result") == "" || v.Submissions == nil {
		return done, nil
	}
	kept, err := v.Submissions.Outcome(v.r.Context(), v.resultSender(), v.query("result"))
	if kept != "" {
		err = json.Unmarshal([]byte(kept), &done)
	}
	return done, err
}
