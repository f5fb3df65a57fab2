package admin_test

import (
	"html"
	"net/http"
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestAWebhooksTroubleReachesThoseWhoCanMendIt(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, receiver := Open(api, Admin), api.NewReceiver(Vars{})
	test := func() string {
		return html.UnescapeString(admin.Follow(admin.Post("/webhooks/"+receiver.ID+"/test", nil)).Body)
	}
	receiver.FailWith(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) })
	Contains(t, test(), "The test has failed. The receiver answered with the status 502.")
	Lacks(t, test(), "Failing")
	Lacks(t, admin.Get("/users").Body, "does not work")

	api.Update(Pilot, Vars{"remarks": "waits"})
	Eventually(t, "the banner is shown", func() bool { return strings.Contains(admin.Get("/users").Body, "1 webhook does not work.") })
	Contains(t, admin.Get("/webhooks").Body, "Failing")
	Contains(t, admin.Get("/webhooks", "Accept-Language", "fr").Body, "avec le statut 502")
	Lacks(t, Open(api, ClubAdmin).Get("/users").Body, "webhook")

	receiver.FailWith(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusGone) })
	Eventually(t, "the pause is shown", func() bool { return strings.Contains(admin.Get("/webhooks").Body, "Paused") })
	Contains(t, admin.Get("/webhooks").Body, "status 410", "A successful test starts the webhook again.", "Send a test")
	receiver.FailWith(nil)
	Contains(t, test(), "The receiver has taken the test.")
	Lacks(t, admin.Get("/users").Body, "does not work")

	script := Open(api, "")
	script.Cookie = "flsusers_session=" + api.NewAPIToken(demo.Password, false).Token
	for _, b := range []Browser{script, Open(api, ClubAdmin)} {
		Equal(t, []int{b.Get("/webhooks").Status, b.Post("/webhooks", url.Values{"url": {receiver.URL}}).Status}, []int{403, 403})
	}
}
