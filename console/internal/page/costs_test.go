package page_test

import (
	"crypto/rand"
	"net/url"
	"strconv"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func storedBytes(api *API) int {
	size, _ := strconv.Atoi(api.SQL("SELECT coalesce(sum(length(outcome)), 0) FROM submissions"))
	return size
}

func TestALongNextPageIsNotStoredAndComesWithTheRepeat(t *testing.T) {
	t.Parallel()
	api := Start(t)
	next := "/users?q=" + strings.Repeat("x", 8000)
	for path, want := range map[string]string{
		"/sign-in":      "/console" + next,
		"/sign-in/code": "/console/sign-in?ended=1&next=" + url.QueryEscape(next),
	} {
		form := url.Values{"once": {rand.Text()}, "next": {next}, "userName": {"pilot"}, "password": {demo.Password}}
		for range 2 {
			Equal(t, Open(api, "").Post(path, form).Header.Get("Location") == want, true, path)
		}
		form.Set("next", strings.Repeat(next, 100))
		refusal := Open(api, "").Post(path, form)
		Equal(t, refusal.Status, 400)
		Contains(t, refusal.Body, "too long for a browser")
	}
	Equal(t, api.SQL("SELECT count(*) FROM tokens WHERE user_id = ?", Pilot), "1", "the repeat has not signed in again")
	Equal(t, storedBytes(api) < 300, true, storedBytes(api))

	api.SQL("UPDATE submissions SET expires_at = now() RETURNING 1")
	Equal(t, api.Store.SweepVisits(t.Context()), nil)
	Equal(t, storedBytes(api), 0)
}

func TestAUserHasOneLongDraft(t *testing.T) {
	t.Parallel()
	api := Start(t)
	path, long := "/users/"+Pilot, strings.Repeat("x", 900_000)
	for range 2 {
		b := Open(api, Pilot)
		token := strings.TrimPrefix(b.Cookie, "flsusers_session=")
		form := Edit(b.Get(path), "friendlyName", long, "cancel", "")
		for spaces := range 3 {
			b.Cookie = `flsusers_session="` + strings.Repeat(" ", spaces) + token + `"`
			Equal(t, strings.Contains(b.Follow(b.Post(path, form)).Body, long), true, "it comes back")
		}
	}
	Equal(t, api.SQL("SELECT count(*) FROM submissions"), "3", "one for each session, and the user's")
	Equal(t, storedBytes(api) < 1<<20, true, storedBytes(api))
}

func TestAUserHasOneFormWaitingForTheCode(t *testing.T) {
	t.Parallel()
	api := Start(t)
	path, long := "/users/"+Pilot, strings.Repeat("x", 900_000)
	form := HiddenIn(Open(api, "").Post(path, Edit(Open(api, Pilot).Get(path), "friendlyName", long)))
	form.Set("password", demo.Password)
	factor := api.As(Pilot).TurnOnSecondFactor(demo.Password)
	b := Open(api, "")
	for _, spelling := range []string{"pilot", "PILOT", "pilot\u200b"} {
		form.Set("userName", spelling)
		b.Cookie = CookieOf(b.Post(path, form), "flsusers_first_step")
	}
	Equal(t, storedBytes(api) < 1<<20, true, storedBytes(api))

	signedIn := b.Post("/sign-in/code", url.Values{"code": {factor.NextCode()}})
	b.Cookie = CookieOf(signedIn, "flsusers_session")
	Equal(t, strings.Contains(b.Follow(signedIn).Body, long), true, "it comes back")
}
