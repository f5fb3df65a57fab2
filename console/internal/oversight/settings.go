package oversight

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"flsusers/console/internal/page"
)

// settingLines puts the changed values of an app, a role or a club into words. It never shortens one, or a thief could hide an address.
func settingLines(v *page.Visit, c *page.Catalog, fields []page.FieldChange) (lines []page.Line) {
	for _, changed := range fields {
		line := page.Line{
			Label:  cmp.Or(v.Texts.Label(changed.Field), changed.Field),
			Before: page.Value{Text: settingInWords(v, c, changed.Field, changed.Before)},
			After:  page.Value{Text: settingInWords(v, c, changed.Field, changed.After)},
		}
		if at, err := time.Parse(time.RFC3339, line.After.Text); err == nil && changed.Field == "since" {
			line.After.At = &at
		}
		lines = append(lines, line)
	}
	return lines
}

func settingInWords(v *page.Visit, c *page.Catalog, field string, value any) string {
	text := page.AsText(value)
	switch value := value.(type) {
	case bool:
		return map[bool]string{true: v.T("yes"), false: v.T("no")}[value]
	case []any:
		return strings.Join(strings.Fields(text), ", ")
	}
	switch field {
	case "clubId":
		return labelAmong(page.ClubOptions(c.Clubs), text)
	case "roleId":
		return labelAmong(v.RoleOptions(c.Roles), text)
	}
	return text
}

// labelAmong makes do with the id of a club or role that has been deleted.
func labelAmong(options []page.Option, id string) string {
	if i := slices.IndexFunc(options, func(o page.Option) bool { return o.Value == id }); i >= 0 {
		return options[i].Label
	}
	return id
}
