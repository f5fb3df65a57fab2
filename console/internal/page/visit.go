package page

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/Khan/genqlient/graphql"

	"flsusers/console/internal/page/api"
	"flsusers/graph"
	"flsusers/internal/web"
)

// Visit is one request on its way through the console.
type Visit struct {
	*Site
	*Language
	Request  *http.Request
	Response http.ResponseWriter
	// Token is the session's, or empty.
	Token string
	// Viewer is nil on a page that anyone may open.
	Viewer *Viewer
	// Form holds what was posted, or what was typed earlier and has come back. It is nil if there is neither.
	Form url.Values
	// FormPath is the page that holds the posted form, or empty.
	FormPath string

	// isSaved is set by MarkSaved, and secret by KeepSecret.
	isSaved bool
	secret  string
	// isDraft is set if Form has come back, and was not posted.
	isDraft bool
	// appName is set while someone signs in for an app.
	appName string
}

// Viewer is whoever is signed in.
type Viewer struct {
	api.Viewer
	// MailTrouble is nil unless mail is held up and the viewer is an administrator.
	MailTrouble       *api.MailTrouble
	WebhooksInTrouble int
	AppsInTrouble     int
	// These two are only ever set for a system administrator.
	IsBackupOverdue, AlertsFail bool
}

// ManagesClubs is true for those whom the API lets move users between clubs.
func (v *Viewer) ManagesClubs() bool {
	return slices.Contains(v.EditableFields, "clubId")
}

// policy is the content security policy, but for where forms may lead.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; frame-ancestors 'none'; form-action "

// LetFormLeave is for the page that posts an answer to an app. No other page's form may lead to another site.
// It names no site, since browsers also hold to the policy the redirects with which the app answers.
func (v *Visit) LetFormLeave() {
	v.Response.Header().Set("Content-Security-Policy", policy+"*")
}

func newVisit(s *Site, w http.ResponseWriter, r *http.Request) *Visit {
	header := w.Header()
	header.Set("Content-Security-Policy", policy+"'self'")
	header.Set("Cache-Control", "no-store")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Vary", "Accept-Language")
	return &Visit{Site: s, Language: languageOf(r), Response: w, Request: r, Token: cookieValue(r, sessionCookie)}
}

func (v *Visit) serve(r Route) error {
	if r.Access == LinkHolders {
		v.Response.Header().Set("Referrer-Policy", "no-referrer")
		// Under that policy a browser hides the origin of the page's own form. The code is what counts here.
		if v.Request.Header.Get("Origin") == "null" {
			v.Request.Header.Del("Origin")
		}
	}
	if v.needsHTTPS() {
		return Fail(http.StatusForbidden, v.T("This page was opened without encryption, so nothing was done. Please use %s", v.publicAddress()))
	}
	if v.origins.Check(v.Request) != nil {
		return Fail(http.StatusForbidden, "This form was sent from another site, so nothing was done.")
	}
	if v.Request.Method == http.MethodPost {
		return v.submit(r)
	}
	return v.open(r.Access, r.Serve)
}

// open serves a page to those who have the access.
func (v *Visit) open(needed Access, serve func(*Visit) error) error {
	if needed < AnyMember {
		v.followApp()
		return serve(v)
	}
	var err error
	if v.Viewer, err = v.ReadViewer(); err != nil {
		return err
	}
	v.Speak(v.Viewer.Locale)
	switch {
	case needed > AnyMember && v.Viewer.ForcePasswordChangeNextLogon:
		return ErrNeedsPassword
	case needed > WithoutFactor && v.Viewer.NeedsSecondFactor:
		return ErrNeedsFactor
	case needed == Administrators && !v.Viewer.IsAdministrator:
		return ErrForbidden
	}
	if err := v.recallTyped(); err != nil {
		return err
	}
	v.followApp()
	return serve(v)
}

// ReadViewer asks who is signed in. Only a page that anyone may open has to, since the others have their Viewer.
func (v *Visit) ReadViewer() (*Viewer, error) {
	read, err := api.ReadViewer(v)
	if err != nil {
		return nil, err
	}
	service := read.Service
	return &Viewer{
		Viewer: read.Viewer, MailTrouble: service.MailTrouble,
		WebhooksInTrouble: service.WebhooksInTrouble, AppsInTrouble: service.AppsInTrouble,
		IsBackupOverdue: service.IsBackupOverdue, AlertsFail: len(service.Status.AlertTroubles) > 0,
	}, nil
}

// Query returns a parameter of the page's address.
func (v *Visit) Query(name string) string {
	return v.Request.URL.Query().Get(name)
}

// OwnAddress is the path that the browser has asked for, with any prefix.
func (v *Visit) OwnAddress() string {
	return v.Root + strings.TrimPrefix(v.Request.URL.EscapedPath(), "/console")
}

// MakeRequest runs an operation of an area's package api with the session's token.
func (v *Visit) MakeRequest(_ context.Context, request *graphql.Request, response *graphql.Response) error {
	client := graph.Client{
		Service: v.Graph, Authorization: "Bearer " + v.Token, IsHardened: true, Locale: v.Texts.Tag, UserAgent: v.Request.UserAgent(),
	}
	err := client.MakeRequest(v.Request.Context(), request, response)
	switch graph.CodeOf(err) {
	case graph.CodeUnauthenticated:
		return ErrSignedOut
	case graph.CodeForbidden:
		return ErrForbidden
	case graph.CodeBadInput:
		return ErrBadRequest
	case graph.CodeUnavailable:
		return ErrUnavailable
	}
	return err
}

// Redirect leads to a path under the console, which then shows the notice with this key, if any.
func (v *Visit) Redirect(path, notice string) error {
	if notice != "" {
		path += "?done=" + notice
	}
	return v.SeeOther(v.Root + path)
}

// RedirectWithResult is Redirect for a result that no key can stand for, such as a notice that holds a name.
func (v *Visit) RedirectWithResult(path string, done Result) error {
	return v.Redirect(path+"?result="+v.KeepResult(done), "")
}

// SeeOther leads to a whole address, which may be another site's.
func (v *Visit) SeeOther(location string) error {
	if web.IsTooLongToFollow(location) {
		return errTooLongToFollow
	}
	v.Response.Header().Set("Location", location)
	v.Response.WriteHeader(http.StatusSeeOther)
	return nil
}
