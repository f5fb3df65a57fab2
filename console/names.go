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

func (l *language) roleName(role api.Role) string {
	return l.texts.RoleName(role.Key, role.Name)
}

func (l *language) roleNames(roles []api.Role) string {
	var names []string
	for _, role := range roles {
		names = append(names, l.roleName(role))
	}
	return strings.Join(names, ", ")
}

// roleOptions adds the club to the name of its own role, if the name alone could mean another:
// for someone who sees several clubs, and beside a shared role of the same name.
func (v *visit) roleOptions(roles []api.Role) (options []option) {
	isSharedName := map[string]bool{}
	for _, role := range roles {
		if role.Club == nil {
			isSharedName[strings.ToLower(role.Name)] = true
		}
	}
	for _, role := range roles {
		label := v.roleName(role)
		if role.Club != nil && (v.viewer.ManagesClubs() || isSharedName[strings.ToLower(role.Name)]) {
			label += " (" + role.Club.Name + ")"
		}
		options = append(options, option{role.Id, label})
	}
	return options
}

// languageNames replace the API's, which are German.
var languageNames = map[string]string{"DE": "German"}

// choices are the values of a field that names something.
type choices struct {
	listed func(*visit, *catalog) []option
	// unlisted puts any other value into words. If it is nil, the value itself is shown.
	unlisted func(v *visit, value string) string
}

var (
	clubChoices = &choices{
		listed:   func(_ *visit, c *catalog) []option { return clubOptions(c.Clubs) },
		unlisted: func(v *visit, _ string) string { return v.t("another club") },
	}
	roleChoices = &choices{
		listed:   func(v *visit, c *catalog) []option { return v.roleOptions(c.Roles) },
		unlisted: func(v *visit, _ string) string { return v.t("a role of another club") },
	}
	localeChoices   = &choices{listed: localeOptions}
	languageChoices = &choices{listed: languageOptions, unlisted: func(v *visit, _ string) string { return v.t("Another language") }}
	stateChoices    = &choices{listed: stateOptions, unlisted: func(v *visit, id string) string { return v.t("Disabled (code %s)", id) }}
)

func localeOptions(v *visit, _ *catalog) []option {
	options := []option{{"", v.t("Not chosen")}}
	for _, language := range texts.All {
		options = append(options, option{language.Tag, language.Name})
	}
	return options
}

func languageOptions(v *visit, c *catalog) (options []option) {
	for _, language := range c.Languages {
		options = append(options, option{asText(language.Id), v.t(cmp.Or(languageNames[language.Key], language.Name))})
	}
	return options
}

func stateOptions(v *visit, c *catalog) (options []option) {
	for _, state := range c.AccountStates {
		options = append(options, option{asText(state.Id), v.t(badges[state.Status].Word)})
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
func (f userField) timeIn(value string) *time.Time {
	at, err := time.Parse(time.RFC3339, value)
	if err != nil || f.Kind != timeKind {
		return nil
	}
	return &at
}

// inWords is a field's value for people. It is empty for none.
func (v *visit) inWords(c *catalog, described userField, value string) string {
	if inWords := described.Handling().inWords; inWords != nil {
		return inWords(v, value)
	}
	if described.choices == nil {
		return v.name(value)
	}
	options := described.choices.listed(v, c)
	var names []string
	for id := range strings.FieldsSeq(value) {
		i := slices.IndexFunc(options, func(o option) bool { return o.Value == id })
		switch {
		case i >= 0:
			names = append(names, options[i].Label)
		case described.choices.unlisted != nil:
			names = append(names, described.choices.unlisted(v, id))
		default:
			names = append(names, id)
		}
	}
	return strings.Join(names, ", ")
}
