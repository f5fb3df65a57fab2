package server_test

import (
	"fmt"
	"strings"
	"testing"

	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestOrigins(t *testing.T) {
	t.Parallel()
	const app = "https://app.example.org"
	closed := Start(t)
	open := Serve(t, closed.DatabaseURL, func(c *server.Config) { c.CORSOrigins = []string{"http://localhost:5173", "https://APP.example.org/"} })
	for _, c := range []struct {
		api             *API
		origin, allowed string
	}{{open, app, app}, {open, app + ".example.net", ""}, {open, "http://app.example.org", ""}, {open, "null", ""}, {closed, app, ""}} {
		for _, path := range []string{"/graphql", "/API/v1/users/" + Pilot, "/Token"} {
			preflight := c.api.WithToken("").Do("OPTIONS", path, "", "Origin", c.origin, "Access-Control-Request-Method", "PUT",
				"Access-Control-Request-Headers", "authorization,if-match,x-http-method-override")
			Equal(t, preflight.Header.Get("Access-Control-Allow-Origin"), c.allowed, c.origin, path)
			Equal(t, strings.Contains(preflight.Header.Get("Access-Control-Allow-Headers"), "if-match"), c.allowed != "")
			Equal(t, c.api.Get(path, "Origin", c.origin).Header.Get("Access-Control-Allow-Origin"), c.allowed, c.origin, path)
		}
		_, err := c.api.Dial("Origin", c.origin)
		Equal(t, err == nil, c.allowed != "", "WebSocket from", c.origin)
	}
	Contains(t, strings.ToLower(open.Get("/api/v1/users/my", "Origin", app).Header.Get("Access-Control-Expose-Headers")), "etag")
	_, err := closed.Dial("Origin", closed.URL)
	Equal(t, err, nil)

	for _, origin := range []string{"app.example.org", app + "/path", "https://*.example.org"} {
		_, err := server.New(closed.Store, server.Config{CORSOrigins: []string{origin}})
		Contains(t, fmt.Sprint(err), "is no origin")
	}
}

func TestEverythingIsServedWithAndWithoutThePathPrefix(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.PublicURL.Path = "/fls/users" })
	for _, prefix := range []string{"", "/fls/users"} {
		for _, path := range []string{"/", "/playground/playground.js", "/help", "/help/swagger-ui.css", "/api/v1/users/my", "/readyz"} {
			Equal(t, api.Get(prefix+path).Status, 200, prefix, path)
		}
		for _, path := range []string{"/graphql", "/playground", "/playground/"} {
			Contains(t, api.Get(prefix+path, "Accept", "text/html,*/*;q=0.8").Body, "flsusers playground")
		}
		Contains(t, api.Get(prefix+"/help").Body, "/fls/users/help/swagger-ui.css")
	}
	Contains(t, api.Get("/fls/users").Body, "flsusers playground")
	Equal(t, api.Get("/graphql").Status, 400)
}
