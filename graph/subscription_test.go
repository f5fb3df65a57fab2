package graph_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/uptrace/bun"

	"flsusers/db/dbtest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

const subscription = `subscription($id: UUID, $after: Cursor) { userChanged(id: $id, after: $after) {
	cursor change { userId version action door } diff: change { fields { after } } user { remarks club { name } } } }`

var transports = map[string]func(Client, string, Vars) *Stream{"SSE": Client.SSE, "WebSocket": Client.WebSocket}

func now(c Client) any {
	return c.GraphQL(`{ changeCursor }`, nil).Get("data.changeCursor")
}

func expectChange(t *testing.T, stream *Stream, userID string, version int) {
	t.Helper()
	event := stream.Next()
	if got := fmt.Sprint(event.Get("data.userChanged.change.userId"), " ", event.Get("data.userChanged.change.version")); got != fmt.Sprint(userID, " ", version) {
		t.Fatalf("expected version %d of %s, got %s", version, userID, event.Body)
	}
}

func TestChangesReachAnotherReplica(t *testing.T) {
	t.Parallel()
	for name, subscribe := range transports {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			writer := Start(t)
			reader := Serve(t, writer.DatabaseURL)
			stream := subscribe(reader.Client, subscription, Vars{"after": now(writer.Client)})
			writer.Update(Pilot, Vars{"remarks": "by GraphQL"})
			event := stream.Next()
			Equal(t, event.Get("data.userChanged.change"), Vars{"userId": Pilot, "version": 2, "action": "UPDATED", "door": "GRAPHQL"})
			Equal(t, event.Get("data.userChanged.user"), Vars{"remarks": "by GraphQL", "club": Vars{"name": "Demo Gliding Club"}})
			Equal(t, event.Get("data.userChanged.diff.fields.*.after"), []string{"by GraphQL"})
			writer.Do("DELETE", "/api/v1/users/"+Pilot, "")
			Equal(t, stream.Next().Get("data.userChanged.change"), Vars{"userId": Pilot, "version": 3, "action": "DELETED", "door": "REST"})
		})
	}
}

func TestAnEventsUserHasTheListsOfAQuery(t *testing.T) {
	t.Parallel()
	const user = "{ sessions { id kind isCurrent } deliveries { kind state } roles { key } history { totalCount } }"
	for name, subscribe := range transports {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			api := Start(t)
			pilot := api.As(Pilot)
			Equal(t, api.Act("createPasswordLink", Vars{"id": Pilot}).Outcome(), "ok")
			stream := subscribe(pilot, `subscription($after: Cursor) { userChanged(after: $after) { user `+user+` } }`, Vars{"after": now(pilot)})
			api.Update(Pilot, Vars{"remarks": "changed"})
			event := stream.Next()
			Equal(t, event.Get("data.userChanged.user.sessions.*.isCurrent"), []bool{true}, event.Body)
			Equal(t, event.Get("data.userChanged.user"), pilot.GraphQL("{ viewer "+user+" }", nil).Get("data.viewer"))
		})
	}
}

func TestSubscribersGetOnlyWhatTheySee(t *testing.T) {
	t.Parallel()
	api := Start(t)
	own, club, one := api.As(Pilot).SSE(subscription, nil), api.As(ClubAdmin).SSE(subscription, nil), api.SSE(subscription, Vars{"id": Sample})
	for _, id := range []string{OtherAdmin, Sample, Pilot} {
		api.Update(id, Vars{"remarks": "changed"})
	}
	expectChange(t, own, Pilot, 2)
	expectChange(t, club, Sample, 2)
	expectChange(t, club, Pilot, 2)
	expectChange(t, one, Sample, 2)

	Equal(t, api.As(Pilot).SSE(subscription, Vars{"id": Sample}).Next().Outcome(), "NOT_FOUND")
	Equal(t, api.WithToken("").SSE(subscription, nil).Next().Outcome(), "UNAUTHENTICATED")
	Equal(t, api.SSE(subscription, Vars{"after": "junk"}).Next().Outcome(), "BAD_USER_INPUT")
	Equal(t, api.WebSocket(`subscription { nothing }`, nil).Next().Outcome(), "GRAPHQL_VALIDATION_FAILED")
	Equal(t, api.SSE(`subscription { a: userChanged { cursor } b: userChanged { cursor } }`, nil).Next().Outcome(), "GRAPHQL_VALIDATION_FAILED")
	Equal(t, api.SSE(`subscription { userChanged @skip(if: true) { cursor } }`, nil).Next().Outcome(), "BAD_REQUEST")
	_, err := api.WithToken("wrong").Dial()
	Equal(t, websocket.CloseStatus(err), 4403)
}

