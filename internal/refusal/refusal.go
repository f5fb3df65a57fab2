// Package refusal names each cause for which a request is refused, and puts it into words. Nothing reads the words back.
package refusal

import (
	"cmp"
	"strconv"
	"strings"

	"flsusers/internal/texts"
)

// Code is the kind of a refusal. Each transport maps the kinds once.
type Code string

// The kinds.
const (
	Required  Code = "REQUIRED"
	TooLong   Code = "TOO_LONG"
	Invalid   Code = "INVALID"
	Taken     Code = "TAKEN"
	NotFound  Code = "NOT_FOUND"
	Forbidden Code = "FORBIDDEN"
	Conflict  Code = "CONFLICT"
	// NotConfigured means that the operator has not set up what the request needs.
	NotConfigured Code = "NOT_CONFIGURED"
	// SecondFactorRequired means that the password was right, and a code is missing.
	SecondFactorRequired Code = "SECOND_FACTOR_REQUIRED"
	// Failed and Skipped are for a request of several changes, of which one met a fault.
	Failed  Code = "FAILED"
	Skipped Code = "SKIPPED"
)

// Reason is the exact cause. Its name never changes, since programs go by it.
type Reason string

type wording struct {
	code          Code
	message, text string
}

var wordings = map[Reason]wording{}

// define takes the API's message, and the text for a form if that is another. Either may hold {limit}, and the message {field}.
func define(reason Reason, code Code, message, text string) Reason {
	wordings[reason] = wording{code, message, cmp.Or(text, message)}
	return reason
}

// Code is the reason's kind.
func (r Reason) Code() Code {
	return wordings[r].code
}

// Message is English, and calls the field by the name that is given.
func (r Reason) Message(field string, limit *int32) string {
	return strings.Replace(withLimit(wordings[r].message, limit), "{field}", field, 1)
}

// Text is for people. It starts with the field's label, if that has one.
func (r Reason) Text(language *texts.Language, field string, limit *int32) string {
	sentence := withLimit(language.T(wordings[r].text), limit)
	if label := language.Label(field); label != "" {
		return language.T("%s:", label) + " " + sentence
	}
	return sentence
}

func withLimit(sentence string, limit *int32) string {
	if limit == nil {
		return sentence
	}
	return strings.Replace(sentence, "{limit}", strconv.Itoa(int(*limit)), 1)
}
