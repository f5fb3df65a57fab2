package graph_test

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func summaries(events []Answer) (all []string) {
	for _, event := range events {
		all = append(all, fmt.Sprint(event.Get("type"), " ", event.Get("data.version")))
	}
	return all
}

func troubleOf(c Client, r *Receiver) string {
	for _, hook := range c.GraphQL(`{ webhooks { id trouble } }`, nil).Get("data.webhooks").([]any) {
		if hook.(Vars)["id"] == r.ID && hook.(Vars)["trouble"] != nil {
			return hook.(Vars)["trouble"].(string)
		}
	}
	return ""
}

func TestAWebhookGetsNamesAndNoValues(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"remarks": "before the webhook"})
	all, ofClub := api.NewReceiver(Vars{}), api.NewReceiver(Vars{"clubId": Club})
	api.Update(OtherAdmin, Vars{"remarks": "secret"})
	api.Update(Pilot, Vars{"remarks": "secret", "friendlyName": "secret"})
	api.Act("signOutEverywhere", Vars{"id": Pilot})
	events := all.Await(3)
	at := api.GraphQL(`query($id: UUID!) { user(id: $id) { history { nodes { at } } } }`, Vars{"id": Pilot}).Get("data.user.history.nodes.1.at")
	Equal(t, events[1].Get(""), Vars{
		"type": "user.updated", "timestamp": at,
		"data": Vars{"userId": Pilot, "clubId": Club, "version": 3, "fields": []string{"friendlyName", "remarks"}},
	})
	Equal(t, []any{events[2].Get("type"), events[2].Get("data.fields")}, []any{"user.signed_out", []any{}})
	Equal(t, events[1].Header.Values("Idempotency-Key"), nil)

	ofClub.Await(2)
	api.Update(Pilot, Vars{"clubId": OtherClub, "remarks": "moved"})
	Equal(t, ofClub.Await(3)[2].Get("data"), Vars{"userId": Pilot, "clubId": nil, "version": 5, "fields": []string{"clubId"}})

	Equal(t, api.Act("deleteWebhook", Vars{"id": ofClub.ID}, "webhook { club { name } }").Get("data.result.webhook.club.name"), "Demo Gliding Club")
	Equal(t, api.Act("deleteWebhook", Vars{"id": ofClub.ID}).Outcome(), "NOT_FOUND id")
	api.Act("deleteUser", Vars{"id": Sample})
	Equal(t, all.Await(5)[4].Get("type"), "user.deleted")
	Equal(t, summaries(ofClub.Taken()), []string{"user.updated 3", "user.signed_out 4", "user.updated 5"})
	Eventually(t, "the delivery is shown", func() bool {
		return api.GraphQL(`{ webhooks { lastDeliveredAt } }`, nil).Get("data.webhooks.0.lastDeliveredAt") != nil
	})
}

func TestAFailingReceiverLosesNothingAndHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	api := Start(t)
	Serve(t, api.DatabaseURL)
	failing, hanging, good := api.NewReceiver(Vars{}), api.NewReceiver(Vars{}), api.NewReceiver(Vars{})
	failing.FailWith(func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "the receiver's words", http.StatusTeapot) })
	hanging.FailWith(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	var want []string
	for version := 2; version <= 20; version++ {
		api.Update(Pilot, Vars{"remarks": fmt.Sprint(version)})
		want = append(want, fmt.Sprint("user.updated ", version))
	}
	Equal(t, summaries(good.Await(len(want))), want)
	Eventually(t, "the trouble is shown", func() bool { return troubleOf(api.Client, failing) == "The receiver answered with the status 418." })
	Equal(t, api.GraphQL(`{ service { webhooksInTrouble } }`, nil).Get("data.service.webhooksInTrouble") != 0.0, true)

	failing.FailWith(nil)
	Equal(t, summaries(failing.Await(len(want))), want)
	Equal(t, failing.Tries()[0].Header.Get("Webhook-Id"), failing.Taken()[0].Header.Get("Webhook-Id"))
	Eventually(t, "the trouble is gone", func() bool { return troubleOf(api.Client, failing) == "" })
	Lacks(t, api.Log.String(), "the receiver's words", "/hook", "whsec_")
}

