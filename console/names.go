package console

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// catalogFields selects a catalog.
const catalogFields = ` clubs { id name } roles { id name } grantableRoles { id name }
	languages { id name } accountStates { id name } service { sendsMail } `

// catalog holds what ids stand for.
type catalog struct {
	Clubs, Roles, GrantableRoles, Languages, AccountStates []named
	Service                                                service
}

// named has an id that is text or a number.
type named struct {
	ID   any
	Name string
}

// These replace the API's names, which are German.
var (
	stateNames    = map[string]string{"1": "Active", "2": "Locked", "10": "Disabled"}
	languageNames = map[string]string{"1": "German"}
)

func (v *visit) readCatalog() (c catalog, err error) {
	err = v.run("{"+catalogFields+"}", nil, &c)
	return c, err
}

func optionsOf(items []named) []option {
	options := make([]option, len(items))
	for i, item := range items {
		options[i] = option{asText(item.ID), item.Name}
	}
	return options
}

// choices lists the values of a field that names something.
func (v *visit) choices(c catalog, fieldName string) []option {
	switch fieldName {
	case "clubId":
		return optionsOf(c.Clubs)
	case "roleIds":
		return optionsOf(c.Roles)
	case "languageId":
		languages := optionsOf(c.Languages)
		for i, language := range languages {
			languages[i].Label = v.t(cmp.Or(languageNames[language.Value], language.Label))
		}
		return languages
	case "accountState":
		states := optionsOf(c.AccountStates)
		for i, state := range states {
			states[i].Label = v.t(cmp.Or(stateNames[state.Value], state.Label))
		}
		return states
	}
	return nil
}

// asText is a value of the API as a form holds it. Roles come sorted, since a form cannot show their order.
func asText(value any) string {
	switch value := value.(type) {
	case string:
		return value
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case bool:
		return strconv.FormatBool(value)
	case []string:
		return strings.Join(slices.Sorted(slices.Values(value)), " ")
	case []any:
		var ids []string
		for _, id := range value {
			ids = append(ids, fmt.Sprint(id))
		}
		return asText(ids)
	}
	return ""
}

// timeIn is nil unless the field holds a time. A page writes that in the reader's zone.
func timeIn(fieldName string, value any) *time.Time {
	at, err := time.Parse(time.RFC3339, asText(value))
	if err != nil || fieldName != "lastPasswordChangeOn" {
		return nil
	}
	return &at
}

// inWords is a field's value for people. It is empty for none.
func (v *visit) inWords(c catalog, fieldName string, value any) string {
	text := asText(value)
	if yes, isFlag := value.(bool); isFlag {
		if yes {
			return v.t("yes")
		}
		return v.t("no")
	}
	choices := v.choices(c, fieldName)
	if choices == nil {
		return v.name(text)
	}
	var names []string
	for id := range strings.FieldsSeq(text) {
		i := slices.IndexFunc(choices, func(o option) bool { return o.Value == id })
		switch {
		case i >= 0:
			names = append(names, choices[i].Label)
		case fieldName == "clubId":
			names = append(names, v.t("another club"))
		case fieldName == "languageId":
			names = append(names, v.t("Another language (mails in English)"))
		case fieldName == "accountState":
			names = append(names, v.t("Disabled (code %s)", id))
		default:
			names = append(names, id)
		}
	}
	return strings.Join(names, ", ")
}
