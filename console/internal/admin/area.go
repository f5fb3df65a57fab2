// Package admin is the console's area for clubs, roles, apps and webhooks.
package admin

import (
	"embed"
	"html/template"

	"flsusers/console/internal/page"
)

// Area lists the addresses of these pages.
func Area() page.Area {
	return page.Area{Routes: []page.Route{
		{Pattern: "GET /console/clubs", Access: page.Administrators, Serve: showClubs},
		{Pattern: "POST /console/clubs", Access: page.Administrators, Serve: saveClub, FormPage: "/clubs", Version: versionOfClub},
		{Pattern: "GET /console/clubs/{id}/close", Access: page.Administrators, Serve: showClosing},
		{Pattern: "POST /console/clubs/{id}/close", Access: page.Administrators, Serve: closeClub, FormPage: "/clubs/{id}/close"},
		{Pattern: "GET /console/clubs/{id}/roles", Access: page.Administrators, Serve: showRoles},
		{
			Pattern: "POST /console/clubs/{id}/roles", Access: page.Administrators, Serve: saveRole,
			FormPage: "/clubs/{id}/roles", Version: versionOfRole,
		},
		{Pattern: "GET /console/roles", Access: page.Administrators, Serve: showRoles},
		{Pattern: "POST /console/roles", Access: page.Administrators, Serve: saveRole, FormPage: "/roles", Version: versionOfRole},
		{Pattern: "GET /console/roles/{id}/delete", Access: page.Administrators, Serve: showRoleDeletion},
		{Pattern: "POST /console/roles/{id}/delete", Access: page.Administrators, Serve: deleteRole, FormPage: "/roles/{id}/delete"},
		{Pattern: "GET /console/apps", Access: page.Administrators, Serve: showApps},
		{Pattern: "GET /console/apps/{id}", Access: page.Administrators, Serve: showApp},
		{Pattern: "POST /console/apps/{id}", Access: page.Administrators, Serve: saveApp, FormPage: "/apps/{id}", Version: versionOfApp},
		{Pattern: "POST /console/apps/{id}/secret", Access: page.Administrators, Serve: renewAppSecret, FormPage: "/apps/{id}"},
		{Pattern: "POST /console/apps/{id}/delete", Access: page.Administrators, Serve: deleteApp, FormPage: "/apps/{id}"},
		{Pattern: "GET /console/webhooks", Access: page.Administrators, Serve: showWebhooks},
		{Pattern: "POST /console/webhooks", Access: page.Administrators, Serve: addWebhook, FormPage: webhooksPage},
		{Pattern: "POST /console/webhooks/{id}/test", Access: page.Administrators, Serve: testWebhook, FormPage: webhooksPage},
		{Pattern: "POST /console/webhooks/{id}/secret", Access: page.Administrators, Serve: takeOverWebhook, FormPage: webhooksPage},
		{Pattern: "POST /console/webhooks/{id}/delete", Access: page.Administrators, Serve: deleteWebhook, FormPage: webhooksPage},
	}}
}

//go:embed templates
var templateFiles embed.FS

var templates = page.NewTemplates(templateFiles, func(*page.Language) template.FuncMap {
	return template.FuncMap{"maker": maker}
})

// maker names who has made an app or a webhook. Only system administrators see those, and they may open every user's page.
func maker(root, id, userName, friendlyName string) *page.Person {
	return &page.Person{ID: id, UserName: userName, FriendlyName: friendlyName, Link: root + "/users/" + id}
}
