package console_test

import (
	"html"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestAWebhooksTroubleReachesThoseWhoCanMendIt(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, receiver := open(api, Admin), api.NewReceiver(Vars{})
	test := func() string {
		return html.UnescapeString(admin.follow(admin.post("/webhooks/"+receiver.ID+"/test", nil)).Body)
	}
	receiver.FailWith(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) })
	Contains(t, test(), "The test has failed. The receiver answered with the status 502.")
	Lacks(t, test(), "Failing")
	Lacks(t, admin.get("/users").Body, "does not work")

	api.Update(Pilot, Vars{"remarks": "waits"})
	Eventually(t, "the banner is shown", func() bool { return strings.Contains(admin.get("/users").Body, "1 webhook does not work.") })
	Contains(t, admin.get("/webhooks").Body, "Failing")
	Contains(t, admin.get("/webhooks", "Accept-Language", "fr").Body, "avec le statut 502")
	Lacks(t, open(api, ClubAdmin).get("/users").Body, "webhook")

	receiver.FailWith(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusGone) })
	Eventually(t, "the pause is shown", func() bool { return strings.Contains(admin.get("/webhooks").Body, "Paused") })
	Contains(t, admin.get("/webhooks").Body, "status 410", "A successful test starts the webhook again.", "Send a test")
	receiver.FailWith(nil)
	Contains(t, test(), "The receiver has taken the test.")
	Lacks(t, admin.get("/users").Body, "does not work")

	script := open(api, "")
	script.cookie = "flsusers_session=" + api.NewAPIToken(demo.Password, false).Token
	for _, b := range []browser{script, open(api, ClubAdmin)} {
		Equal(t, []int{b.get("/webhooks").Status, b.post("/webhooks", url.Values{"url": {receiver.URL}}).Status}, []int{403, 403})
	}
}

func TestSecurityShowsDevicesAndOffersATokenForMembersOnly(t *testing.T) {
	t.Parallel()
	api := Start(t)
	b := open(api, "")
	b.cookie = cookieOf(b.post("/sign-in", pilotSignsIn, "User-Agent", "Mozilla/5.0 (Android 14) Firefox/130.0"), "flsusers_session")
	Contains(t, b.get("/token").Body, `name="membersOnly" aria-describedby="membersOnly-note" checked`)
	b.post("/token", url.Values{"name": {"sync"}, "months": {"1"}, "membersOnly": {"on"}, "password": {demo.Password}})
	Contains(t, b.get("/users/"+Pilot+"/security", "Accept-Language", "de").Body, "Firefox auf Android", "Zuletzt benutzt", "Nur Mitglieder", "Keine Benutzung")
}
