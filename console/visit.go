package console

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/Khan/genqlient/graphql"

	"flsusers/console/internal/api"
	"flsusers/graph"
	"flsusers/internal/web"
)

// visit is one request on its way through the console.
type visit struct {
	*site
	*language
	w http.ResponseWriter
	r *http.Request
	// token is the session's, or empty.
	token string
	// viewer is nil on a page that anyone may open.
	viewer *viewer
	// form holds what was posted.
	form url.Values
	// formPath is the page that holds the posted form, or empty.
	formPath string
	// upload is the file that came with it, if any.
	upload []byte
	// hasSaved is set once the edits on a user's page are stored.
	hasSaved bool
	// secret is what a form has made and its answer shows, such as a password link.
	secret string
	// reminder tells of something that is still to be done.
	reminder string
	// appName is set while someone signs in for an app.
	appName string
}

type viewer struct {
	api.Viewer
	// MailTrouble is nil unless mail is held up and the viewer is an administrator.
	MailTrouble       *api.MailTrouble
	WebhooksInTrouble int
}

// ManagesClubs is true for those whom the API lets move users between clubs.
func (v *viewer) ManagesClubs() bool {
	return slices.Contains(v.EditableFields, "clubId")
}

func newVisit(s *site, w http.ResponseWriter, r *http.Request) *visit {
	header := w.Header()
	header.Set("Content-Security-Policy", policy)
	header.Set("Cache-Control", "no-store")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Vary", "Accept-Language")
	return &visit{site: s, language: languageOf(r), w: w, r: r, token: sessionToken(r)}
}

func (v *visit) serve(r route) error {
	if r.access == linkHolders {
		v.w.Header().Set("Referrer-Policy", "no-referrer")
		// Under that policy a browser hides the origin of the page's own form. The code is what counts here.
		if v.r.Header.Get("Origin") == "null" {
			v.r.Header.Del("Origin")
		}
	}
	if v.needsHTTPS() {
		return &failure{http.StatusForbidden, v.t("This page was opened without encryption, so nothing was done. Please use %s", v.publicAddress())}
	}
	if v.origins.Check(v.r) != nil {
		return &failure{http.StatusForbidden, "This form was sent from another site, so nothing was done."}
	}
	if v.r.Method == http.MethodPost {
		return v.submit(r)
	}
	return v.open(r.access, r.serve)
}

// open serves a page to those who have the access.
func (v *visit) open(needed access, serve func(*visit) error) error {
	if needed < anyMember {
		v.followApp()
		return serve(v)
	}
	read, err := api.ReadViewer(v)
	if err != nil {
		return err
	}
	v.viewer = &viewer{read.Viewer, read.Service.MailTrouble, read.Service.WebhooksInTrouble}
	v.language = cmp.Or(languages[v.viewer.Locale], v.language)
	switch {
	case needed > anyMember && v.viewer.ForcePasswordChangeNextLogon:
		return errNeedsPassword
	case needed > withoutFactor && v.viewer.NeedsSecondFactor:
		return errNeedsFactor
	case needed == administrators && !v.viewer.IsAdministrator:
		return errForbidden
	}
	if err := v.recallTyped(); err != nil {
		return err
	}
	v.followApp()
	return serve(v)
}

func (v *visit) query(name string) string {
	return v.r.URL.Query().Get(name)
}

// ownAddress is the path that the browser has asked for, with any prefix.
func (v *visit) ownAddress() string {
	return v.root + strings.TrimPrefix(v.r.URL.EscapedPath(), "/console")
}

// MakeRequest runs an operation of package api with the session's token.
func (v *visit) MakeRequest(_ context.Context, request *graphql.Request, response *graphql.Response) error {
	client := graph.Client{Service: v.Graph, Authorization: "Bearer " + v.token, IsHardened: true, Locale: v.texts.Tag, UserAgent: v.r.UserAgent()}
	err := client.MakeRequest(v.r.Context(), request, response)
	switch graph.CodeOf(err) {
	case graph.CodeUnauthenticated:
		return errSignedOut
	case graph.CodeForbidden:
		return errForbidden
	case graph.CodeBadInput:
		return errBadRequest
	case graph.CodeUnavailable:
		return errUnavailable
	}
	return err
}

// redirect leads to a path under the console, which then shows the notice with this key, if any.
func (v *visit) redirect(path, notice string) error {
	if notice != "" {
		path += "?done=" + notice
	}
	return v.seeOther(v.root + path)
}

func (v *visit) seeOther(location string) error {
	if web.IsTooLongToFollow(location) {
		return errTooLongToFollow
	}
	v.w.Header().Set("Location", location)
	v.w.WriteHeader(http.StatusSeeOther)
	return nil
}
