package members

import (
	"maps"
	"slices"
	"strings"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// withFormerNames returns a catalog that also names the deleted clubs and roles among the ids, and marks them as deleted.
func withFormerNames(v *page.Visit, c *page.Catalog, ids []string) (*page.Catalog, error) {
	unlisted := map[string]bool{}
	for _, id := range ids {
		unlisted[id] = true
	}
	for _, club := range c.Clubs {
		delete(unlisted, club.Id)
	}
	for _, role := range c.Roles {
		delete(unlisted, role.Id)
	}
	if len(unlisted) == 0 {
		return c, nil
	}
	extended := *c
	extended.Clubs, extended.Roles = slices.Clone(c.Clubs), slices.Clone(c.Roles)
	for some := range slices.Chunk(slices.Collect(maps.Keys(unlisted)), mostAtOnce) {
		former, err := api.ReadFormerNames(v, some)
		if err != nil {
			return nil, err
		}
		for _, club := range former.Clubs {
			club.Name = v.T("%s (deleted)", club.Name)
			extended.Clubs = append(extended.Clubs, club)
		}
		for _, role := range former.Roles {
			role.Name = v.T("%s (deleted)", role.Name)
			extended.Roles = append(extended.Roles, role)
		}
	}
	return &extended, nil
}

// clubsAndRolesIn lists the ids that the changes name.
func clubsAndRolesIn(changes []page.Recorded) (ids []string) {
	for _, recorded := range changes {
		for _, changed := range recorded.Fields {
			if changed.Field == "clubId" || changed.Field == rolesField {
				ids = append(ids, strings.Fields(page.AsText(changed.Before)+" "+page.AsText(changed.After))...)
			}
		}
	}
	return ids
}
