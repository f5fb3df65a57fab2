package console

import (
	"bytes"
	"crypto/rand"
	"embed"
	"errors"
	"html/template"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"
	"sync"
	"time"

	"flsusers/console/internal/api"
	"flsusers/graph"
	"flsusers/internal/budget"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
)

//go:embed templates
var templateFiles embed.FS

// pageTemplates are by name. Each is parsed when it is first shown, since all of them in every language take 5 MB.
type pageTemplates map[string]func() *template.Template

// templatesIn joins each page with the layout and the shared parts, for one language.
func templatesIn(l *language) pageTemplates {
	files, _ := fs.Glob(templateFiles, "templates/*.html") // The pattern is well formed.
	shared := sync.OnceValue(func() *template.Template { return parseShared(l) })
	pages := pageTemplates{}
	for _, file := range files {
		name := strings.TrimSuffix(path.Base(file), ".html")
		pages[name] = sync.OnceValue(func() *template.Template {
			page := template.Must(shared().Clone())
			return template.Must(page.ParseFS(templateFiles, file))
		})
	}
	return pages
}

func parseShared(l *language) *template.Template {
	shared := template.New("layout.html").Funcs(template.FuncMap{
		"t":              l.t,
		"n":              l.n,
		"lastInvitation": lastInvitation,
		"roleNames":      l.roleNames,
		"deviceName":     l.deviceName,
		"isSuspended":    isSuspended,
		"badge":          func(status api.UserStatus) badge { return badges[status] },
		"deliveryKind":   func(kind api.DeliveryKind) string { return l.t(deliveryKinds[kind].Word) },
		"deliveryBadge":  func(state api.DeliveryState) badge { return deliveryBadges[state] },
		"name":           l.name,
		"iso":            func(t time.Time) string { return t.UTC().Format(time.RFC3339) },
		"human":          func(t time.Time) string { return t.UTC().Format(l.dayLayout + l.clockLayout) },
	})
	return template.Must(shared.ParseFS(templateFiles, "templates/shared/*.html"))
}

// page is what the layout shows around a template's content.
type page struct {
	Template, Title string
	// Section names the link in the navigation that is current.
	Section string
	// Status is 200 unless it is set, or there are Problems.
	Status   int
	Problems []string
	Content  any
	// IsOvertaken hides a notice that is no longer true, as after Back.
	IsOvertaken bool

	// Notice is that of the address, unless it is set.
	Notice string
	// Reload is where a reload of the answer to a form should lead. Only the forms that need no session set it themselves.
	Reload string

	// show sets these.
	Root, Language, Reminder, Once string
	AppName, NextQuery             string
	Viewer                         *viewer
	HasMailbox                     bool
}

func (v *visit) show(p page) error {
	p.Root, p.Language, p.Viewer, p.HasMailbox = v.root, v.texts.Tag, v.viewer, v.Mailbox != nil
	p.Reminder, p.Once = v.reminder, rand.Text()
	p.AppName, p.NextQuery = v.appName, v.nextQuery()
	if p.Reload == "" {
		p.Reload = v.reloadAddress()
	}
	if !p.IsOvertaken && p.Notice == "" {
		p.Notice = v.notice()
	}
	switch {
	case p.Status != 0:
	case len(p.Problems) > 0:
		p.Status = http.StatusUnprocessableEntity
	default:
		p.Status = http.StatusOK
	}
	var html bytes.Buffer
	if err := v.templates[p.Template]().Execute(&html, p); err != nil {
		return err
	}
	v.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.w.WriteHeader(p.Status)
	_, _ = v.w.Write(html.Bytes()) // A visitor who has left needs no answer.
	return nil
}

// failure is a page that only says what went wrong.
type failure struct {
	status  int
	message string
}

func (f *failure) Error() string { return f.message }

var (
	errNoPage      = &failure{http.StatusNotFound, "There is no such page."}
	errNoUser      = &failure{http.StatusNotFound, "There is no such user."}
	errForbidden   = &failure{http.StatusForbidden, "Your account may not open this page."}
	errBadRequest  = &failure{http.StatusBadRequest, "A value in the address or the form is not valid."}
	errUnavailable = &failure{http.StatusServiceUnavailable, "The service cannot answer at the moment. Try again shortly."}

	errTooLongToFollow = &failure{web.ErrTooLongToFollow.Status, web.ErrTooLongToFollow.Message}

	errSignedOut     = errors.New("there is no session")
	errNeedsPassword = errors.New("the password must be changed first")
	errNeedsFactor   = errors.New("a second factor must be set up first")
)

func (v *visit) showFailure(err error) {
	switch {
	case errors.Is(err, errAnswered):
		return
	case errors.Is(err, errSignedOut):
		err = v.redirect(v.signInPath(), "")
	case errors.Is(err, errNeedsPassword):
		err = v.redirect("/password", "")
	case errors.Is(err, errNeedsFactor):
		err = v.redirect(setUpPage, "")
	case errors.Is(err, budget.ErrFull):
		err = errUnavailable
	}
	if err == nil {
		return
	}
	f, isKnown := errors.AsType[*failure](err)
	if !isKnown {
		v.Graph.Log.Error("a console page failed", "request_id", telemetry.RequestFrom(v.r.Context()).ID, "error", err)
		f = &failure{http.StatusInternalServerError, "Something went wrong. The cause is in the service's log."}
	}
	if f.status == http.StatusServiceUnavailable {
		v.w.Header().Set("Retry-After", graph.RetryAfter)
	}
	if v.show(page{Template: "failure", Title: v.t(f.message), Status: f.status}) != nil {
		http.Error(v.w, f.message, f.status)
	}
}

// pageOfDownload is where a sign-in leads instead, since a download would leave the sign-in form on the screen.
var pageOfDownload = strings.NewReplacer("/users.csv", "/users", "/users.json", "/users", "/template.csv", "/sheet", "/data.json", "")

// signInPath remembers the page that was asked for, and whether there was a session.
func (v *visit) signInPath() string {
	query := url.Values{}
	wanted := url.URL{Path: pageOfDownload.Replace(strings.TrimPrefix(v.r.URL.Path, "/console")), RawQuery: v.r.URL.RawQuery}
	if v.r.Method == http.MethodGet && wanted.String() != "/" {
		query.Set("next", wanted.String())
	}
	if v.token != "" {
		query.Set("ended", "1")
	}
	return strings.TrimSuffix("/sign-in?"+query.Encode(), "?")
}
