package page

import (
	"slices"
	"strings"
	"time"

	"flsusers/graph/model"
	"flsusers/internal/refusal"
)

// Field is one control of a form. Its name is that of the API's argument.
type Field struct {
	Name, Label, Hint string
	Kind              Kind
	// Value is "true" for a checkbox that is checked, and the ids with spaces between for a set.
	Value        string
	Options      []Option
	IsRequired   bool
	IsReadOnly   bool
	Autocomplete string
	// Was is the fingerprint of the value that the form began with, by which a change is known.
	Was string
	// Base is the version of the user from which that value was read. The API merges the change from there.
	Base int
	// At is a fixed value that is a time.
	At *time.Time
	// IsTyped is set if the value was typed and is not saved.
	IsTyped bool
	Error   string
}

// Option is one choice of a select or a set.
type Option struct{ Value, Label string }

// Has reports whether the option is chosen.
func (f *Field) Has(value string) bool {
	return slices.Contains(strings.Fields(f.Value), value)
}

// Form is fields, and what is wrong with them as a whole.
type Form struct {
	Fields   []*Field
	Problems []string
}

// TypedNames tells the page's script which fields to keep through a reload.
func (f *Form) TypedNames() string {
	var names []string
	for _, control := range f.Fields {
		if control.IsTyped {
			names = append(names, control.Name)
		}
	}
	return strings.Join(names, " ")
}

// Field returns the control with this name, or nil if there is none.
func (f *Form) Field(name string) *Field {
	for _, candidate := range f.Fields {
		if candidate.Name == name {
			return candidate
		}
	}
	return nil
}

// UserError is a refusal of the API, or one of the console's own.
type UserError = model.UserError

// Input is one of the API's inputs, such as UpdateUserInput. In a map, a field that is left out stays apart from null.
type Input = map[string]any

// ArgumentOf names the argument or input that a refusal is about, or is empty.
func ArgumentOf(e UserError) string {
	if len(e.Field) == 0 {
		return ""
	}
	return e.Field[len(e.Field)-1]
}

// Report puts each error beside its field, or above the form if that has none.
func (v *Visit) Report(f *Form, errs []UserError) {
	hasMarks := false
	for _, e := range errs {
		if marked := f.Field(ArgumentOf(e)); marked != nil && marked.Kind != HiddenKind && !marked.IsFixed() {
			marked.Error = strings.TrimPrefix(v.Explain(e), v.T("%s:", marked.Label)+" ") // The label stands right above it.
			hasMarks = true
		} else {
			f.Problems = append(f.Problems, v.Explain(e))
		}
	}
	if hasMarks {
		f.Problems = append(f.Problems, v.T("Please check the marked fields."))
	}
}

// Explain takes an error of the API, or one of the console's own, which has only a Message.
func (v *Visit) Explain(e UserError) string {
	if e.Reason == "" {
		return v.T(e.Message)
	}
	return e.Text
}

// ReasonOf returns the cause of a refusal, for comparing.
func ReasonOf(e UserError) refusal.Reason {
	return refusal.Reason(e.Reason)
}
