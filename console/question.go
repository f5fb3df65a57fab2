package console

import (
	"slices"
	"strings"
)

// The buttons under a question. Both send the form that raised it again.
const (
	confirmedField = "confirmed"
	cancelField    = "cancel"
)

// question stands between a form and something that its sender may regret. Its texts are translated.
type question struct {
	Title        string
	Consequences []string
	Button       string
}

// Key keeps the answer to one question from counting for another.
func (q question) Key() string {
	return fingerprint(q.Title + strings.Join(q.Consequences, " "))
}

func (v *visit) hasConfirmed(q question) bool {
	return slices.Contains(v.form[confirmedField], q.Key())
}

func (v *visit) ask(q question, section string) error {
	return v.show(page{Template: "question", Title: q.Title, Section: section, Content: struct {
		question
		Action string
		Fields []*field
	}{q, v.ownAddress(), carried(v.form, "")}})
}
