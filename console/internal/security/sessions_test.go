package security_test

import (
	"net/url"
	"regexp"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

var pilotsSecurity = "/users/" + Pilot + "/security"

const (
	onAPhone  = "Mozilla/5.0 (Android 14) Firefox/130.0"
	onALaptop = "Mozilla/5.0 (Windows NT 10.0) Firefox/130.0"
)

// device is a browser of the pilot's that has signed in at an app.
type device struct {
	Browser
	token     string
	app       App
	appTokens Answer
}

func newDevice(api *API, userAgent string, app App) device {
	b := Open(api, "")
	b.Cookie = CookieOf(b.Post("/sign-in", PilotSignsIn, "User-Agent", userAgent), "flsusers_session")
	token := strings.TrimPrefix(b.Cookie, "flsusers_session=")
	return device{b, token, app, app.TokensFor(token)}
}

// access tells whether the device is signed in at its app, and whether it could sign in there again without a password.
func (d device) access() []bool {
	return []bool{d.app.UserInfo(d.appTokens).Status == 200, d.app.Authorize(d.token).Has("code")}
}

var (
	isIn, isOut = []bool{true, true}, []bool{false, false}
	endButton   = regexp.MustCompile(`name="session" value="([^"]+)"`)
)

// aboveTheEvents leaves out the security events, which also name devices and apps that are gone.
func aboveTheEvents(security Answer) string {
	sessions, _, _ := strings.Cut(security.Body, "Recent security events")
	return sessions
}

// entryWith returns the one entry of the list that has these words.
func entryWith(t *testing.T, security Answer, words string) string {
	t.Helper()
	var found []string
	for _, rest := range strings.Split(aboveTheEvents(security), "<li>")[1:] {
		if entry, _, _ := strings.Cut(rest, "</li>"); strings.Contains(entry, words) {
			found = append(found, entry)
		}
	}
	if len(found) != 1 {
		t.Fatalf("%d entries have %q: %s", len(found), words, found)
	}
	return found[0]
}

// ending returns the form that an entry's only button sends.
func ending(t *testing.T, entry string) url.Values {
	t.Helper()
	buttons := endButton.FindAllStringSubmatch(entry, -1)
	if len(buttons) != 1 {
		t.Fatalf("the entry has %d buttons: %s", len(buttons), entry)
	}
	return url.Values{"session": {buttons[0][1]}, "once": {"the page's"}}
}

func TestOneButtonEndsADeviceWithItsApps(t *testing.T) {
	t.Parallel()
	for _, viewer := range []string{Pilot, ClubAdmin} {
		api := Start(t)
		wiki, logbook := api.NewApp(nil), api.NewApp(Vars{"name": "<Logbook>"})
		phone, laptop := newDevice(api, onAPhone, wiki), newDevice(api, onALaptop, wiki)
		wiki.TokensFor(phone.token)
		offline := logbook.Redeem(logbook.Authorize(phone.token, "scope", "openid offline_access").Get("code"))
		b := Open(api, viewer)
		entry := entryWith(t, b.Get(pilotsSecurity), "Android")
		Equal(t, []int{strings.Count(entry, "Signed in at Wiki"), strings.Count(entry, "Signed in at &lt;Logbook&gt;")}, []int{1, 1})

		Contains(t, b.Follow(b.Post(pilotsSecurity, ending(t, entry))).Body, "The session has ended.", "Windows")
		Lacks(t, aboveTheEvents(b.Get(pilotsSecurity)), "Android", "Logbook")
		Equal(t, []any{phone.access(), laptop.access(), logbook.Refresh(offline).Status}, []any{isOut, isIn, 400}, viewer)
	}
}

func TestADeviceWhoseOwnSessionHasRunOutCanBeEnded(t *testing.T) {
	t.Parallel()
	api := Start(t)
	phone, b := newDevice(api, onAPhone, api.NewApp(nil)), Open(api, Pilot)
	forum := api.NewApp(Vars{"name": "Forum"})
	atForum := forum.TokensFor(phone.token)
	api.SQL("UPDATE tokens SET expires_at = now() WHERE hash = sha256(?::bytea) RETURNING 1", phone.token)
	entry := entryWith(t, b.Get(pilotsSecurity), "Android")
	Contains(t, entry, "Signed in at apps", "Wiki", "Forum")
	Equal(t, phone.access(), []bool{true, false})
	b.Post(pilotsSecurity, ending(t, entry))
	Equal(t, []any{phone.access(), forum.UserInfo(atForum).Status}, []any{isOut, 401})
}

func TestEndingThisBrowserLeadsToTheSignIn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil) // "Sign out" alone would leave a sign-in at this app.
	phone, laptop := newDevice(api, onAPhone, wiki), newDevice(api, onALaptop, wiki)
	form := ending(t, entryWith(t, laptop.Get(pilotsSecurity), "This browser"))
	first, second := laptop.Post(pilotsSecurity, form), laptop.Post(pilotsSecurity, form)
	Equal(t, CookieOf(first, "flsusers_session"), "flsusers_session=")
	for _, click := range []Answer{first, second} {
		Equal(t, click.Header.Get("Location"), "/console/sign-in?done=signed-out")
	}
	Equal(t, []any{laptop.access(), phone.access()}, []any{isOut, isIn})
}

func TestASignInThatThePreviousReleaseStoresBelongsToItsDevice(t *testing.T) {
	t.Parallel()
	api := Start(t)
	phone, b := newDevice(api, onAPhone, api.NewApp(nil)), Open(api, Pilot)
	api.SQL("UPDATE app_sign_ins SET session_id = NULL, session_hash = NULL RETURNING 1")
	b.Post(pilotsSecurity, ending(t, entryWith(t, b.Get(pilotsSecurity), "Android")))
	Equal(t, phone.access(), isOut)
}

func TestAFormOfThePreviousReleaseThatNamesAnAppsSignInEndsItsDevice(t *testing.T) {
	t.Parallel()
	api := Start(t)
	phone, b := newDevice(api, onAPhone, api.NewApp(nil)), Open(api, Pilot)
	form := url.Values{"session": {api.SQL("SELECT id FROM app_sign_ins")}}
	for range 2 {
		Contains(t, b.Follow(b.Post(pilotsSecurity, form)).Body, "The session has ended.")
	}
	Equal(t, phone.access(), isOut)
	Equal(t, b.Post(pilotsSecurity, nil).Status, 400)
}
