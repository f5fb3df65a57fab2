package admin_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

const tickedConfirmation = `name="confirmsAccount" aria-describedby="confirmsAccount-note" checked`

// withoutTick returns the form with a checkbox cleared, which a browser then leaves out.
func withoutTick(form url.Values, name string) url.Values {
	form.Del(name)
	return form
}

func settingsOf(api *API, name string) []any {
	apps := api.GraphQL("{ apps { name confirmsAccount needsProvedAddress backchannelLogoutUri homeUrl } }", nil)
	for _, found := range apps.Get("data.apps").([]any) {
		if app := found.(map[string]any); app["name"] == name {
			return []any{app["confirmsAccount"], app["needsProvedAddress"], app["backchannelLogoutUri"], app["homeUrl"]}
		}
	}
	return nil
}

func TestANewAppConfirmsTheAccountUnlessTheTickIsCleared(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	b := Open(api, Admin)
	empty := b.Get("/apps/new")
	Contains(t, empty.Body, tickedConfirmation, "org.example.app:/back")

	b.Post("/apps/new", Edit(empty, "name", "Wiki", "redirectUris", AppPage, "confirmsAccount", "on"))
	Equal(t, settingsOf(api, "Wiki"), []any{true, false, nil, nil})

	form := Edit(empty, "name", "Forum", "redirectUris", AppPage, "confirmsAccount", "on", "needsProvedAddress", "on",
		"backchannelLogoutUri", "https://forum.example.org/out", "homeUrl", "forum.example.org")
	refused := b.Post("/apps/new", withoutTick(form, "confirmsAccount"))
	Contains(t, refused.Body, `id="homeUrl-note" class="error"`, `value="https://forum.example.org/out"`, `needsProvedAddress-note" checked`)
	Lacks(t, refused.Body, tickedConfirmation)
	form.Set("homeUrl", " https://forum.example.org/ ")
	b.Post("/apps/new", form)
	Equal(t, settingsOf(api, "Forum"), []any{false, true, "https://forum.example.org/out", "https://forum.example.org/"})
}

func TestAStoredAppKeepsItsSettingsAndTheListPointsItOut(t *testing.T) {
	t.Parallel()
	api := Start(t)
	b, path := Open(api, Admin), "/apps/"+api.NewApp(Vars{"homeUrl": "https://wiki.example.org/"}).ID
	pointers := []string{">Does not ask<", "the next person can get into an app"}
	Contains(t, b.Get("/apps").Body, pointers...)
	Lacks(t, b.Get(path).Body, tickedConfirmation)
	b.Post(path, Edit(b.Get(path), "name", "Handbook"))
	Equal(t, settingsOf(api, "Handbook"), []any{false, false, nil, "https://wiki.example.org/"})

	b.Post(path, Edit(b.Get(path), "confirmsAccount", "on", "homeUrl", ""))
	Equal(t, settingsOf(api, "Handbook"), []any{true, false, nil, nil})
	Lacks(t, b.Get("/apps").Body, pointers...)
	withoutMail := b.Post(path, Edit(b.Get(path), "needsProvedAddress", "on"))
	Contains(t, withoutMail.Body, `id="needsProvedAddress-note" class="error"`)
}

func TestTheFormSaysTrulyWhichChangesSignEveryoneOut(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	app := api.NewApp(nil)
	b, path, tokens := Open(api, Admin), "/apps/"+app.ID, app.TokensFor(api.As(Pilot).Token)
	Contains(t, b.Get(path).Body, "any tick except “Confirm the account” signs everyone out")
	harmless := Edit(b.Get(path), "confirmsAccount", "on", "homeUrl", AppPage, "backchannelLogoutUri", api.URL+"/out")
	Equal(t, []int{b.Post(path, harmless).Status, app.UserInfo(tokens).Status}, []int{303, 200})
	b.Post(path, Edit(b.Get(path), "needsProvedAddress", "on"))
	Equal(t, app.UserInfo(tokens).Status, 401)
}

func TestAnAppsTroubleReachesThoseWhoCanMendIt(t *testing.T) {
	t.Parallel()
	const banner, meaning = "Our sign-out notices fail at 1 app.", "may still be signed in there"
	var isMended atomic.Bool
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if !isMended.Load() {
			w.WriteHeader(http.StatusBadGateway)
		}
	}))
	t.Cleanup(receiver.Close)
	api := Start(t)
	admin, app := Open(api, Admin), api.NewApp(Vars{"backchannelLogoutUri": receiver.URL})
	app.TokensFor(api.As(Pilot).Token)
	Lacks(t, admin.Get("/users").Body+admin.Get("/apps").Body+admin.Get("/apps/"+app.ID).Body, banner, meaning, "Failing")

	api.Act("signOutEverywhere", Vars{"id": Pilot})
	Eventually(t, "the banner is shown", func() bool { return strings.Contains(admin.Get("/users").Body, banner) })
	Contains(t, admin.Get("/apps").Body, "Failing", meaning, receiver.URL, "status 502")
	Lacks(t, admin.Get("/apps").Body, banner)
	Contains(t, admin.Get("/apps/"+app.ID).Body, meaning, "status 502", "Since:")
	Contains(t, admin.Get("/apps/"+app.ID, "Accept-Language", "fr").Body, "avec le statut 502")
	Lacks(t, Open(api, ClubAdmin).Get("/users").Body, banner)

	isMended.Store(true)
	Eventually(t, "the banner is gone", func() bool { return !strings.Contains(admin.Get("/users").Body, banner) })
	Lacks(t, admin.Get("/apps").Body, meaning)
}
