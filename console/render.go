package console

import (
	"bytes"
	"embed"
	"errors"
	"html/template"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"
	"time"

	"flsusers/graph"
	"flsusers/internal/telemetry"
)

//go:embed templates
var templateFiles embed.FS

// parseTemplates joins each page with the layout and the shared parts, for one language.
func parseTemplates(l *language) map[string]*template.Template {
	shared := template.New("layout.html").Funcs(template.FuncMap{
		"t":     l.t,
		"iso":   func(t time.Time) string { return t.UTC().Format(time.RFC3339) },
		"human": func(t time.Time) string { return t.UTC().Format(l.timeLayout) },
	})
	template.Must(shared.ParseFS(templateFiles, "templates/shared/*.html"))
	files, _ := fs.Glob(templateFiles, "templates/*.html") // The pattern is well formed.
	pages := map[string]*template.Template{}
	for _, file := range files {
		name := strings.TrimSuffix(path.Base(file), ".html")
		pages[name] = template.Must(template.Must(shared.Clone()).ParseFS(templateFiles, file))
	}
	return pages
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

	// show sets these.
	Root, Language, Notice string
	Viewer                 *viewer
	HasMailbox             bool
}

// notices are named in the address after a redirect. They are keys, so that nobody can put words into our pages.
var notices = map[string]string{
	"saved":      "Saved.",
	"unchanged":  "Nothing was changed.",
	"undone":     "The change was undone.",
	"created":    "The user was created, and has no password yet.",
	"invite":     "The invitation is on its way.",
	"unblock":    "The block was lifted.",
	"sign-out":   "The user was signed out everywhere.",
	"disable":    "The account was disabled.",
	"enable":     "The account is active.",
	"delete":     "The user was deleted.",
	"restore":    "The user was restored, and needs a new password.",
	"erase":      "The personal data was erased.",
	"password":   "Your password was changed.",
	"chosen":     "Your password is set. Sign in with it.",
	"confirmed":  "Your address is confirmed. Sign in with your password.",
	"signed-out": "You are signed out.",
	"requested":  "If there is such an account, a mail with a link is on its way. The link works for one hour.",
}

func (v *visit) show(p page) error {
	p.Root, p.Language, p.Viewer, p.HasMailbox = v.root, v.tag, v.viewer, v.Mailbox != nil
	if v.r.Method != http.MethodPost {
		p.Notice = v.t(notices[v.query("done")])
	}
	switch {
	case p.Status != 0:
	case len(p.Problems) > 0:
		p.Status = http.StatusUnprocessableEntity
	default:
		p.Status = http.StatusOK
	}
	var html bytes.Buffer
	if err := v.templates[p.Template].Execute(&html, p); err != nil {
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
	errNoPage     = &failure{http.StatusNotFound, "There is no such page."}
	errNoUser     = &failure{http.StatusNotFound, "There is no such user."}
	errForbidden  = &failure{http.StatusForbidden, "Your account may not open this page."}
	errBadRequest = &failure{http.StatusBadRequest, "A value in the address or the form is not valid."}

	errSignedOut     = errors.New("there is no session")
	errNeedsPassword = errors.New("the password must be changed first")
)

func (v *visit) showFailure(err error) {
	switch {
	case errors.Is(err, errSignedOut):
		_ = v.redirect(v.signInPath(), "") // It never fails.
		return
	case errors.Is(err, errNeedsPassword):
		_ = v.redirect("/password", "")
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

// signInPath remembers the page that was asked for.
func (v *visit) signInPath() string {
	wanted := strings.TrimPrefix(v.r.URL.RequestURI(), "/console")
	if v.r.Method != http.MethodGet || wanted == "/" {
		return "/sign-in"
	}
	return "/sign-in?next=" + url.QueryEscape(wanted)
}
