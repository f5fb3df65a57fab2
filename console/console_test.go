package console_test

import (
	"encoding/csv"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

// browser runs no script and follows no redirect.
type browser struct {
	Client
	cookie string
}

func open(api *API, userID string) browser {
	b := browser{Client: NewClient(api.T, api.URL+"/console", "")}
	b.HTTP.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	if userID != "" {
		b.cookie = "flsusers_session=" + api.As(userID).Token
	}
	return b
}

func (b browser) get(path string, headers ...string) Answer {
	return b.Get(path, append(headers, "Cookie", b.cookie)...)
}

func (b browser) post(path string, form url.Values, headers ...string) Answer {
	return b.Do("POST", path, form.Encode(), append(headers, "Cookie", b.cookie, "Content-Type", "application/x-www-form-urlencoded")...)
}

var fingerprints = regexp.MustCompile(`name="(was\.\w+)" value="(\w+)"`)

// edit returns a form that sends only these fields, as begun on the page.
func edit(page Answer, pairs ...string) url.Values {
	form := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		form.Add(pairs[i], pairs[i+1])
	}
	for _, match := range fingerprints.FindAllStringSubmatch(page.Body, -1) {
		if form.Has(strings.TrimPrefix(match[1], "was.")) {
			form.Set(match[1], match[2])
		}
	}
	return form
}

var pilotSignsIn = url.Values{"userName": {"pilot"}, "password": {"demo-password"}}

func TestTheSessionCountsOnlyOnTheConsole(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.PublicURL = &url.URL{Scheme: "https", Host: "fls.example.org", Path: "/fls"} })
	b := open(api, "")
	Equal(t, b.get("/users?q=a").Header.Get("Location"), "/fls/console/sign-in?next=%2Fusers%3Fq%3Da")
	set := b.post("/sign-in", pilotSignsIn).Header.Get("Set-Cookie")
	Contains(t, set, "Path=/fls/console;", "HttpOnly", "Secure", "SameSite=Lax")
	b.cookie, _, _ = strings.Cut(set, ";")
	own := b.get("/users/" + Pilot)
	Equal(t, own.Status, 200)
	Contains(t, own.Header.Get("Content-Security-Policy"), "default-src 'none'", "frame-ancestors 'none'")
	Lacks(t, own.Body, `"/console`)

	anonymous := api.WithToken("")
	Equal(t, anonymous.Do("POST", "/graphql", `{"query":"{ viewer { id } }"}`, "Cookie", b.cookie).Outcome(), "UNAUTHENTICATED")
	Equal(t, anonymous.Get("/api/v1/users/my", "Cookie", b.cookie).Status, 401)
	Equal(t, api.Get("/console/users", "Cookie", b.cookie).Status, 403, "a bearer token does not count here")

	Contains(t, b.post("/sign-out", nil).Header.Get("Set-Cookie"), "Max-Age=0")
	Equal(t, b.get("/users/"+Pilot).Status, 303)
}

func TestRedirectsStayUnderTheConsole(t *testing.T) {
	t.Parallel()
	b := open(Start(t), "")
	for next, want := range map[string]string{
		"/users?q=a+b": "/console/users?q=a+b", "": "/console/", "https://evil.example": "/console/", "//evil.example": "/console/",
		"/../..//evil.example": "/console/evil.example", "/%2e%2e/graphql": "/console/graphql", `/..\..\\evil.example`: "/console/..%5C..%5C%5Cevil.example",
		"/a\r\nSet-Cookie: x": "/console/",
	} {
		Equal(t, b.post("/sign-in", url.Values{"userName": {"pilot"}, "password": {"demo-password"}, "next": {next}}).Header.Get("Location"), want, next)
	}
}

func TestPostsFromOtherSitesAreRefused(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.CORSOrigins = []string{"*"} })
	admin, before := open(api, Admin), api.Snapshot()
	for _, path := range []string{"/users/" + Pilot + "/delete", "/sign-in", "/sign-out", "/choose-password"} {
		Equal(t, admin.post(path, pilotSignsIn, "Sec-Fetch-Site", "same-site").Status, 403, path)
		Equal(t, admin.post(path, pilotSignsIn, "Origin", "https://evil.example").Status, 403, path)
	}
	Equal(t, admin.post("/users/"+Pilot+"/delete", nil, "Origin", "null").Status, 403)
	for _, action := range []string{"delete", "disable", "sign-out"} {
		admin.get("/users/" + Pilot + "/" + action)
	}
	Equal(t, api.Snapshot(), before)
}

