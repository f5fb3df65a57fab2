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
	if f.Kind == paragraphKind {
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
