// Package refusal names each reason for which a request is refused, and holds its wording.
// The wording is only for display: no code parses it.
package refusal

import (
	"cmp"
	"strconv"
	"strings"

	"flsusers/internal/texts"
)

// Code is the broad category of a refusal. Each transport maps the codes to its own errors in one place.
type Code string

// The codes.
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
	// SecondFactorRequired means that the password was right, but the second factor's code is missing.
	SecondFactorRequired Code = "SECOND_FACTOR_REQUIRED"
	// Failed and Skipped are for a request with several mutation fields. Failed marks the field that met a fault,
	// and Skipped the later fields, which did not run.
	Failed  Code = "FAILED"
	Skipped Code = "SKIPPED"
)

// Reason is the exact cause of a refusal. Its value never changes, since client programs depend on it.
type Reason string

type wording struct {
	code          Code
	message, text string
}

var wordings = map[Reason]wording{}

// define registers a reason. message is the API's wording. text is the wording for people, or empty if it is the same as message.
// Both may hold the placeholder {limit}, and message may also hold {field}.
func define(reason Reason, code Code, message, text string) Reason {
	wordings[reason] = wording{code, message, cmp.Or(text, message)}
	return reason
}

// Code returns the category that the reason belongs to.
func (r Reason) Code() Code {
	return wordings[r].code
}

// Message returns the API's English message, with the field's name and the limit filled in.
func (r Reason) Message(field string, limit *int32) string {
	return strings.Replace(withLimit(wordings[r].message, limit), "{field}", field, 1)
}

// Text returns the wording for people, in their language. It starts with the field's label, if the field has one.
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
