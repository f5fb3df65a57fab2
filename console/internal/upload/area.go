// Package upload is the console's area for a club's own member list: reading it, matching it with the members, and the preview.
package upload

import (
	"embed"

	"flsusers/console/internal/page"
	"flsusers/internal/budget"
)

// Area lists the addresses of these pages.
func Area() page.Area {
	u := &uploads{places: budget.Pool{Shared: listsAtOnce, Share: listsOfOneClub}}
	return page.Area{Routes: []page.Route{
		{Pattern: "GET /console/users/sheet", Access: page.Administrators, Serve: u.showList},
		{Pattern: "POST /console/users/sheet", Access: page.Administrators, Serve: u.takeList, FormPage: listPage},
		{Pattern: "GET /console/users/template.csv", Access: page.Administrators, Serve: offerTemplate},
	}}
}

//go:embed templates
var templateFiles embed.FS

var templates = page.NewTemplates(templateFiles, nil)
