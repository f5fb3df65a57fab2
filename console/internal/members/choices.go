package members

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// languageNames replace the API's, which are German.
var languageNames = map[string]string{"DE": "German"}

// choices are the values of a field that names something.
type choices struct {
	listed func(*page.Visit, *page.Catalog) []page.Option
	// unlisted puts any other value into words. If it is nil, the value itself is shown.
	unlisted func(v *page.Visit, value string) string
}

var (
	clubChoices = &choices{
		listed:   func(_ *page.Visit, c *page.Catalog) []page.Option { return page.ClubOptions(c.Clubs) },
		unlisted: func(v *page.Visit, _ string) string { return v.T("another club") },
	}
	roleChoices = &choices{
		listed:   func(v *page.Visit, c *page.Catalog) []page.Option { return v.RoleOptions(c.Roles) },
		unlisted: func(v *page.Visit, _ string) string { return v.T("a role of another club") },
	}
	localeChoices   = &choices{listed: func(v *page.Visit, _ *page.Catalog) []page.Option { return v.LocaleOptions() }}
	languageChoices = &choices{listed: languageOptions, unlisted: func(v *page.Visit, _ string) string { return v.T("Another language") }}
	stateChoices    = &choices{listed: stateOptions, unlisted: func(v *page.Visit, id string) string { return v.T("Disabled (code %s)", id) }}
)

func languageOptions(v *page.Visit, c *page.Catalog) (options []page.Option) {
	for _, language := range c.Languages {
		options = append(options, page.Option{Value: page.AsText(language.Id), Label: v.T(cmp.Or(languageNames[language.Key], language.Name))})
	}
	return options
}

func stateOptions(v *page.Visit, c *page.Catalog) (options []page.Option) {
	for _, state := range c.AccountStates {
		options = append(options, page.Option{Value: page.AsText(state.Id), Label: v.T(badges[api.UserStatus(state.Status)].Word)})
	}
	return options
}

// timeIn is nil unless the field holds a time. A page writes that in the reader's zone.
func (f userField) timeIn(value string) *time.Time {
	at, err := time.Parse(time.RFC3339, value)
	if err != nil || f.Kind != page.TimeKind {
		return nil
	}
	return &at
}

// inWords is a field's value for people. It is empty for none.
func inWords(v *page.Visit, c *page.Catalog, described userField, value string) string {
	if inWords := described.Handling().InWords; inWords != nil {
		return inWords(v, value)
	}
	if described.choices == nil {
		return v.Name(value)
	}
	options := described.choices.listed(v, c)
	var names []string
	for id := range strings.FieldsSeq(value) {
		i := slices.IndexFunc(options, func(o page.Option) bool { return o.Value == id })
		switch {
		case i >= 0:
			names = append(names, options[i].Label)
		case described.choices.unlisted != nil:
			names = append(names, described.choices.unlisted(v, id))
		default:
			names = append(names, id)
		}
	}
	slices.SortFunc(names, page.CompareNames)
	return strings.Join(names, ", ")
}
