package console

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"flsusers/console/internal/api"
	"flsusers/internal/texts"
)

// catalog holds what ids stand for.
type catalog = api.ReadCatalogResponse

func clubOptions(clubs []api.Club) (options []option) {
	for _, club := range clubs {
		options = append(options, option{club.Id, club.Name})
	}
	return options
}

func roleOptions(roles []api.Role) (options []option) {
	for _, role := range roles {
		options = append(options, option{role.Id, role.Name})
	}
	return options
}

// languageNames replace the API's, which are German.
var languageNames = map[string]string{"DE": "German"}

// choices lists the values of a field that names something.
func (v *visit) choices(c *catalog, fieldName string) (options []option) {
	switch fieldName {
	case "clubId":
		return clubOptions(c.Clubs)
	case "roleIds":
		return roleOptions(c.Roles)
	case "locale":
		options = []option{{"", v.t("Not chosen")}}
		for _, language := range texts.All {
			options = append(options, option{language.Tag, language.Name})
		}
	case "languageId":
		for _, language := range c.Languages {
			options = append(options, option{asText(language.Id), v.t(cmp.Or(languageNames[language.Key], language.Name))})
		}
	case "accountState":
		for _, state := range c.AccountStates {
			options = append(options, option{asText(state.Id), v.t(badges[state.Status].Word)})
		}
	}
	return options
}

// asText is a value of the API as a form holds it. Roles come sorted, since a form cannot show their order.
func asText(value any) string {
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
		return asText(ids)
	}
	return fmt.Sprint(value)
}

// timeIn is nil unless the field holds a time. A page writes that in the reader's zone.
func timeIn(fieldName, value string) *time.Time {
	at, err := time.Parse(time.RFC3339, value)
	if err != nil || fieldName != "lastPasswordChangeOn" {
		return nil
	}
	return &at
}

// inWords is a field's value for people. It is empty for none.
func (v *visit) inWords(c *catalog, fieldName, value string) string {
	if userFieldNamed(fieldName).Kind == checkboxKind {
		return map[string]string{"true": v.t("yes"), "false": v.t("no")}[value]
	}
	choices := v.choices(c, fieldName)
	if choices == nil {
		return v.name(value)
	}
	var names []string
	for id := range strings.FieldsSeq(value) {
		i := slices.IndexFunc(choices, func(o option) bool { return o.Value == id })
		switch {
		case i >= 0:
			names = append(names, choices[i].Label)
		case fieldName == "clubId":
			names = append(names, v.t("another club"))
		case fieldName == "languageId":
			names = append(names, v.t("Another language"))
		case fieldName == "accountState":
			names = append(names, v.t("Disabled (code %s)", id))
		default:
			names = append(names, id)
		}
	}
	return strings.Join(names, ", ")
}
