// Package oversight is the console's area for keeping watch: the activity, the page for a misused account, and the service's status.
package oversight

import (
	"embed"

	"flsusers/console/internal/page"
)

// Pages is what these pages need from another area.
type Pages struct {
	// DescribeChanges puts entries of the history into words.
	DescribeChanges func(*page.Visit, *page.Catalog, []page.Recorded) ([]page.Entry, error)
}

// Area lists the addresses of these pages.
func (p Pages) Area() page.Area {
	const misusePage = "/users/{id}/misuse"
	return page.Area{Routes: []page.Route{
		{Pattern: "GET /console/activity", Access: page.Administrators, Serve: p.showActivity},
		{Pattern: "GET /console/activity/events", Access: page.Administrators, Serve: streamActivity},
		{Pattern: "GET /console/users/{id}/misuse", Access: page.Administrators, Serve: p.showMisuse},
		{Pattern: "POST /console/users/{id}/misuse", Access: page.Administrators, Serve: p.reclaim, FormPage: misusePage},
		{Pattern: "POST /console/users/{id}/misuse/exposed", Access: page.Administrators, Serve: reclaimExposed, FormPage: misusePage},
		{Pattern: "POST /console/users/{id}/misuse/undo", Access: page.Administrators, Serve: p.takeBack, FormPage: misusePage},
		{Pattern: "GET /console/status", Access: page.Administrators, Serve: showStatus},
	}}
}

//go:embed templates
var templateFiles embed.FS

var templates = page.NewTemplates(templateFiles, nil)