func TestTheTestNamesWhatIsWrong(t *testing.T) {
	t.Parallel()
	api := Start(t)
	test := func(c Client, id string) any {
		return c.Act("testWebhook", Vars{"id": id}, "webhook { trouble }").Get("data.result.webhook.trouble")
	}
	receiver := api.NewReceiver(Vars{})
	receiver.FailWith(func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
	})
	Equal(t, test(api.Client, receiver.ID), "The receiver answered with a redirect (307), which is not followed.")
	receiver.FailWith(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	impatient := Serve(t, api.DatabaseURL, func(c *server.Config) { c.Timeout = 4 * time.Second })
	Eventually(t, "a test has run out of time", func() bool { return test(impatient.Client, receiver.ID) == "The receiver did not answer in time." })

	api.SQL("UPDATE webhooks SET due_at = 'infinity' RETURNING 1")
	api.Update(Pilot, Vars{"remarks": "waits for the back-off"})
	receiver.FailWith(nil)
	Equal(t, test(api.Client, receiver.ID), nil)
	Equal(t, summaries(receiver.Await(2)), []string{"webhook.test <nil>", "user.updated 2"})

	untrusted := httptest.NewUnstartedServer(nil)
	untrusted.Config.ErrorLog = log.New(io.Discard, "", 0)
	untrusted.StartTLS()
	defer untrusted.Close()
	rude := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer rude.Close()
	for url, want := range map[string]string{
		untrusted.URL: "The receiver's certificate is not valid.", rude.URL: "The receiver refused the connection, or broke it off.",
	} {
		Equal(t, test(api.Client, api.Act("createWebhook", Vars{"url": url}, "webhook { id }").Text("data.result.webhook.id")), want)
	}
}

func TestAWebhookPausesWithItsMakerAndCanBeTakenOver(t *testing.T) {
	t.Parallel()
	api := Start(t)
	maker := api.NewUser("maker", Vars{"roleIds": []string{SystemAdministrator}})
	paused, witness := api.As(maker).NewReceiver(Vars{}), api.NewReceiver(Vars{})
	api.Update(maker, Vars{"accountState": 10})
	witness.Await(1)
	api.Update(Pilot, Vars{"remarks": "meanwhile"})
	witness.Await(2)
	Equal(t, len(paused.Tries()), 0)
	Contains(t, troubleOf(api.Client, paused), "no longer an active system administrator")
	Equal(t, reasonsOf(api.Client, `testWebhook(id: "`+paused.ID+`")`), []string{"WEBHOOK_PAUSED"})

	paused.UseSecret(func() Answer { return api.Act("takeOverWebhook", Vars{"id": paused.ID}, "webhook { id } secret") })
	Equal(t, []any{paused.Await(2)[0].Get("data.userId"), troubleOf(api.Client, paused)}, []any{maker, ""})
}

func TestAWebhookHearsOfARestore(t *testing.T) {
	t.Parallel()
	api := Start(t)
	receiver := api.NewReceiver(Vars{})
	api.SQL("UPDATE history_origin SET identity = 'another cluster' RETURNING 1")
	Equal(t, receiver.Await(1)[0].Get("data"), Vars{})
	api.Update(Pilot, Vars{"remarks": "afterwards"})
	Equal(t, summaries(receiver.Await(2)), []string{"feed.reset <nil>", "user.updated 2"})
}

func TestOnlyASystemAdministratorsSignInManagesWebhooks(t *testing.T) {
	t.Parallel()
	api := Start(t)
	receiver := api.NewReceiver(Vars{})
	for _, c := range []Client{api.As(ClubAdmin), api.As(Pilot), api.NewAPIToken(demo.Password, false)} {
		Equal(t, c.GraphQL(`{ webhooks { url } }`, nil).Outcome(), "FORBIDDEN")
		Equal(t, c.Act("createWebhook", Vars{"url": receiver.URL}).Outcome(), "FORBIDDEN")
		for _, mutation := range []string{"testWebhook", "takeOverWebhook", "deleteWebhook"} {
			Equal(t, c.Act(mutation, Vars{"id": receiver.ID}).Outcome(), "FORBIDDEN", mutation)
		}
	}
	Equal(t, len(receiver.Tries()), 0)
	Equal(t, api.Act("createWebhook", Vars{"url": "no URL", "clubId": Nothing}).Outcome(), "INVALID url, NOT_FOUND clubId")
	Equal(t, api.Act("takeOverWebhook", Vars{"id": Nothing}, "secret").Get("data.result.secret"), nil)
	api.SQL(`INSERT INTO webhooks (id, url, secret, maker_id, cursor, due_at)
		SELECT gen_random_uuid(), url, secret, maker_id, cursor, 'infinity' FROM webhooks, generate_series(2, 100) RETURNING 1`)
	Equal(t, reasonsOf(api.Client, `createWebhook(url: "`+receiver.URL+`")`), []string{"TOO_MANY_WEBHOOKS"})
}
