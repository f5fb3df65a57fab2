package page

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// AsText is a value of the API as a form holds it. Roles come sorted, since a form cannot show their order.
func AsText(value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case []string:
		return strings.Join(slices.Sorted(slices.Values(value)), " ")
	case []any:
		var ids []string
		for _, id := range value {
			ids = append(ids, fmt.Sprint(id))
		}
		return AsText(ids)
	}
	return fmt.Sprint(value)
}

var (
	plainLineEnds   = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	withoutLineEnds = strings.NewReplacer("\r", "", "\n", "")
)

// Normal removes the differences that a browser makes by itself, so that they do not count as changes.
func (f *Field) Normal(text string) string {
	if f.Handling().Control == "textarea" {
		return plainLineEnds.Replace(text)
	}
	return withoutLineEnds.Replace(text)
}

// Fingerprint stands for a value, which may be too long to send twice.
func Fingerprint(value string) string {
	sum := sha256.Sum256([]byte(value))
	return hex.EncodeToString(sum[:12])
}

// Posted is the field's value in the visit's form.
func (v *Visit) Posted(f *Field) string {
	switch f.Kind {
	case CheckboxKind:
		return strconv.FormatBool(v.Form.Has(f.Name))
	case SetKind:
		return AsText(v.Form[f.Name])
	}
	return f.Normal(v.Form.Get(f.Name))
}

// Edited is posted, with the fingerprint of the value that the form began with, and whether the visitor has changed that.
func (v *Visit) Edited(f *Field) (typed, was string, isEdited bool) {
	typed, was = v.Posted(f), v.Form.Get("was."+f.Name)
	return typed, was, was != "" && Fingerprint(typed) != was
}
