// Package console serves the pages for administrators and members. Like package rest, it is a translation:
// it turns forms into GraphQL operations and their answers into HTML, and holds no rule about users.
//
// The pages are in areas, which are packages under internal. An area imports package page, and no other area.
package console

import (
	"context"
	"embed"
	"net/http"
	"net/url"

	"flsusers/console/internal/admin"
	"flsusers/console/internal/members"
	"flsusers/console/internal/oversight"
	"flsusers/console/internal/page"
	"flsusers/console/internal/security"
	"flsusers/console/internal/signin"
	"flsusers/console/internal/upload"
	"flsusers/graph"
	"flsusers/internal/mail"
	"flsusers/internal/oidc"
)

// Config is what the pages need.
type Config struct {
	Graph *graph.Service
	// PublicURL is nil if it is not known.
	PublicURL *url.URL
	// Submissions may be nil, and then a form that is sent twice is carried out twice.
	Submissions Submissions
	// Provider is nil if there can be no apps.
	Provider *oidc.Provider
	// Mailbox and DemoPassword are set only for the demo.
	Mailbox      *mail.Box
	DemoPassword string
}

// Submissions remembers forms across replicas.
type Submissions interface {
	// Once runs work, unless the sender's last form was the same one. Then it returns what work gave that time, if that was not empty.
	Once(ctx context.Context, sender, form string, work func() (outcome string)) (string, error)
	// Outcome returns what Once has remembered, or "" if that was not the sender's last form.
	Outcome(ctx context.Context, sender, form string) (string, error)
}

// New serves /console and everything under it.
func New(config Config) (http.Handler, error) {
	signIn := signin.Pages{Mailbox: config.Mailbox, DemoPassword: config.DemoPassword}
	shared := page.Config{
		Graph: config.Graph, PublicURL: config.PublicURL, Submissions: config.Submissions, Provider: config.Provider,
		Menu: menu(config), SignInAgain: signIn.SignInAgain,
	}
	overseeing := oversight.Pages{DescribeChanges: members.DescribeChanges}
	site, err := page.NewSite(shared,
		signIn.Area(), security.Area(), members.Area(), upload.Area(), admin.Area(), overseeing.Area(), outsideTheAreas)
	if err != nil {
		return nil, err
	}
	return site, nil
}

// menu lists the links at the top of every page.
func menu(config Config) []page.MenuItem {
	everyone := func(*page.Viewer) bool { return true }
	administrators := func(viewer *page.Viewer) bool { return viewer.IsAdministrator }
	systemAdministrators := (*page.Viewer).ManagesClubs
	items := []page.MenuItem{
		{Section: "users", Label: "Members", Path: "/users", IsFor: administrators},
		{Section: "activity", Label: "Activity", Path: "/activity", IsFor: administrators},
		{Section: "clubs", Label: "Clubs", Path: "/clubs", IsFor: systemAdministrators},
		{Section: "roles", Label: "Roles", Path: "/roles", IsFor: administrators},
		{Section: "apps", Label: "Apps", Path: "/apps", IsFor: systemAdministrators},
		{Section: "webhooks", Label: "Webhooks", Path: "/webhooks", IsFor: systemAdministrators},
		{Section: "status", Label: "Status", Path: "/status", IsFor: systemAdministrators},
		{Section: "profile", Label: "My profile", Path: "/users/{viewer}", IsFor: everyone},
		{Section: "security", Label: "Security", Path: "/users/{viewer}/security", IsFor: everyone},
	}
	if config.Mailbox != nil {
		items = append(items, page.MenuItem{Section: "mailbox", Label: "Mailbox", Path: "/mailbox"})
	}
	return items
}

var outsideTheAreas = page.Area{Routes: []page.Route{
	{Pattern: "GET /console/assets/{file}", Access: page.Anyone, Serve: serveAsset},
	{Pattern: "GET /console", Access: page.Anyone, Serve: func(v *page.Visit) error { return v.Redirect("/", "") }},
	{Pattern: "/console/", Access: page.Anyone, Serve: func(*page.Visit) error { return page.ErrNoPage }},
}}

// The scripts in assets are compiled from src by `make generate`, so that building the service needs no Node.
//
//go:embed assets
var assets embed.FS

func serveAsset(v *page.Visit) error {
	v.Response.Header().Set("Cache-Control", "max-age=300")
	http.ServeFileFS(v.Response, v.Request, assets, "assets/"+v.Request.PathValue("file"))
	return nil
}
