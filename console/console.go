// Package console serves the pages for administrators and members. Like package rest, it is a translation:
// it turns forms into GraphQL operations and their answers into HTML, and holds no rule about users.
package console

import (
	"embed"
	"net/http"
	"net/url"

	"flsusers/graph"
	"flsusers/internal/budget"
	"flsusers/internal/mail"
	"flsusers/internal/oidc"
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
	// Provider is nil if there can be no apps.
	Provider *oidc.Provider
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
	// withoutFactor includes one who must set up a second factor first.
	withoutFactor
	members
	administrators
)

type route struct {
	pattern string
	access  access
	serve   func(*visit) error
	// formPage is the page that holds the form. It shows it again as it was typed, after a new sign-in or a cancelled question.
	formPage string
	// showSecret is for a form that answers with a secret instead of a redirect. It shows that again after a double click.
	showSecret func(*visit) error
}

var routes = []route{
	{pattern: "GET /console/{$}", access: members, serve: showStart},
	{pattern: "GET /console/sign-in", access: anyone, serve: showSignIn},
	{pattern: "POST /console/sign-in", access: anyone, serve: signIn},
	{pattern: "GET /console/sign-in/code", access: anyone, serve: showCodeForm},
	{pattern: "POST /console/sign-in/code", access: anyone, serve: signInWithCode, showSecret: repeatSignIn},
	{pattern: "POST /console/sign-out", access: anyone, serve: signOut},
	{pattern: "GET /console/password", access: anyMember, serve: showPasswordForm},
	{pattern: "POST /console/password", access: anyMember, serve: changePassword, formPage: "/password"},
	{pattern: "GET /console/address", access: members, serve: showAddressForm},
	{pattern: "POST /console/address", access: members, serve: requestAddressChange, formPage: "/address"},
	{pattern: "GET /console/second-factor", access: withoutFactor, serve: showSetUp},
	{pattern: "POST /console/second-factor", access: withoutFactor, serve: setUpSecondFactor, formPage: setUpPage},
	{pattern: "POST /console/recovery-codes", access: members, serve: forgetRecoveryCodes},
	{pattern: "GET /console/new-recovery-codes", access: members, serve: showRenewal},
	{pattern: "POST /console/new-recovery-codes", access: members, serve: renewRecoveryCodes, formPage: "/new-recovery-codes"},
	{pattern: "POST /console/address-proof", access: members, serve: requestAddressProof},
	{pattern: "GET /console/token", access: members, serve: showTokenForm},
	{pattern: "POST /console/token", access: members, serve: createToken, formPage: "/token"},
	{pattern: "GET /console/users/{id}/security", access: members, serve: showSecurity},
	{pattern: "POST /console/users/{id}/security", access: members, serve: endOneSession, formPage: "/users/{id}/security"},
	{pattern: "GET /console/users/{id}/second-factor", access: members, serve: showRemoval},
	{pattern: "POST /console/users/{id}/second-factor", access: members, serve: removeSecondFactor, formPage: "/users/{id}/second-factor"},

	{pattern: "GET /console" + oidc.AuthorizePage, access: anyone, serve: authorizeApp},
	{pattern: "GET /console" + oidc.SignOutPage, access: anyone, serve: signOutOfApp},
	{pattern: "POST /console" + oidc.SignOutPage, access: anyone, serve: signOutOfApp},

	{pattern: "GET /console/lost-password", access: anyone, serve: showLostPassword},
	{pattern: "POST /console/lost-password", access: anyone, serve: requestLink},
	{pattern: "GET /console/choose-password", access: linkHolders, serve: openLink},
	{pattern: "POST /console/choose-password", access: linkHolders, serve: choosePassword},
	{pattern: "GET /console/confirm", access: linkHolders, serve: openLink},
	{pattern: "POST /console/confirm", access: linkHolders, serve: confirmAddress},
	{pattern: "GET /console/mailbox", access: anyone, serve: showMailbox},

	{pattern: "GET /console/users", access: administrators, serve: listUsers},
	{pattern: "GET /console/users.csv", access: administrators, serve: exportUsers},
	{pattern: "GET /console/users.json", access: administrators, serve: listMatches},
	{pattern: "POST /console/users/choice", access: administrators, serve: takeChoice, formPage: "/users/many"},
	{pattern: "POST /console/users/undo", access: administrators, serve: undoMany, formPage: "/users"},
	{pattern: "GET /console/users/many", access: administrators, serve: askAboutMany},
	{pattern: "POST /console/users/many", access: administrators, serve: actOnMany, formPage: "/users/many"},
	{pattern: "GET /console/users/sheet", access: administrators, serve: showSheet},
	{pattern: "POST /console/users/sheet", access: administrators, serve: takeSheet, formPage: sheetPage},
	{pattern: "GET /console/users/template.csv", access: administrators, serve: offerTemplate},
	{pattern: "GET /console/users/new", access: administrators, serve: showNewUser},
	{pattern: "POST /console/users/new", access: administrators, serve: createUser, formPage: "/users/new"},
	{pattern: "GET /console/users/{id}", access: members, serve: showUser},
	{pattern: "POST /console/users/{id}", access: members, serve: saveUser, formPage: "/users/{id}"},
	{pattern: "POST /console/users/{id}/undo", access: members, serve: afterSaving(undoChange), formPage: "/users/{id}"},
	{pattern: "POST /console/users/{id}/link", access: members, serve: afterSaving(handOverLink), formPage: "/users/{id}", showSecret: showLink},
	{pattern: "POST /console/users/{id}/go", access: members, serve: afterSaving(goOn), formPage: "/users/{id}"},
	{pattern: "GET /console/users/{id}/data.json", access: members, serve: downloadData},
	{pattern: "GET /console/users/{id}/{action}", access: members, serve: askBeforeAction},
	{pattern: "POST /console/users/{id}/{action}", access: members, serve: afterSaving(actOnUser), formPage: "/users/{id}/{action}"},

	{pattern: "GET /console/activity", access: administrators, serve: showActivity},
	{pattern: "GET /console/activity/events", access: administrators, serve: streamActivity},
	{pattern: "GET /console/clubs", access: administrators, serve: showClubs},
	{pattern: "POST /console/clubs", access: administrators, serve: saveClub, formPage: "/clubs"},
	{pattern: "GET /console/roles", access: administrators, serve: showRoles},
	{pattern: "POST /console/roles", access: administrators, serve: saveRole, formPage: "/roles"},
	{pattern: "GET /console/apps", access: administrators, serve: showApps},
	{pattern: "GET /console/apps/{id}", access: administrators, serve: showApp},
	{pattern: "POST /console/apps/{id}", access: administrators, serve: saveApp, formPage: "/apps/{id}"},
	{pattern: "POST /console/apps/{id}/secret", access: administrators, serve: renewAppSecret, formPage: "/apps/{id}"},
	{pattern: "POST /console/apps/{id}/delete", access: administrators, serve: deleteApp, formPage: "/apps/{id}"},
	{pattern: "GET /console/webhooks", access: administrators, serve: showWebhooks},
	{pattern: "POST /console/webhooks", access: administrators, serve: addWebhook, formPage: webhooksPage},
	{pattern: "POST /console/webhooks/{id}/test", access: administrators, serve: testWebhook, formPage: webhooksPage},
	{pattern: "POST /console/webhooks/{id}/secret", access: administrators, serve: takeOverWebhook, formPage: webhooksPage},
	{pattern: "POST /console/webhooks/{id}/delete", access: administrators, serve: deleteWebhook, formPage: webhooksPage},

	{pattern: "GET /console/assets/{file}", access: anyone, serve: serveAsset},
	{pattern: "GET /console", access: anyone, serve: func(v *visit) error { return v.redirect("/", "") }},
	{pattern: "/console/", access: anyone, serve: func(*visit) error { return errNoPage }},
}

