package console

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"flsusers/graph/model"
)

// kind is how a field is shown.
type kind string

const (
	textKind      kind = "text"
	passwordKind  kind = "password"
	paragraphKind kind = "textarea"
	checkboxKind  kind = "checkbox"
	selectKind    kind = "select"
	// setKind has a checkbox for each option.
	setKind    kind = "set"
	hiddenKind kind = "hidden"
	// fixedKind only shows its value.
	fixedKind kind = "fixed"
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

// InputMode picks a phone's keyboard. The type "email" would have the browser refuse what the API accepts.
func (f *field) InputMode() string {
	if f.Name == "notificationEmail" || f.Name == "newAddress" {
		return "email"
	}
	return "text"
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
		if marked := f.field(argumentOf(e)); marked != nil && marked.Kind != hiddenKind && marked.Kind != fixedKind {
			marked.Error = v.explain(e)
			hasMarks = true
		} else {
			f.problems = append(f.problems, v.explain(e))
		}
	}
	if hasMarks {
		f.problems = append(f.problems, v.t("Please check the marked fields."))
	}
}

// explanations replace the messages that speak of the API's names, by code and argument.
var explanations = map[string]string{
	"TAKEN userName":   "Another user already has this name.",
	"INVALID userName": "A user name cannot hold a tab or a line break.",
}

var number = regexp.MustCompile(`\d+`)

func (v *visit) explain(e userError) string {
	if explanation, ok := explanations[string(e.Code)+" "+argumentOf(e)]; ok {
		return v.t(explanation)
	}
	switch {
	case e.Code == "REQUIRED":
		return v.t("Please fill in this field.")
	case strings.HasSuffix(e.Message, "is not a valid e-mail address."):
		return v.t("This is not a valid email address.")
	case strings.HasSuffix(e.Message, "is not the present password."):
		return v.t("This is not your present password.")
	case strings.Contains(e.Message, "minimum length"):
		return v.t("A password needs at least 8 characters.")
	case e.Code == "TOO_LONG":
		return v.t("This is too long. The limit is %s.", number.FindString(e.Message))
	case e.Code == "FORBIDDEN" && strings.HasPrefix(e.Message, "You may not"):
		return v.t("Your account may not do this.")
	}
	return v.t(e.Message)
}