func TestSubscribersAreCutOff(t *testing.T) {
	t.Parallel()
	for name, subscribe := range transports {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			api := Start(t)
			pilot, start := api.As(Pilot), now(api.Client)
			streams := map[string]*Stream{
				"UNAUTHENTICATED": subscribe(pilot, subscription, Vars{"after": start}),
				"FORBIDDEN":       subscribe(api.As(ClubAdmin), subscription, Vars{"after": start}),
				"NOT_FOUND":       subscribe(api.As(ClubAdmin), subscription, Vars{"after": start, "id": Pilot}),
			}
			api.Update(Pilot, Vars{"remarks": "seen"})
			for _, stream := range streams {
				expectChange(t, stream, Pilot, 2)
			}
			pilot.GraphQL(`mutation { signOut { signedOut } }`, nil)
			api.Update(ClubAdmin, Vars{"roleIds": nil})
			api.Update(Pilot, Vars{"remarks": "unseen"})
			for want, stream := range streams {
				Equal(t, stream.Next().Outcome(), want)
				Equal(t, stream.Next().Status, 0)
			}
		})
	}
}

func TestOneUserCannotTakeAllSubscriptions(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	first := pilot.SSE(subscription, nil)
	for range 49 {
		pilot.SSE(subscription, nil)
	}
	Equal(t, pilot.SSE(subscription, nil).Next().Outcome(), "LIMIT_EXCEEDED")
	start := now(api.Client)
	api.Update(Pilot, Vars{"remarks": "x"})
	expectChange(t, api.SSE(subscription, Vars{"after": start}), Pilot, 2)
	first.Close()
	Eventually(t, "the place is free", func() bool { return pilot.SSE(subscription, Vars{"after": start}).Next().Outcome() == "ok" })
}

func TestAnIdleSubscriberEndsWithItsToken(t *testing.T) {
	t.Parallel()
	api := Start(t)
	stream := api.As(Pilot).SSE(subscription, nil)
	api.Update(Pilot, Vars{"remarks": "the last change"})
	expectChange(t, stream, Pilot, 2)
	api.SQL("UPDATE tokens SET expires_at = now() WHERE user_id = ? RETURNING 1", Pilot)
	Equal(t, stream.Next().Outcome(), "UNAUTHENTICATED")
}

// TestCommitsInAnyOrder reconnects after every event, while transactions of several rows each commit and roll back at random.
func TestCommitsInAnyOrder(t *testing.T) {
	t.Parallel()
	api := Start(t)
	writers := dbtest.Open(t, api.DatabaseURL)
	random := rand.New(rand.NewPCG(3, 4))
	var users []string
	for i := range 60 {
		users = append(users, api.NewUser(fmt.Sprint("user", i), nil))
	}
	type transaction struct {
		bun.Tx
		users []string
	}
	var open []transaction
	committed, cursor := map[any]bool{}, now(api.Client)
	for len(users) > 0 || len(open) > 0 || len(committed) > 0 {
		switch step := random.IntN(3); {
		case step == 0 && len(users) > 0 && len(open) < 6:
			tx, err := writers.BeginTx(t.Context(), nil)
			if err != nil {
				t.Fatal(err)
			}
			n := min(1+random.IntN(3), len(users))
			for _, id := range users[:n] {
				if _, err := tx.ExecContext(t.Context(), "INSERT INTO user_history (user_id, version, action, door, fields) VALUES (?, 2, 'UPDATED', 'REST', '[]')", id); err != nil {
					t.Fatal(err)
				}
			}
			open, users = append(open, transaction{tx, users[:n]}), users[n:]
		case step == 1 && len(open) > 0 && (len(open) > 3 || len(users) == 0):
			i := random.IntN(len(open))
			if random.IntN(5) == 0 {
				Equal(t, open[i].Rollback(), nil)
			} else {
				Equal(t, open[i].Commit(), nil)
				for _, id := range open[i].users {
					committed[id] = true
				}
			}
			open = slices.Delete(open, i, i+1)
		case step == 2 && len(committed) > 0:
			stream := api.SSE(subscription, Vars{"after": cursor})
			event := stream.Next()
			stream.Close()
			id := event.Get("data.userChanged.change.userId")
			if !committed[id] {
				t.Fatalf("this change is repeated or was never committed: %s", event.Body)
			}
			delete(committed, id)
			cursor = event.Get("data.userChanged.cursor")
		}
	}
	api.Update(Pilot, Vars{"remarks": "nothing else is left"})
	expectChange(t, api.SSE(subscription, Vars{"after": cursor}), Pilot, 2)
}

