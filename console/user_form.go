package console

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/google/uuid"
)

// userFields are the inputs of a user, in the order of the form.
var userFields = []field{
	{Name: "friendlyName", Label: "Name", Kind: textKind, IsRequired: true},
	{Name: "userName", Label: "User name", Kind: textKind, IsRequired: true},
	{Name: "notificationEmail", Label: "Email", Kind: textKind, IsRequired: true},
	{Name: "languageId", Label: "Language", Kind: selectKind},
	{Name: "clubId", Label: "Club", Kind: selectKind},
	{Name: "accountState", Label: "State", Kind: selectKind},
	{Name: "roleIds", Label: "Roles", Kind: setKind},
	{Name: "emailConfirmed", Label: "The email is confirmed", Kind: checkboxKind},
	{Name: "forcePasswordChangeNextLogon", Label: "Must choose a new password", Kind: checkboxKind},
	{Name: "remarks", Label: "Remarks", Hint: "The user can read these too.", Kind: paragraphKind},
	{Name: "personId", Label: "Person", Hint: "The id of the person's record in FLS, if there is one.", Kind: textKind},
	{Name: "lastPasswordChangeOn", Label: "Password last set", Kind: fixedKind},
}

// userForm shows the values, with a control for those that are editable.
func (v *visit) userForm(c catalog, values map[string]any, editable []string) *form {
	f := &form{}
	for _, shown := range userFields {
		shown.Label, shown.Hint, shown.Autocomplete = v.t(shown.Label), v.t(shown.Hint), "off"
		value := values[shown.Name]
		if shown.Kind == fixedKind || !slices.Contains(editable, shown.Name) {
			if isSet, isFlag := value.(bool); isFlag && !isSet || asText(value) == "" {
				continue
			}
			shown.Kind, shown.Value = fixedKind, v.inWords(c, shown.Name, value)
			shown.At = timeIn(shown.Name, value)
			f.Fields = append(f.Fields, &shown)
			continue
		}
		shown.Value = shown.normal(asText(value))
		shown.Was = fingerprint(shown.Value)
		shown.Options = v.choices(c, shown.Name)
		if shown.Name == "roleIds" {
			shown.Options = optionsOf(c.GrantableRoles)
			shown.Had = shown.Value
		}
		isListed := slices.ContainsFunc(shown.Options, func(o option) bool { return o.Value == shown.Value })
		if shown.Kind == selectKind && !isListed {
			shown.Options = append(shown.Options, option{shown.Value, v.inWords(c, shown.Name, value)})
		}
		f.Fields = append(f.Fields, &shown)
	}
	return f
}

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
		return strings.Join(slices.Sorted(slices.Values(v.form[f.Name])), " ")
	}
	return f.normal(v.form.Get(f.Name))
}

// input is the field's value for the API.
func (f *field) input() (any, *userError) {
	switch {
	case f.Kind == checkboxKind:
		return f.Value == "true", nil
	case f.Kind == setKind:
		return asList(strings.Fields(f.Value)), nil
	case f.Name == "languageId" || f.Name == "accountState":
		if number, err := strconv.Atoi(f.Value); err == nil {
			return number, nil
		}
	case f.Name == "personId":
		return personID(trimmed(f.Value))
	case f.Kind == textKind:
		return trimmed(f.Value), nil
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

// trimmed drops the spaces and invisible characters that come along with pasted text.
func trimmed(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}
