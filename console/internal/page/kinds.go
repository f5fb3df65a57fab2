package page

import (
	"strconv"
	"strings"

	"github.com/google/uuid"

	"flsusers/internal/charset"
	"flsusers/internal/day"
)

// Kind is what a field holds. It decides on the control, and on how the value is read and shown.
type Kind int

// The table of kinds below says how each is handled.
const (
	TextKind Kind = iota
	NameKind
	EmailKind
	URLKind
	PasswordKind
	ParagraphKind
	// LinesKind is a list of addresses.
	LinesKind
	IDKind
	NumberKind
	DayKind
	CheckboxKind
	SelectKind
	OptionalSelectKind
	NumberSelectKind
	// SetKind has a checkbox for each option.
	SetKind
	HiddenKind
	// FixedKind and TimeKind only show their value.
	FixedKind
	TimeKind
)

// Handling is a row of the table of kinds.
type Handling struct {
	// Control is the type of an <input>, or else what the template "field" builds.
	Control string
	// InputMode picks a phone's keyboard. The type "email" would have the browser refuse what the API accepts.
	InputMode   string
	Capitalizes bool
	// parse turns what was typed into the API's value, or else says what is wrong.
	parse func(typed string) (value any, mistake string)
	// InWords is nil if the value, or the label of its option, will do.
	InWords func(v *Visit, value string) string
}

var kinds = map[Kind]Handling{
	TextKind:           {Control: "text", parse: trimmed},
	NameKind:           {Control: "text", parse: trimmed, Capitalizes: true},
	EmailKind:          {Control: "text", parse: trimmed, InputMode: "email"},
	URLKind:            {Control: "text", parse: trimmed, InputMode: "url"},
	PasswordKind:       {Control: "password", parse: asTyped},
	ParagraphKind:      {Control: "textarea", parse: asTyped},
	LinesKind:          {Control: "textarea", parse: parseSet},
	OptionalSelectKind: {Control: "select", parse: orNull(asTyped)},
	IDKind:             {Control: "text", parse: orNull(parseID)},
	NumberKind:         {Control: "text", parse: orNull(parseNumber), InputMode: "numeric"},
	DayKind:            {Control: "date", parse: orNull(parseDay), InWords: dayInWords},
	CheckboxKind:       {Control: "checkbox", parse: parseTick, InWords: tickInWords},
	SelectKind:         {Control: "select", parse: asTyped},
	NumberSelectKind:   {Control: "select", parse: orNull(parseNumber)},
	SetKind:            {Control: "set", parse: parseSet},
	HiddenKind:         {Control: "hidden", parse: asTyped},
	FixedKind:          {Control: "fixed"},
	TimeKind:           {Control: "fixed"},
}

// Handling is that of the field's kind.
func (f *Field) Handling() Handling {
	return kinds[f.Kind]
}

// IsFixed reports whether the field only shows its value.
func (f *Field) IsFixed() bool {
	return f.Handling().parse == nil
}

// Input is the field's value for the API.
func (f *Field) Input() (any, *UserError) {
	value, mistake := f.Handling().parse(f.Value)
	if mistake != "" {
		return nil, &UserError{Field: []string{f.Name}, Message: mistake}
	}
	return value, nil
}

func asTyped(typed string) (any, string)   { return typed, "" }
func trimmed(typed string) (any, string)   { return charset.Trimmed(typed), "" }
func parseTick(typed string) (any, string) { return typed == "true", "" }
func parseSet(typed string) (any, string)  { return strings.Fields(typed), "" }

// orNull takes a blank field for null.
func orNull(parse func(string) (any, string)) func(string) (any, string) {
	return func(typed string) (any, string) {
		if typed = charset.Trimmed(typed); typed == "" {
			return nil, ""
		}
		return parse(typed)
	}
}

func parseID(typed string) (any, string) {
	id, err := uuid.Parse(typed)
	if err != nil {
		return nil, "An id looks like 01234567-89ab-cdef-0123-456789abcdef."
	}
	return id.String(), ""
}

func parseNumber(typed string) (any, string) {
	number, err := strconv.ParseInt(typed, 10, 32)
	if err != nil {
		return nil, "This must be a whole number."
	}
	return number, ""
}

func parseDay(typed string) (any, string) {
	if _, err := day.Parse(typed); err != nil {
		return nil, "A date looks like 2026-05-03."
	}
	return typed, ""
}

func dayInWords(v *Visit, value string) string {
	if date, err := day.Parse(value); err == nil {
		return date.Format(v.dayLayout)
	}
	return v.Name(value)
}

func tickInWords(v *Visit, value string) string {
	return map[string]string{"true": v.T("yes"), "false": v.T("no")}[value]
}
