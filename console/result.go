package console

import (
	"crypto/rand"
	"encoding/json"
)

// result is what a form has done. It is too long or too secret for an address, so it is kept for a few minutes, like a form's outcome.
type result struct {
	Notice   string
	Problems []string
	// EndsChoice has the list forget who was ticked.
	EndsChoice bool
	// Token and RecoveryCodes are new ones. Token may also be a webhook's secret.
	Token, RecoveryCodes string
}

// resultSender keeps the result apart from the outcome of the form that led to it.
func (v *visit) resultSender() string {
	return "result " + v.token
}

// keep returns the key for the address of the page that shows the result.
func (v *visit) keep(done result) string {
	kept, _ := json.Marshal(done) //nolint:errchkjson // It holds only text, and is stored encrypted.
	key := rand.Text()
	_ = v.store(v.resultSender(), key, string(kept)) // The work is done, with or without its notice.
	return key
}

func (v *visit) redirectToList(s search, done result) error {
	return v.redirect("/users"+s.with("result", v.keep(done)), "")
}

func (v *visit) recallResult() (done result, err error) {
	kept, err := v.recall(v.resultSender(), v.query("result"))
	if kept != "" {
		err = json.Unmarshal([]byte(kept), &done)
	}
	return done, err
}