func TestASlowSubscriberHoldsUpNobodyAndMissesNothing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	cursor := now(api.Client)
	stream := api.SSE(subscription, Vars{"id": Sample})
	const writers, each = 8, 60
	Equal(t, together(writers, func(i int) string {
		for n := range each {
			api.Update(Sample, Vars{"remarks": fmt.Sprint(i, "/", n, strings.Repeat(" ", 20_000))})
		}
		return "done"
	}), map[string]int{"done": writers})
	for version := 2; version < 2+writers*each; version++ {
		event := stream.Next()
		if event.Status == 0 { // If the writers took long, the service has hung up, and a client resumes.
			stream = api.SSE(subscription, Vars{"id": Sample, "after": cursor})
			event = stream.Next()
		}
		if event.Get("data.userChanged.change.version") != float64(version) {
			t.Fatalf("expected version %d, got %.200s", version, event.Body)
		}
		cursor = event.Get("data.userChanged.cursor")
	}
}

func TestASubscriberSitsOutALostDatabase(t *testing.T) {
	t.Parallel()
	writer := Start(t)
	proxy := dbtest.NewProxy(t, writer.DatabaseURL)
	reader := Serve(t, proxy.URL)
	stream := reader.SSE(subscription, nil)
	proxy.Set(dbtest.Away)
	writer.Update(Pilot, Vars{"remarks": "while away"})
	Equal(t, viewer(reader.Client), "UNAVAILABLE")
	proxy.Set(dbtest.Passing)
	expectChange(t, stream, Pilot, 2)
}

func TestACursorFromBeforeARestoreIsRefused(t *testing.T) {
	t.Parallel()
	api := Start(t)
	cursor := now(api.Client)
	// A restore writes every row anew, and the history's transaction ids may then lie ahead.
	api.SQL("UPDATE installation SET demo = demo RETURNING 1")
	api.SQL("UPDATE user_history SET xid = (pg_current_xact_id()::text::bigint + 1)::text::xid8 RETURNING 1")
	Equal(t, api.SSE(subscription, Vars{"after": cursor}).Next().Outcome(), "CURSOR_EXPIRED")

	stream := api.SSE(subscription, nil)
	api.Update(Sample, Vars{"remarks": "one"})
	api.Update(Pilot, Vars{"remarks": "two"})
	expectChange(t, stream, Sample, 2)
	expectChange(t, stream, Pilot, 2)
}

func TestACursorFromBeforeARewriteOfTheHistoryIsRefused(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for i, rewrite := range []string{"ALTER TABLE user_history ALTER version TYPE integer USING version + 0", "VACUUM FULL"} {
		cursor := now(api.Client)
		api.Update(Pilot, Vars{"remarks": fmt.Sprint("before ", i)})
		_, err := api.Store.ExecContext(t.Context(), rewrite)
		Equal(t, err, nil)
		api.Update(Pilot, Vars{"remarks": fmt.Sprint("after ", i)})
		Equal(t, api.SSE(subscription, Vars{"after": cursor}).Next().Outcome(), "CURSOR_EXPIRED", rewrite)

		cursor = now(api.Client)
		api.Update(Sample, Vars{"remarks": rewrite})
		api.SQL("UPDATE user_history SET fields = '[]' RETURNING 1")
		expectChange(t, api.SSE(subscription, Vars{"after": cursor}), Sample, 2+i)
	}
}

func TestAStoppingReplicaAsksSocketsToReconnect(t *testing.T) {
	t.Parallel()
	api := Start(t)
	conn, err := api.Dial()
	if err != nil {
		t.Fatal(err)
	}
	api.Server.Close()
	_, _, err = conn.Read(t.Context())
	Equal(t, websocket.CloseStatus(err), websocket.StatusGoingAway)
}

func TestASubscriptionOpenedDuringAnOutageWaits(t *testing.T) {
	t.Parallel()
	writer := Start(t)
	proxy := dbtest.NewProxy(t, writer.DatabaseURL)
	reader, start := Serve(t, proxy.URL), now(writer.Client)
	proxy.Set(dbtest.Away)
	stream := reader.SSE(subscription, Vars{"after": start})
	stranger := reader.WithToken("wrong").SSE(subscription, Vars{"after": start})
	_, err := reader.Dial()
	Equal(t, websocket.CloseStatus(err), websocket.StatusTryAgainLater)
	writer.Update(Pilot, Vars{"remarks": "while away"})
	proxy.Set(dbtest.Passing)
	expectChange(t, stream, Pilot, 2)
	Equal(t, stranger.Next().Outcome(), "UNAUTHENTICATED")
}

