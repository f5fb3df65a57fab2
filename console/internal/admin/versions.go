package admin

import (
	"fmt"
	"time"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
)

// These functions are the Version of the routes that save. Clubs, roles and apps have no version number, so a fingerprint
// of what is stored stands in. For a form that adds a new one, nothing is found, and the fingerprint never changes.

func versionOfClub(v *page.Visit) string {
	found, _ := api.FindClubs(v, []string{v.Form.Get("id")})
	return page.Fingerprint(fmt.Sprint(found.Clubs))
}

func versionOfRole(v *page.Visit) string {
	found, _ := api.FindRoles(v, []string{v.Form.Get("id")})
	var name string
	if len(found.Roles) > 0 {
		name = found.Roles[0].Name
	}
	return page.Fingerprint(name)
}

func versionOfApp(v *page.Visit) string {
	stored, _, _ := readApp(v)
	stored.Trouble, stored.TroubleSince = "", time.Time{} // These change without anybody's edit.
	return page.Fingerprint(fmt.Sprint(stored))
}
