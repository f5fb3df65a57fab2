package console

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"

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
}

type viewer struct {
	ID, FriendlyName, UserName, ClubID string
	IsAdministrator                    bool
	ForcePasswordChangeNextLogon       bool
	EditableFields                     []string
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
	v := &visit{site: s, language: languageOf(r), w: w, r: r}
	if cookie, err := r.Cookie(sessionCookie); err == nil {
		v.token = cookie.Value
	}
	return v
}

func (v *visit) admit(needed access) error {
	if needed == linkHolders {
		v.w.Header().Set("Referrer-Policy", "no-referrer")
		// Under that policy a browser hides the origin of the page's own form. The code is what counts here.
		if v.r.Header.Get("Origin") == "null" {
			v.r.Header.Del("Origin")
		}
	}
	if v.origins.Check(v.r) != nil {
		return &failure{http.StatusForbidden, "This form was sent from another site, so nothing was done."}
	}
	if v.r.Method == http.MethodPost {
		if err := v.readForm(); err != nil {
			return err
		}
	}
	if needed < anyMember {
		return nil
	}

	var data struct{ Viewer *viewer }
	err := v.run(`{ viewer { id friendlyName userName clubId isAdministrator forcePasswordChangeNextLogon editableFields } }`, nil, &data)
	v.viewer = data.Viewer
	switch {
	case err != nil:
		return err
	case needed > anyMember && v.viewer.ForcePasswordChangeNextLogon:
		return errNeedsPassword
	case needed == administrators && !v.viewer.IsAdministrator:
		return errForbidden
	}
	return nil
}

func (v *visit) readForm() error {
	body, refusal := web.ReadBody(v.w, v.r)
	if refusal != nil {
		return &failure{refusal.Status, refusal.Message}
	}
	var err error
	v.form, err = url.ParseQuery(string(body))
	if err != nil {
		return errBadRequest
	}
	return nil
}

func (v *visit) query(name string) string {
	return v.r.URL.Query().Get(name)
}

type variables = map[string]any

// run executes a GraphQL operation with the session's token, and decodes its data.
func (v *visit) run(operation string, vars variables, data any) error {
	response := v.Graph.Execute(v.r.Context(), v.token, operation, vars)
	switch graph.ErrorCode(response) {
	case "":
		return json.Unmarshal(response.Data, data)
	case graph.CodeUnauthenticated:
		return errSignedOut
	case graph.CodeBadInput:
		return errBadRequest
	case graph.CodeUnavailable:
		return &failure{http.StatusServiceUnavailable, "The service cannot answer at the moment. Try again shortly."}
	}
	return errors.New(response.Errors[0].Message)
}

// result is the payload of any mutation.
type result struct {
	User                   struct{ ID string }
	Token, Link, ResetCode string
	UserErrors             []userError
}

const userErrors = ` userErrors { code field message } `

// mutate runs a mutation whose payload is called result.
func (v *visit) mutate(mutation string, vars variables) (result, error) {
	var data struct{ Result result }
	err := v.run(mutation, vars, &data)
	return data.Result, err
}

// redirect leads to a path under the console, which then shows the notice with this key, if any.
func (v *visit) redirect(path, notice string) error {
	if notice != "" {
		path += "?done=" + notice
	}
	v.w.Header().Set("Location", v.root+path)
	v.w.WriteHeader(http.StatusSeeOther)
	return nil
}
