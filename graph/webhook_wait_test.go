package graph_test

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// answering takes the headers in pairs.
func answering(status int, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for pair := range slices.Chunk(headers, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		w.WriteHeader(status)
	}
}

func awaitAllInTrouble(api *API) {
	const untroubled = "SELECT count(*) FROM webhooks WHERE trouble IS NULL"
	Eventually(api.T, "all webhooks have failed", func() bool { return api.SQL(untroubled) == "0" })
}

func TestAWebhookWaitsAsLongAsItsReceiverAsks(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const noon, halfPast = "Sun, 03 May 2020 12:00:00 GMT", "Sun, 03 May 2020 12:30:00 GMT"
	cases := []struct {
		answer            http.HandlerFunc
		shortest, longest float64
	}{
		{answering(429, "Retry-After", "1000"), 1000, 1100},
		{answering(503, "Retry-After", "1000"), 1000, 1100},
		{answering(429, "Retry-After", halfPast, "Date", noon), 1800, 1980},
		{answering(429, "Retry-After", "7200"), 3600, 3600},
		{answering(429, "Retry-After", strings.Repeat("9", 30)), 3600, 3600},
		{answering(503, "Retry-After", "Fri, 31 Dec 9999 23:59:59 GMT", "Date", ""), 3600, 3600},
		// The rest get the longest back-off.
		{answering(429, "Retry-After", "0"), 240, 300},
		{answering(429, "Retry-After", "-1000"), 240, 300},
		{answering(429, "Retry-After", "soon"), 240, 300},
		{answering(429, "Retry-After", noon, "Date", halfPast), 240, 300},
		{answering(500, "Retry-After", "1000"), 240, 300},
	}
	var receivers []*Receiver
	for _, c := range cases {
		receiver := api.NewReceiver(Vars{})
		receiver.FailWith(c.answer)
		receivers = append(receivers, receiver)
	}
	api.SQL("UPDATE webhooks SET attempts = 20 RETURNING 1")
	api.Update(Pilot, Vars{"remarks": "waits"})
	awaitAllInTrouble(api)

	backOffs := map[float64]bool{}
	for i, c := range cases {
		stored := api.SQL("SELECT date_part('epoch', due_at - trouble_since)::text FROM webhooks WHERE id = ?", receivers[i].ID)
		wait, err := strconv.ParseFloat(stored, 64)
		if err != nil || wait < c.shortest || wait > c.longest {
			t.Errorf("case %d waits %s seconds, want %v to %v", i, stored, c.shortest, c.longest)
		}
		if c.longest == 300 {
			backOffs[wait] = true
		}
	}
	Equal(t, len(backOffs) > 1, true, "back-offs differ")
}

func TestAWebhookWhoseReceiverIsGoneWaitsForATest(t *testing.T) {
	t.Parallel()
	api := Start(t)
	gone := api.NewReceiver(Vars{})
	state := func() any {
		return api.GraphQL(`{ webhooks { isPaused awaitsTest trouble } }`, nil).Get("data.webhooks.0")
	}
	waiting := Vars{"isPaused": false, "awaitsTest": true, "trouble": "The receiver answered with the status 410."}
	gone.FailWith(answering(http.StatusGone))
	api.Update(Pilot, Vars{"remarks": "first"})
	awaitAllInTrouble(api)
	Equal(t, state(), waiting)

	gone.FailWith(answering(http.StatusBadGateway))
	api.Act("testWebhook", Vars{"id": gone.ID})
	gone.FailWith(nil)
	gone.UseSecret(func() Answer { return api.Act("takeOverWebhook", Vars{"id": gone.ID}, "webhook { id } secret") })
	witness := api.NewReceiver(Vars{})
	api.Update(Pilot, Vars{"remarks": "second"})
	witness.Await(1)
	Equal(t, []any{state(), summaries(gone.Tries())}, []any{waiting, []string{"user.updated 2", "webhook.test <nil>"}})

	api.Act("testWebhook", Vars{"id": gone.ID})
	Equal(t, summaries(gone.Await(3)), []string{"webhook.test <nil>", "user.updated 2", "user.updated 3"})
	Equal(t, state(), Vars{"isPaused": false, "awaitsTest": false, "trouble": nil})
}