const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// site is what all visits share.
type site struct {
	Config
	// root is the path of the console, with any prefix and no trailing slash.
	root    string
	origins *http.CrossOriginProtection
	routes  *http.ServeMux
	// lists holds a place for each member list that is being read or compared, shared out by club.
	lists budget.Pool
}

var _ interface {
	budget.Door
	budget.CookieDoor
} = (*site)(nil)

// New serves /console and everything under it.
func New(config Config) (http.Handler, error) {
	s := &site{Config: config, root: "/console", origins: http.NewCrossOriginProtection(), routes: http.NewServeMux()}
	s.lists = budget.Pool{Shared: listsAtOnce, Share: listsOfOneClub}
	if public := config.PublicURL; public != nil {
		s.root = public.EscapedPath() + "/console"
		// A proxy in front may not pass this on as the Host.
		if err := s.origins.AddTrustedOrigin(web.Origin(public)); err != nil {
			return nil, err
		}
	}
	for _, route := range routes {
		s.routes.HandleFunc(route.pattern, func(w http.ResponseWriter, r *http.Request) {
			telemetry.RequestFrom(r.Context()).SetRoute("console", route.pattern)
			v := newVisit(s, w, r)
			if err := v.serve(route); err != nil {
				v.showFailure(err)
			}
		})
	}
	return s, nil
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.routes.ServeHTTP(w, r)
}

// Refuse shows the page of a failure, for a request that the gate has stopped.
func (s *site) Refuse(w http.ResponseWriter, r *http.Request, status int, message string) {
	refusal := &failure{status, message}
	if status == http.StatusServiceUnavailable {
		refusal = errUnavailable
	}
	newVisit(s, w, r).showFailure(refusal)
}

// Authorization tells the gate whose request this is.
func (s *site) Authorization(r *http.Request) string {
	token := sessionToken(r)
	return when(token != "", "Bearer "+token)
}

func serveAsset(v *visit) error {
	v.w.Header().Set("Cache-Control", "max-age=300")
	http.ServeFileFS(v.w, v.r, assets, "assets/"+v.r.PathValue("file")) //nolint:gosec // Embedded files, all public.
	return nil
}