func TestManySubscriptionsOpenAtOnce(t *testing.T) {
	t.Parallel()
	writer := Start(t)
	proxy := dbtest.NewProxy(t, writer.DatabaseURL)
	reader := Serve(t, proxy.URL, func(c *server.Config) { c.MaxOperations, c.Timeout = 10, time.Hour })
	start := now(writer.Client)
	writer.Update(Pilot, Vars{"remarks": "for all"})

	// The database is held back until all have arrived, so that they are all being opened at the same time.
	const many = 900
	proxy.Set(dbtest.Hanging)
	outcomes := make(chan string, many)
	for range many {
		go func() {
			stream := reader.SSE(subscription, Vars{"after": start})
			outcomes <- (<-stream.Events).Outcome()
		}()
	}
	subscribers := regexp.MustCompile(`(?m)^flsusers_subscribers (\d+)$`)
	awaitCount(t, "another subscriber arrives", many, func() int {
		waiting, _ := strconv.Atoi(subscribers.FindStringSubmatch(reader.Metrics())[1])
		return waiting + len(outcomes)
	})
	proxy.Set(dbtest.Passing)
	awaitCount(t, "another subscriber is answered", many, func() int { return len(outcomes) })

	counts := map[string]int{}
	for range many {
		counts[<-outcomes]++
	}
	Equal(t, counts, map[string]int{"ok": many})
}

// awaitCount waits for as long as the count keeps growing, so that a slow machine only makes it take longer.
func awaitCount(t *testing.T, step string, want int, count func() int) {
	t.Helper()
	for reached := count(); reached < want; reached = count() {
		Eventually(t, step, func() bool { return count() > reached })
	}
}

func TestAUserWhoLeavesTheClubIsAnnouncedWithoutTheNewOne(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const query = `subscription($id: UUID, $after: Cursor) { userChanged(id: $id, after: $after) {
		user { id } change { userId version fields { field before after } } } }`
	clubAdmin, start := api.As(ClubAdmin), now(api.Client)
	live, one := clubAdmin.SSE(query, nil), clubAdmin.SSE(query, Vars{"id": Pilot})
	arrivals := api.As(OtherAdmin).SSE(query, nil)
	api.Update(Pilot, Vars{"clubId": OtherClub, "remarks": "of the new club"})
	api.Update(Pilot, Vars{"remarks": "later"})
	api.Update(Sample, Vars{"remarks": "stays"})

	departure := Vars{"user": nil, "change": Vars{"userId": Pilot, "version": 2, "fields": []Vars{{"field": "clubId", "before": Club, "after": nil}}}}
	for _, stream := range []*Stream{live, clubAdmin.SSE(query, Vars{"after": start})} {
		Equal(t, stream.Next().Get("data.userChanged"), departure)
		expectChange(t, stream, Sample, 2)
	}
	Equal(t, one.Next().Get("data.userChanged"), departure)
	Equal(t, one.Next().Outcome(), "NOT_FOUND")
	Equal(t, arrivals.Next().Get("data.userChanged.user.id"), Pilot)
}

func TestAPromotedSubscriberSeesMoreAtOnce(t *testing.T) {
	t.Parallel()
	api := Start(t)
	stream := api.As(Pilot).SSE(subscription, nil)
	api.Update(Pilot, Vars{"roleIds": []string{ClubAdministrator}})
	api.Update(Sample, Vars{"remarks": "now in sight"})
	expectChange(t, stream, Pilot, 2)
	expectChange(t, stream, Sample, 2)
}

func TestCursorsOutliveAnEditOfTheHistory(t *testing.T) {
	t.Parallel()
	api := Start(t)
	before := now(api.Client)
	api.Update(Pilot, Vars{"remarks": "to be blanked"})
	after := now(api.Client)
	for range 2 {
		api.SQL("UPDATE user_history SET fields = '[]' RETURNING 1")
	}
	stream := api.SSE(subscription, Vars{"after": after})
	expectChange(t, api.SSE(subscription, Vars{"after": before}), Pilot, 2)
	api.Update(Sample, Vars{"remarks": "next"})
	expectChange(t, stream, Sample, 2)
}

func TestEachEventHasTheFieldsThatWereAskedFor(t *testing.T) {
	t.Parallel()
	api := Start(t)
	stream := api.SSE(`subscription { userChanged { user { history(first: 1) { edges { cursor node { version fields { field } } } } } } }`, nil)
	for i := range 30 {
		runtime.GC() // What is freed between events must not be mistaken for what takes its address.
		api.Update(Pilot, Vars{"remarks": fmt.Sprint(i)})
		Equal(t, stream.Next().Get("data.userChanged.user.history.edges.0.node.fields.0.field"), "remarks")
	}
}
