package page_test

import (
	"net/url"
	"strings"
	"sync"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestAFormThatReachesTwoReplicasIsCarriedOutOnce(t *testing.T) {
	t.Parallel()
	api := Start(t)
	first := Open(api, Admin)
	second := Open(Serve(t, api.DatabaseURL), "")
	second.Cookie = first.Cookie
	form := url.Values{"once": {"a page"}, "friendlyName": {"A"}, "userName": {"anna"}, "notificationEmail": {"a@example.org"}, "clubId": {Club}}
	locations := make([]string, 8)
	var clicks sync.WaitGroup
	for i := range locations {
		clicks.Go(func() { locations[i] = []Browser{first, second}[i%2].Post("/users/new", form).Header.Get("Location") })
	}
	clicks.Wait()
	for _, location := range locations {
		Equal(t, location, "/console/users/"+api.SQL("SELECT id FROM users WHERE user_name = 'anna'")+"?done=created")
	}

	// A page that the browser has kept is no repeat once another form has come between.
	for _, action := range []string{"disable", "enable", "disable"} {
		first.Post("/users/"+Pilot+"/"+action, url.Values{"once": {"page of " + action}})
	}
	Equal(t, api.User(Pilot)["accountState"], 10)
}

func TestAnEndedSessionCarriesNoPasswordIntoAPage(t *testing.T) {
	t.Parallel()
	asked := Open(Start(t), "").Post("/password", url.Values{"oldPassword": {"zyxwvu1"}, "newPassword": {"zyxwvu2"}, "repeated": {"zyxwvu2"}})
	Contains(t, asked.Body, "Your session has ended")
	Lacks(t, asked.Body, "zyxwvu")
}

func TestWhatWasTypedComesBackBehindARedirectAndIsNotStoredPlain(t *testing.T) {
	t.Parallel()
	api := Start(t)
	path := "/users/" + Pilot
	b := Open(api, "")
	form := HiddenIn(b.Post(path+"/disable", Edit(Open(api, Admin).Get(path), "remarks", "Zyxwvu typed late")))
	form.Set("userName", "admin")
	form.Set("password", "demo-password")
	signedIn := b.Post(path+"/disable", form)
	Equal(t, signedIn.Status, 303, "a browser would send a POST again from its history, with the password")
	b.Cookie, _, _ = strings.Cut(signedIn.Header.Get("Set-Cookie"), ";")
	next := func(from Answer) string { return strings.TrimPrefix(from.Header.Get("Location"), "/console") }
	returned := next(b.Get(next(signedIn)))
	for range 2 {
		Contains(t, b.Get(returned).Body, "Zyxwvu typed late", "Nothing has been saved yet.")
	}
	Lacks(t, Open(api, Admin).Get(returned).Body+api.SQL("SELECT string_agg(encode(outcome, 'escape'), '') FROM submissions"), "Zyxwvu")
	Equal(t, api.User(Pilot)["accountState"], 1)
}

func TestAnOldPageDoesNotMakeTheSessionForgetItsLastForm(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := Open(api, Admin), "/users/"+Pilot
	admin.Post(path+"/link", url.Values{"once": {"same"}})
	admin.Get(path + "?typed=stale")
	admin.Post(path+"/link", url.Values{"once": {"same"}})
	Equal(t, api.SQL("SELECT count(*) FROM codes"), "1")
}
