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
)

// The script in assets is compiled from src by `make generate`, so that building the service needs no Node.
//
//go:embed assets
var assets embed.FS

// Config is what the pages need.
type Config struct {
	Graph *graph.Service
	// PublicURL is nil if it is not known.
	PublicURL *url.URL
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

var routes = []struct {
	pattern string
	access  access
	serve   func(*visit) error
}{
	{"GET /console/{$}", members, showStart},
	{"GET /console/sign-in", anyone, showSignIn},
	{"POST /console/sign-in", anyone, signIn},
	{"POST /console/sign-out", anyone, signOut},
	{"GET /console/password", anyMember, showPasswordForm},
	{"POST /console/password", anyMember, changePassword},

	{"GET /console/lost-password", anyone, showLostPassword},
	{"POST /console/lost-password", anyone, requestLink},
	{"GET /console/choose-password", linkHolders, showChoosePassword},
	{"POST /console/choose-password", linkHolders, choosePassword},
	{"GET /console/confirm", linkHolders, showConfirm},
	{"POST /console/confirm", linkHolders, confirmAddress},
	{"GET /console/mailbox", anyone, showMailbox},

	{"GET /console/users", administrators, listUsers},
	{"GET /console/users.csv", administrators, exportUsers},
	{"GET /console/users/new", administrators, showNewUser},
	{"POST /console/users/new", administrators, createUser},
	{"GET /console/users/{id}", members, showUser},
	{"POST /console/users/{id}", members, saveUser},
	{"POST /console/users/{id}/undo", members, undoChange},
	{"POST /console/users/{id}/link", members, handOverLink},
	{"GET /console/users/{id}/{action}", members, askBeforeAction},
	{"POST /console/users/{id}/{action}", members, actOnUser},

	{"GET /console/activity", administrators, showActivity},
	{"GET /console/activity/events", administrators, streamActivity},
	{"GET /console/clubs", administrators, showClubs},
	{"POST /console/clubs", administrators, saveClub},

	{"GET /console/assets/{file}", anyone, serveAsset},
	{"GET /console", anyone, func(v *visit) error { return v.redirect("/", "") }},
	{"/console/", anyone, func(*visit) error { return errNoPage }},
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
		if err := s.origins.AddTrustedOrigin(public.Scheme + "://" + public.Host); err != nil {
			return nil, err
		}
	}
	mux := http.NewServeMux()
	for _, route := range routes {
		mux.HandleFunc(route.pattern, func(w http.ResponseWriter, r *http.Request) {
			telemetry.RequestFrom(r.Context()).SetRoute("console", route.pattern)
			v := newVisit(s, w, r)
			err := v.admit(route.access)
			if err == nil {
				err = route.serve(v)
			}
			if err != nil {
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
