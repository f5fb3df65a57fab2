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
	// Names are those of the members whom it is about, if there can be several.
	Names  []string
	Button string
	// Back is the path to which Cancel leads, for a form without anything typed. If it is empty, Cancel gives the form back.
	Back string
}

// Key keeps the answer to one question from counting for another.
func (q Question) Key() string {
	return Fingerprint(q.Title + strings.Join(slices.Concat(q.Consequences, q.Names), " "))
}

// HasConfirmed reports whether the form comes with a yes to the question.
func (v *Visit) HasConfirmed(q Question) bool {
	return slices.Contains(v.Form[confirmedField], q.Key())
}

// Ask shows the question. Its buttons send the posted form again.
func (v *Visit) Ask(q Question, section string) error {
	content := struct {
		Question
		Action string
		Fields []*Field
	}{q, v.OwnAddress(), HiddenFields(v.Form, "")}
	reload := When(q.Back != "", v.Root+q.Back)
	return v.Show(ownTemplates, View{Template: "question", Title: q.Title, Section: section, Reload: reload, Content: content})
}
