// Package page takes one request through the console: who is signed in, the language, forms, double clicks, notices and rendering.
// It also has the few things that several areas show alike, such as the names of clubs and roles. It knows no area.
package page

import (
	"maps"
	"net/http"
	"net/url"

	"flsusers/graph"
	"flsusers/internal/budget"
	"flsusers/internal/oidc"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
)

// Config is what all pages need.
type Config struct {
	Graph *graph.Service
	// PublicURL is nil if it is not known.
	PublicURL *url.URL
	// Submissions may be nil, and then a form that is sent twice is carried out twice.
	Submissions Submissions
	// Provider is nil if there can be no apps.
	Provider *oidc.Provider
	Menu     []MenuItem
	// SignInAgain answers a form whose session has ended. It also gets the sign-in that follows, which has the ResumeField.
	SignInAgain func(*Visit) error
}

// Site serves the areas' routes. It is what all visits share.
type Site struct {
	Config
	// Root is the path of the console, with any prefix and no trailing slash.
	Root    string
	origins *http.CrossOriginProtection
	routes  *http.ServeMux
	notices map[string]string
}

var _ interface {
	budget.Door
	budget.CookieDoor
} = (*Site)(nil)

// NewSite mounts the areas.
func NewSite(config Config, areas ...Area) (*Site, error) {
	s := &Site{Config: config, Root: "/console", origins: http.NewCrossOriginProtection(), routes: http.NewServeMux()}
	if public := config.PublicURL; public != nil {
		s.Root = public.EscapedPath() + "/console"
		// A proxy in front may not pass this on as the Host.
		if err := s.origins.AddTrustedOrigin(web.Origin(public)); err != nil {
			return nil, err
		}
	}
	s.notices = maps.Clone(commonNotices)
	for _, area := range areas {
		maps.Copy(s.notices, area.Notices)
		for _, route := range area.Routes {
			s.mount(route)
		}
	}
	return s, nil
}

func (s *Site) mount(route Route) {
	s.routes.HandleFunc(route.Pattern, func(w http.ResponseWriter, r *http.Request) {
		telemetry.RequestFrom(r.Context()).SetRoute("console", route.Pattern)
		v := newVisit(s, w, r)
		if err := v.serve(route); err != nil {
			v.showFailure(err)
		}
	})
}

func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.routes.ServeHTTP(w, r)
}

// Refuse shows the page of a failure, for a request that the gate has stopped.
func (s *Site) Refuse(w http.ResponseWriter, r *http.Request, status int, message string) {
	refusal := Fail(status, message)
	if status == http.StatusServiceUnavailable {
		refusal = ErrUnavailable
	}
	newVisit(s, w, r).showFailure(refusal)
}

// Authorization tells the gate whose request this is.
func (s *Site) Authorization(r *http.Request) string {
	token := cookieValue(r, sessionCookie)
	return When(token != "", "Bearer "+token)
}
