package console

import (
	"slices"
	"strings"
	"time"

	"flsusers/graph/model"
	"flsusers/internal/refusal"
)

// field is one control of a form. Its name is that of the API's argument.
type field struct {
	Name, Label, Hint string
	Kind              kind
	// Value is "true" for a checkbox that is checked, and the ids with spaces between for a set.
	Value        string
	Options      []option
	IsRequired   bool
	IsReadOnly   bool
	Autocomplete string
	// Was is the fingerprint of the value that the form began with, by which a change is known.
	Was string
	// Began is the Was that was posted, if someone else has changed the field since. A draft keeps that one, and so still conflicts.
	Began string
	// Had is that value itself for a set, whose single boxes are compared.
	Had string
	// At is a fixed value that is a time.
	At *time.Time
	// IsTyped is set if the value was typed and is not saved.
	IsTyped bool
	Error   string
}

type option struct{ Value, Label string }

// Has reports whether the option is chosen.
func (f *field) Has(value string) bool {
	return slices.Contains(strings.Fields(f.Value), value)
}

// form is fields, and what is wrong with them as a whole.
type form struct {
	Fields   []*field
	problems []string
}

// TypedNames tells the page's script which fields to keep through a reload.
func (f *form) TypedNames() string {
	var names []string
	for _, control := range f.Fields {
		if control.IsTyped {
			names = append(names, control.Name)
		}
	}
	return strings.Join(names, " ")
}

func (f *form) field(name string) *field {
	for _, candidate := range f.Fields {
		if candidate.Name == name {
			return candidate
		}
	}
	return nil
}

type userError = model.UserError

// input is the API's UpdateUserInput or CreateUserInput.
type input = map[string]any

func argumentOf(e userError) string {
	if len(e.Field) == 0 {
		return ""
	}
	return e.Field[len(e.Field)-1]
}

// report puts each error beside its field, or above the form if that has none.
func (v *visit) report(f *form, errs []userError) {
	hasMarks := false
	for _, e := range errs {
		if marked := f.field(argumentOf(e)); marked != nil && marked.Kind != hiddenKind && !marked.isFixed() {
			marked.Error = strings.TrimPrefix(v.explain(e), v.t("%s:", marked.Label)+" ") // The label stands right above it.
			hasMarks = true
		} else {
			f.problems = append(f.problems, v.explain(e))
		}
	}
	if hasMarks {
		f.problems = append(f.problems, v.t("Please check the marked fields."))
	}
}

// explain takes an error of the API, or one of the console's own, which has only a Message.
func (v *visit) explain(e userError) string {
	if e.Reason == "" {
		return v.t(e.Message)
	}
	return e.Text
}

func reasonOf(e userError) refusal.Reason {
	return refusal.Reason(e.Reason)
}
