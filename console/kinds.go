package console

import (
	"strconv"
	"strings"

	"github.com/google/uuid"

	"flsusers/console/internal/roster"
	"flsusers/internal/day"
)

// kind is what a field holds. It decides on the control, and on how the value is read and shown.
type kind int

const (
	textKind kind = iota
	nameKind
	emailKind
	urlKind
	passwordKind
	paragraphKind
	// linesKind is a list of addresses.
	linesKind
	idKind
	numberKind
	dayKind
	checkboxKind
	selectKind
	optionalSelectKind
	numberSelectKind
	// setKind has a checkbox for each option.
	setKind
	hiddenKind
	// fixedKind and timeKind only show their value.
	fixedKind
	timeKind
)

// handling is a row of the table of kinds.
type handling struct {
	// Control is the type of an <input>, or else what the template "field" builds.
	Control string
	// InputMode picks a phone's keyboard. The type "email" would have the browser refuse what the API accepts.
	InputMode   string
	Capitalizes bool
	// parse turns what was typed into the API's value, or else says what is wrong.
	parse func(typed string) (value any, mistake string)
	// inWords is nil if the value, or the label of its option, will do.
	inWords func(v *visit, value string) string
}

var kinds = map[kind]handling{
	textKind:           {Control: "text", parse: trimmed},
	nameKind:           {Control: "text", parse: trimmed, Capitalizes: true},
	emailKind:          {Control: "text", parse: trimmed, InputMode: "email"},
	urlKind:            {Control: "text", parse: trimmed, InputMode: "url"},
	passwordKind:       {Control: "password", parse: asTyped},
	paragraphKind:      {Control: "textarea", parse: asTyped},
	linesKind:          {Control: "textarea", parse: parseSet},
	optionalSelectKind: {Control: "select", parse: orNull(asTyped)},
	idKind:             {Control: "text", parse: orNull(parseID)},
	numberKind:         {Control: "text", parse: orNull(parseNumber), InputMode: "numeric"},
	dayKind:            {Control: "date", parse: orNull(parseDay), inWords: dayInWords},
	checkboxKind:       {Control: "checkbox", parse: parseTick, inWords: tickInWords},
	selectKind:         {Control: "select", parse: asTyped},
	numberSelectKind:   {Control: "select", parse: orNull(parseNumber)},
	setKind:            {Control: "set", parse: parseSet},
	hiddenKind:         {Control: "hidden", parse: asTyped},
	fixedKind:          {Control: "fixed"},
	timeKind:           {Control: "fixed"},
}

// Handling is that of the field's kind.
func (f *field) Handling() handling {
	return kinds[f.Kind]
}

func (f *field) isFixed() bool {
	return f.Handling().parse == nil
}

// input is the field's value for the API.
func (f *field) input() (any, *userError) {
	value, mistake := f.Handling().parse(f.Value)
	if mistake != "" {
		return nil, &userError{Field: []string{f.Name}, Message: mistake}
	}
	return value, nil
}

func asTyped(typed string) (any, string)   { return typed, "" }
func trimmed(typed string) (any, string)   { return roster.Trimmed(typed), "" }
func parseTick(typed string) (any, string) { return typed == "true", "" }
func parseSet(typed string) (any, string)  { return strings.Fields(typed), "" }

// orNull takes a blank field for null.
func orNull(parse func(string) (any, string)) func(string) (any, string) {
	return func(typed string) (any, string) {
		if typed = roster.Trimmed(typed); typed == "" {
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

func dayInWords(v *visit, value string) string {
	if date, err := day.Parse(value); err == nil {
		return date.Format(v.dayLayout)
	}
	return v.name(value)
}

func tickInWords(v *visit, value string) string {
	return map[string]string{"true": v.t("yes"), "false": v.t("no")}[value]
}
