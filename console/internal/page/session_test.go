package page_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestTheSessionCountsOnlyOnTheConsole(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.PublicURL = &url.URL{Scheme: "https", Host: "fls.example.org", Path: "/fls"} })
	b := Open(api, "")
	Equal(t, b.Get("/users?q=a").Header.Get("Location"), "/fls/console/sign-in?next=%2Fusers%3Fq%3Da")
	set := b.Post("/sign-in", PilotSignsIn).Header.Get("Set-Cookie")
	Contains(t, set, "Path=/fls/console;", "HttpOnly", "Secure", "SameSite=Lax")
	b.Cookie, _, _ = strings.Cut(set, ";")
	own := b.Get("/users/" + Pilot)
	Equal(t, own.Status, 200)
	Contains(t, own.Header.Get("Content-Security-Policy"), "default-src 'none'", "frame-ancestors 'none'")
	Lacks(t, own.Body, `"/console`)

	anonymous := api.WithToken("")
	Equal(t, anonymous.Do("POST", "/graphql", `{"query":"{ viewer { id } }"}`, "Cookie", b.Cookie).Outcome(), "UNAUTHENTICATED")
	Equal(t, anonymous.Get("/api/v1/users/my", "Cookie", b.Cookie).Status, 401)
	Equal(t, api.Get("/console/users", "Cookie", b.Cookie).Status, 403, "a bearer token does not count here")

	Contains(t, b.Post("/sign-out", nil).Header.Get("Set-Cookie"), "Max-Age=0")
	Equal(t, b.Get("/users/"+Pilot).Status, 303)
}

func TestPostsFromOtherSitesAreRefused(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.CORSOrigins = []string{"*"} })
	admin, before := Open(api, Admin), api.Snapshot()
	for _, path := range []string{"/users/" + Pilot + "/delete", "/sign-in", "/sign-out", "/choose-password"} {
		Equal(t, admin.Post(path, PilotSignsIn, "Sec-Fetch-Site", "same-site").Status, 403, path)
		Equal(t, admin.Post(path, PilotSignsIn, "Origin", "https://evil.example").Status, 403, path)
	}
	Equal(t, admin.Post("/users/"+Pilot+"/delete", nil, "Origin", "null").Status, 403)
	for _, action := range []string{"delete", "disable", "sign-out"} {
		admin.Get("/users/" + Pilot + "/" + action)
	}
	Equal(t, api.Snapshot(), before)
}

func TestAVisitOverHTTPIsToldTheRightAddress(t *testing.T) {
	t.Parallel()
	b := Open(Start(t, func(c *server.Config) { c.PublicURL = &url.URL{Scheme: "https", Host: "fls.example.org", Path: "/fls"} }), "")
	refused := b.Post("/sign-in", PilotSignsIn, "Origin", "http://fls.example.org")
	Contains(t, refused.Body, "https://fls.example.org/fls/console/")
	Equal(t, refused.Header.Get("Set-Cookie"), "")
	Contains(t, b.Post("/sign-in", PilotSignsIn, "Origin", "https://fls.example.org").Header.Get("Set-Cookie"), "Secure")
	local := b.Post("/sign-in", PilotSignsIn, "Origin", strings.TrimSuffix(b.URL, "/console"))
	Equal(t, local.Status, 303)
	Lacks(t, local.Header.Get("Set-Cookie"), "Secure")
}

func TestThePublicHostIsComparedAsBrowsersWriteIt(t *testing.T) {
	t.Parallel()
	for host, origin := range map[string]string{
		"FLS.Club.test:8000": "http://fls.club.test:8000", "zürich.test": "http://xn--zrich-kva.test", "club.test:80": "http://club.test",
	} {
		api := Start(t, func(c *server.Config) { c.PublicURL = &url.URL{Scheme: "http", Host: host} })
		Equal(t, Open(api, "").Post("/sign-in", PilotSignsIn, "Origin", origin).Status, 303, host)
		_, err := api.Dial("Origin", origin)
		Equal(t, err, nil, host)
	}
}
