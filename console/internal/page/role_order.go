package page

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// SortRoles orders the roles by their names as this language shows them. Case and accents are ignored.
func (l *Language) SortRoles(roles []Role) {
	keys := make(map[string]string, len(roles))
	for _, role := range roles {
		keys[role.Id] = withoutAccents(cases.Fold().String(l.RoleName(role)))
	}
	slices.SortStableFunc(roles, func(a, b Role) int { return strings.Compare(keys[a.Id], keys[b.Id]) })
}

func withoutAccents(text string) string {
	isAccent := func(r rune) bool { return unicode.Is(unicode.Mn, r) }
	return strings.Join(strings.FieldsFunc(norm.NFD.String(text), isAccent), "")
}
