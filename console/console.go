// Package console serves the pages for administrators and members. Like package rest, it is a translation:
// it turns forms into GraphQL operations and their answers into HTML, and holds no rule about users.
package console

import (
	"embed"
	"net/http"
	"net/url"

	"flsusers/graph"
	"flsusers/internal/mail"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
)

// The scripts in assets are compiled from src by `make generate`, so that building the service needs no Node.
//
//go:embed assets
var assets embed.FS

// Config is what the pages need.
type Config struct {
	Graph *graph.Service
	// PublicURL is nil if it is not known.
	PublicURL *url.URL
	// Submissions may be nil, and then a form that is sent twice is carried out twice.
	Submissions Submissions
	// Mailbox and DemoPassword are set only for the demo.
	Mailbox      *mail.Box
	DemoPassword string
}

// access is who may open a page. It only decides what to show: the API checks every operation itself.
type access int

const (
	anyone access = iota
	// linkHolders have a code in the page's address.
	linkHolders
	// anyMember includes one who must change the password first.
	anyMember
	members
	administrators
)

type route struct {
	pattern string
	access  access
	serve   func(*visit) error
	// showTyped shows a form again as it was typed, after a new sign-in or a question that was cancelled.
	showTyped func(*visit) error
}

var routes = []route{
	{"GET /console/{$}", members, showStart, nil},
	{"GET /console/sign-in", anyone, showSignIn, nil},
	{"POST /console/sign-in", anyone, signIn, nil},
	{"POST /console/sign-out", anyone, signOut, nil},
	{"GET /console/password", anyMember, showPasswordForm, nil},
	{"POST /console/password", anyMember, changePassword, showPasswordForm},

	{"GET /console/lost-password", anyone, showLostPassword, nil},
	{"POST /console/lost-password", anyone, requestLink, nil},
	{"GET /console/choose-password", linkHolders, showChoosePassword, nil},
	{"POST /console/choose-password", linkHolders, choosePassword, nil},
	{"GET /console/confirm", linkHolders, showConfirm, nil},
	{"POST /console/confirm", linkHolders, confirmAddress, nil},
	{"GET /console/mailbox", anyone, showMailbox, nil},

	{"GET /console/users", administrators, listUsers, nil},
	{"GET /console/users.csv", administrators, exportUsers, nil},
	{"GET /console/users/new", administrators, showNewUser, nil},
	{"POST /console/users/new", administrators, createUser, showNewUser},
	{"GET /console/users/{id}", members, showUser, nil},
	{"POST /console/users/{id}", members, saveUser, showUser},
	{"POST /console/users/{id}/undo", members, afterSaving(undoChange), showUser},
	{"POST /console/users/{id}/link", members, afterSaving(handOverLink), showUser},
	{"GET /console/users/{id}/{action}", members, askBeforeAction, nil},
	{"POST /console/users/{id}/{action}", members, afterSaving(actOnUser), showActionAgain},

	{"GET /console/activity", administrators, showActivity, nil},
	{"GET /console/activity/events", administrators, streamActivity, nil},
	{"GET /console/clubs", administrators, showClubs, nil},
	{"POST /console/clubs", administrators, saveClub, showClubs},

	{"GET /console/assets/{file}", anyone, serveAsset, nil},
	{"GET /console", anyone, func(v *visit) error { return v.redirect("/", "") }, nil},
	{"/console/", anyone, func(*visit) error { return errNoPage }, nil},
}

const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// site is what all visits share.
type site struct {
	Config
	// root is the path of the console, with any prefix and no trailing slash.
	root    string
	origins *http.CrossOriginProtection
}

// New serves /console and everything under it.
func New(config Config) (http.Handler, error) {
	s := &site{Config: config, root: "/console", origins: http.NewCrossOriginProtection()}
	if public := config.PublicURL; public != nil {
		s.root = public.EscapedPath() + "/console"
		// A proxy in front may not pass this on as the Host.
		if err := s.origins.AddTrustedOrigin(web.Origin(public)); err != nil {
			return nil, err
		}
	}
	mux := http.NewServeMux()
	for _, route := range routes {
		mux.HandleFunc(route.pattern, func(w http.ResponseWriter, r *http.Request) {
			telemetry.RequestFrom(r.Context()).SetRoute("console", route.pattern)
			v := newVisit(s, w, r)
			if err := v.serve(route); err != nil {
				v.showFailure(err)
			}
		})
	}
	return mux, nil
}

func serveAsset(v *visit) error {
	v.w.Header().Set("Cache-Control", "max-age=300")
	http.ServeFileFS(v.w, v.r, assets, "assets/"+v.r.PathValue("file")) //nolint:gosec // Embedded files, all public.
	return nil
}
