// Package playground serves GraphiQL, and a small editor of our own where its CDN is out of reach.
package playground

import (
	"embed"
	"html/template"
	"net/http"
	"strings"
)

// The scripts in assets are compiled from src by `make generate`, so that building the service needs no Node.
//
//go:embed assets
var assets embed.FS

//go:embed page.html
var pageSource string

var page = template.Must(template.New("page").Parse(pageSource))

const policy = "default-src 'none'; script-src 'self' https://cdn.jsdelivr.net; style-src 'self' 'unsafe-inline' https://cdn.jsdelivr.net; " +
	"font-src data:; img-src 'self' data:; connect-src 'self'; frame-ancestors 'none'"

// Demo holds the values that make the examples run as they are. It is empty unless the data is the demo's.
type Demo struct {
	Token, Password, UserID, InviteeID string
}

// Handler serves the files under /playground/, and the page at any other path. The page's links suit / and /playground.
func Handler(demo Demo) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if name, isFile := strings.CutPrefix(r.URL.Path, "/playground/"); isFile {
			http.ServeFileFS(w, r, assets, "assets/"+name) //nolint:gosec // Embedded files, all public.
			return
		}
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.Header().Set("Content-Security-Policy", policy)
		_ = page.Execute(w, demo) // It fails only if the caller has left.
	})
}