func TestAFailedTestOnlyShowsItsResult(t *testing.T) {
	t.Parallel()
	api := Start(t)
	receiver := api.NewReceiver(Vars{})
	before := api.SQL("SELECT w::text FROM webhooks AS w")
	for _, status := range []int{500, 410, 429} {
		receiver.FailWith(answering(status, "Retry-After", "1000"))
		for range 2 { // A retry must not look like a success.
			tested := keyed(api.Client, strconv.Itoa(status)).Act("testWebhook", Vars{"id": receiver.ID}, "webhook { trouble }")
			Equal(t, tested.Get("data.result.webhook.trouble"), fmt.Sprintf("The receiver answered with the status %d.", status))
		}
	}
	Equal(t, api.SQL("SELECT w::text FROM webhooks AS w"), before)
	Equal(t, api.GraphQL(`{ service { webhooksInTrouble } }`, nil).Get("data.service.webhooksInTrouble"), 0)
}

// holdWebhooks has a backlog build up, as when the receivers are down, until the returned function is called.
func holdWebhooks(api *API) (release func()) {
	api.SQL("UPDATE webhooks SET due_at = now() + interval '1 day' RETURNING 1")
	return func() { api.SQL("UPDATE webhooks SET due_at = now() RETURNING 1") }
}

func TestAWebhookGetsABacklogOfManyBatches(t *testing.T) {
	t.Parallel()
	api := Start(t)
	receiver := api.NewReceiver(Vars{})
	release := holdWebhooks(api)
	// A batch ends at 200 changes, or earlier if their texts are long.
	inputs := make([]Vars, 410)
	for i := range inputs {
		inputs[i] = Vars{"userName": fmt.Sprint("student", i), "friendlyName": "Student", "notificationEmail": "student@example.org"}
	}
	const create = `mutation($inputs: [CreateUserInput!]!) { result: createUsers(inputs: $inputs) { userErrors { code } } }`
	Equal(t, api.GraphQL(create, Vars{"inputs": inputs}).Outcome(), "ok")
	want := slices.Repeat([]string{"user.created 1"}, len(inputs))
	for version := 2; version <= 5; version++ {
		api.Update(Pilot, Vars{"remarks": strings.Repeat(strconv.Itoa(version), 500_000)})
		want = append(want, fmt.Sprint("user.updated ", version))
	}
	release()

	receiver.Await(1)
	api.Act("deleteUser", Vars{"id": Sample})
	want = append(want, "user.deleted 2")
	Eventually(t, "the last change has arrived", func() bool { return slices.Contains(summaries(receiver.Taken()), "user.deleted 2") })
	arrived := firstArrivals(receiver)
	Equal(t, len(arrived), len(want))
	Equal(t, summaries(arrived), want)
}

// firstArrivals drops repeats, as a receiver does.
func firstArrivals(receiver *Receiver) (events []Answer) {
	isKnown := map[string]bool{}
	for _, event := range receiver.Taken() {
		if id := event.Header.Get("Webhook-Id"); !isKnown[id] {
			isKnown[id] = true
			events = append(events, event)
		}
	}
	return events
}

func TestABacklogGoesToTheClubThatTheUserIsInNow(t *testing.T) {
	t.Parallel()
	api := Start(t)
	oldClub, newClub := api.NewReceiver(Vars{"clubId": Club}), api.NewReceiver(Vars{"clubId": OtherClub})
	release := holdWebhooks(api)
	api.Update(Pilot, Vars{"remarks": "in the old club"})
	api.Update(Pilot, Vars{"clubId": OtherClub})
	release()
	Equal(t, oldClub.Await(1)[0].Get("data"), Vars{"userId": Pilot, "clubId": nil, "version": 3, "fields": []string{"clubId"}})
	Equal(t, summaries(newClub.Await(2)), []string{"user.updated 2", "user.updated 3"})
}
