// Package pagetest has a browser for the tests of the console's areas. It talks real HTTP to the service of package apitest.
package pagetest

import (
	"html"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// PilotSignsIn is the sign-in form, filled in for the demo's pilot.
var PilotSignsIn = url.Values{"userName": {"pilot"}, "password": {demo.Password}}

// Browser runs no script and follows no redirect. Its paths are under /console.
type Browser struct {
	Client
	Cookie string
}

// Open returns a browser in which the user is signed in, or nobody if the id is empty.
func Open(api *API, userID string) Browser {
	b := Browser{Client: NewClient(api.T, api.URL+"/console", "")}
	b.HTTP.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	if userID != "" {
		b.Cookie = "flsusers_session=" + api.As(userID).Token
	}
	return b
}

// Get opens a page. Headers are pairs of a name and a value.
func (b Browser) Get(path string, headers ...string) Answer {
	return b.Client.Get(path, append(headers, "Cookie", b.Cookie)...)
}

// Post sends a form.
func (b Browser) Post(path string, form url.Values, headers ...string) Answer {
	headers = append(headers, "Cookie", b.Cookie, "Content-Type", "application/x-www-form-urlencoded")
	return b.Do("POST", path, form.Encode(), headers...)
}

// Follow opens the page to which a redirect leads. It returns any other answer as it is.
func (b Browser) Follow(answer Answer) Answer {
	if answer.Status != http.StatusSeeOther {
		return answer
	}
	return b.Get(strings.TrimPrefix(answer.Header.Get("Location"), "/console"))
}

var companions = regexp.MustCompile(`name="((?:was|base)\.(\w+))" value="(\w+)"`)

// Edit returns a form that sends only these pairs of a name and a value, as begun on the page.
func Edit(page Answer, pairs ...string) url.Values {
	form := url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		form.Add(pair[0], pair[1])
	}
	for _, match := range companions.FindAllStringSubmatch(page.Body, -1) {
		if form.Has(match[2]) {
			form.Set(match[1], match[3])
		}
	}
	return form
}

var hiddenField = regexp.MustCompile(
	`<input type="hidden" name="([^"]+)" value="([^"]*)">|name="(confirmed|undo)" value="(\w+)"|name="(\w+)" value="([^"]*)" checked>`)

// HiddenIn is what a page sends of itself. Under a question, that is the answer yes.
func HiddenIn(page Answer) url.Values {
	form := url.Values{}
	for _, match := range hiddenField.FindAllStringSubmatch(page.Body, -1) {
		form.Add(match[1]+match[3]+match[5], html.UnescapeString(match[2]+match[4]+match[6]))
	}
	return form
}

// Words is a page's HTML, with apostrophes and the like as a reader sees them.
func Words(page Answer) string {
	return html.UnescapeString(page.Body)
}

// CookieOf returns "name=value" for a cookie that the answer sets, or else "".
func CookieOf(answer Answer, name string) string {
	for _, cookie := range answer.Header.Values("Set-Cookie") {
		if pair, _, _ := strings.Cut(cookie, ";"); strings.HasPrefix(pair, name+"=") {
			return pair
		}
	}
	return ""
}
