package page

import (
	"slices"
	"strings"
)

// The buttons under a question. Both send the form that raised it again.
const (
	confirmedField = "confirmed"
	cancelField    = "cancel"
)

// Question stands between a form and something that its sender may regret. Its texts are translated.
type Question struct {
	Title        string
	Consequences []string
	Button       string
}

// Key keeps the answer to one question from counting for another.
func (q Question) Key() string {
	return Fingerprint(q.Title + strings.Join(q.Consequences, " "))
}

// HasConfirmed reports whether the form comes with a yes to the question.
func (v *Visit) HasConfirmed(q Question) bool {
	return slices.Contains(v.Form[confirmedField], q.Key())
}

// Ask shows the question. Its buttons send the posted form again.
func (v *Visit) Ask(q Question, section string) error {
	return v.Show(ownTemplates, View{Template: "question", Title: q.Title, Section: section, Content: struct {
		Question
		Action string
		Fields []*Field
	}{q, v.OwnAddress(), HiddenFields(v.Form, "")}})
}
