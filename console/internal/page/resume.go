package page

import (
	"maps"
	"net/url"
	"slices"
	"strings"
)

// This file gives a form back as it was typed: after a question that was cancelled, a session that had ended, or a reload.

// The sign-in after a session has ended is sent to the address of the form that it interrupted, with that form's values.
const (
	ResumeField = "resume"
	TypedPrefix = "typed."
)

func (v *Visit) formPage(r Route) string {
	id := url.PathEscape(v.Request.PathValue("id"))
	action := url.PathEscape(v.Request.PathValue("action"))
	return strings.NewReplacer("{id}", id, "{action}", action).Replace(r.FormPage)
}

// ReturnToForm redirects, since a browser would keep the answer to a POST in its history together with the password.
func (v *Visit) ReturnToForm(formPage string, typed url.Values) error {
	address, err := v.keepTyped(formPage, typed)
	if err != nil {
		return err
	}
	return v.SeeOther(address)
}

// neverKept are the fields that go no further than the form that they came with.
var neverKept = []string{onceField, cancelField, "password", "oldPassword", "newPassword", "repeated", "code", "file"}

// HiddenFields are hidden fields that send a form's values on, each with the prefix. Secrets are never written into a page.
func HiddenFields(values url.Values, prefix string) []*Field {
	var fields []*Field
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if slices.Contains(neverKept, name) || name == "uri" {
			continue
		}
		for _, value := range values[name] {
			fields = append(fields, &Field{Name: prefix + name, Kind: HiddenKind, Value: value})
		}
	}
	return fields
}
