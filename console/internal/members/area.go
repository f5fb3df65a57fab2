// Package members is the console's area for the list of members, one member, the history, and changes to many at once.
package members

import (
	"embed"
	"html/template"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// Area lists the addresses of these pages.
func Area() page.Area {
	return page.Area{Notices: notices, Routes: []page.Route{
		{Pattern: "GET /console/users", Access: page.Administrators, Serve: listUsers},
		{Pattern: "GET /console/users.csv", Access: page.Administrators, Serve: exportUsers},
		{Pattern: "GET /console/users.json", Access: page.Administrators, Serve: listMatches},
		{Pattern: "POST /console/users/choice", Access: page.Administrators, Serve: takeChoice, FormPage: "/users/many"},
		{Pattern: "POST /console/users/undo", Access: page.Administrators, Serve: undoMany, FormPage: "/users"},
		{Pattern: "GET /console/users/many", Access: page.Administrators, Serve: askAboutMany},
		{Pattern: "POST /console/users/many", Access: page.Administrators, Serve: actOnMany, FormPage: "/users/many"},

		{Pattern: "GET /console/users/new", Access: page.Administrators, Serve: showNewUser},
		{Pattern: "POST /console/users/new", Access: page.Administrators, Serve: createUser, FormPage: "/users/new"},
		{Pattern: "GET /console/users/{id}", Access: page.Members, Serve: showUser},
		{Pattern: "POST /console/users/{id}", Access: page.Members, Serve: saveUser, FormPage: userFormPage, Version: versionOfUser},
		{
			Pattern: "POST /console/users/{id}/undo", Access: page.Members, Serve: afterSaving(undoChange),
			FormPage: userFormPage, Version: versionOfUser,
		},
		{
			Pattern: "POST /console/users/{id}/link", Access: page.Members, Serve: afterSaving(handOverLink),
			FormPage: userFormPage, ShowSecret: showLink,
		},
		{
			Pattern: "POST /console/users/{id}/go", Access: page.Members, Serve: afterSaving(goOn), FormPage: userFormPage, Version: versionOfUser,
		},
		{Pattern: "POST /console/users/{id}/history", Access: page.Members, Serve: turnHistoryPage, FormPage: userFormPage},
		{Pattern: "GET /console/users/{id}/data.json", Access: page.Members, Serve: downloadData},
		{Pattern: "GET /console/users/{id}/{action}", Access: page.Members, Serve: askBeforeAction},
		{
			Pattern: "POST /console/users/{id}/{action}", Access: page.Members, Serve: afterSaving(actOnUser),
			FormPage: "/users/{id}/{action}", Version: versionOfUser,
		},
	}}
}

const userFormPage = "/users/{id}"

//go:embed templates
var templateFiles embed.FS

var templates = page.NewTemplates(templateFiles, func(l *page.Language) template.FuncMap {
	return template.FuncMap{
		"roleNames":     l.RoleNames,
		"isSuspended":   isSuspended,
		"badge":         func(status api.UserStatus) page.Badge { return badges[status] },
		"deliveryKind":  func(kind api.DeliveryKind) string { return l.T(deliveryKinds[kind].Word) },
		"deliveryBadge": func(state api.DeliveryState) page.Badge { return deliveryBadges[state] },
	}
})