func TestALinkIsUsedUpOnlyByAGoodPassword(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	b, id := open(api, ""), api.NewUser("anna", Vars{"emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": id})
	invitation := mail.Next()
	opened := b.get(strings.TrimPrefix(invitation.Link, b.URL))
	Equal(t, []any{opened.Status, opened.Header.Get("Referrer-Policy"), opened.Header.Get("Cache-Control")}, []any{200, "no-referrer", "no-store"})
	choose := func(password, repeated string) Answer {
		return b.post("/choose-password", url.Values{"userid": {id}, "code": {invitation.Code}, "userName": {"anna"}, "newPassword": {password}, "repeated": {repeated}},
			"Origin", "null")
	}
	Contains(t, choose("short", "short").Body, "at least 8 characters", invitation.Code)
	Contains(t, choose("long enough", "another one").Body, "The two passwords differ.")
	Contains(t, opened.Body, "Demo Gliding Club", `value="anna" autocomplete="username"`)
	for range 2 {
		Equal(t, choose("long enough", "long enough").Header.Get("Location"), "/console/sign-in?done=chosen&name=anna")
	}
	Contains(t, b.get("/sign-in?done=chosen&name=anna").Body, `value="anna"`)
	Contains(t, choose("another one", "another one").Body, "This link does not work")
	Contains(t, b.get(strings.TrimPrefix(invitation.Link, b.URL)).Body, "This link does not work")
	Equal(t, api.SignIn("anna", "long enough").Outcome(), "ok")

	api.Update(id, Vars{"emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": id})
	confirmation := mail.Next()
	Equal(t, b.get(strings.TrimPrefix(confirmation.Link, b.URL)).Status, 200)
	Equal(t, b.post("/confirm", url.Values{"userid": {id}, "code": {confirmation.Code}, "userName": {"anna"}}).Header.Get("Location"),
		"/console/sign-in?done=confirmed&name=anna")
	Equal(t, b.get("/mailbox").Status, 404)
	Lacks(t, api.Log.String(), invitation.Code, confirmation.Code)
}

func TestAFormSendsOnlyWhatChanged(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := open(api, Admin), "/users/"+Sample
	api.Update(Sample, Vars{"friendlyName": "two\nlines", "remarks": "a\nb", "roleIds": []string{SecondRole, FirstRole}})
	page := admin.get(path)
	api.Update(Sample, Vars{"notificationEmail": "theirs", "userName": "same on both sides"})
	saved := admin.post(path, edit(page, "friendlyName", "twolines", "remarks", "a\r\nb", "notificationEmail", "sample string 4",
		"userName", "same on both sides", "accountState", "7", "roleIds", FirstRole, "roleIds", SecondRole, "roleIds", ClubAdministrator))
	Equal(t, saved.Header.Get("Location"), "/console"+path+"?done=saved")
	Equal(t, api.GraphQL(`{ changes(first: 1) { nodes { fields { field after } } } }`, nil).Get("data.changes.nodes.0.fields"),
		[]Vars{{"field": "roleIds", "after": []string{SecondRole, FirstRole, ClubAdministrator}}})

	refused := admin.post(path, edit(admin.get(path), "personId", "junk", "remarks", "kept typing"))
	Equal(t, refused.Status, 422)
	Contains(t, refused.Body, "An id looks like", "kept typing")

	pilot, before := open(api, Pilot), api.Snapshot()
	pilot.post("/users/"+Pilot, edit(admin.get("/users/"+Pilot), "remarks", "forged", "roleIds", SystemAdministrator))
	Equal(t, pilot.post("/users/"+Admin+"/disable", nil).Status, 404)
	Equal(t, pilot.post("/users/"+Pilot+"/delete", nil).Status, 422)
	Equal(t, api.Snapshot(), before)
}

func TestTheListAsCSV(t *testing.T) {
	t.Parallel()
	api := Start(t)
	names := []string{"=1+1", "+1", "-1", "@SUM(A1)", " \t=1", "a;=1", "a,\"=1", "a\n=1", "Jürg \"Ö\" Müller-Lüd"}
	for i := range 510 {
		api.NewUser(fmt.Sprintf("listed%03d", i), Vars{"friendlyName": names[i%len(names)]})
	}
	for language, separator := range map[string]rune{"en": ',', "de-CH, en;q=0.5": ';'} {
		file := open(api, ClubAdmin).get("/users.csv?q=listed&sort=user&page=3", "Accept-Language", language)
		text, hasMark := strings.CutPrefix(file.Body, "\uFEFF")
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma = separator
		rows, err := reader.ReadAll()
		Equal(t, []any{hasMark, err, len(rows), rows[510][1]}, []any{true, nil, 511, "listed509"})
		for i, want := range []string{"'=1+1", "'+1", "'-1", "'@SUM(A1)", "' \t=1", "a;'=1", "a,'\"=1", "a\n'=1", names[8]} {
			Equal(t, rows[i+1][0], want)
		}
	}
}

func TestAnEmptyDatabaseShowsHowToStart(t *testing.T) {
	t.Parallel()
	url := dbtest.Empty(t)
	_, err := dbtest.Open(t, url).Migrate(t.Context())
	Equal(t, err, nil)
	Contains(t, html.UnescapeString(Serve(t, url).Get("/console").Body), `flsusers admin create --club "My Club"`)
}
