package console

import (
	"crypto/sha256"
	"encoding/hex"
	"strconv"
	"strings"

	"flsusers/console/internal/roster"

	"github.com/google/uuid"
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

// input is the field's value for the API.
func (f *field) input() (any, *userError) {
	switch {
	case f.Kind == checkboxKind:
		return f.Value == "true", nil
	case f.Kind == setKind:
		return strings.Fields(f.Value), nil
	case f.Name == "languageId" || f.Name == "accountState":
		if number, err := strconv.Atoi(f.Value); err == nil {
			return number, nil
		}
	case f.Name == "personId":
		return personID(roster.Trimmed(f.Value))
	case f.Kind == textKind:
		return roster.Trimmed(f.Value), nil
	}
	return f.Value, nil
}

func personID(text string) (any, *userError) {
	if text == "" {
		return nil, nil
	}
	id, err := uuid.Parse(text)
	if err != nil {
		return nil, &userError{Field: []string{"personId"}, Message: "An id looks like 01234567-89ab-cdef-0123-456789abcdef."}
	}
	return id.String(), nil
}
