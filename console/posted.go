package console

import (
	"crypto/sha256"
	"encoding/hex"
	"strconv"
	"strings"
)

var (
	plainLineEnds   = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	withoutLineEnds = strings.NewReplacer("\r", "", "\n", "")
)

// normal removes the differences that a browser makes by itself, so that they do not count as changes.
func (f *field) normal(text string) string {
	if f.Handling().Control == "textarea" {
		return plainLineEnds.Replace(text)
	}
	return withoutLineEnds.Replace(text)
}

// fingerprint stands for a value, which may be too long to send twice.
func fingerprint(value string) string {
	sum := sha256.Sum256([]byte(value))
	return hex.EncodeToString(sum[:12])
}

// posted is the field's value in the visit's form.
func (v *visit) posted(f *field) string {
	switch f.Kind {
	case checkboxKind:
		return strconv.FormatBool(v.form.Has(f.Name))
	case setKind:
		return asText(v.form[f.Name])
	}
	return f.normal(v.form.Get(f.Name))
}

// edited is posted, with the fingerprint of the value that the form began with, and whether the visitor has changed that.
func (v *visit) edited(f *field) (typed, was string, isEdited bool) {
	typed, was = v.posted(f), v.form.Get("was."+f.Name)
	return typed, was, was != "" && fingerprint(typed) != was
}
