package graph_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// poisonHistory makes a user's first entry fail any statement that looks into it.
func poisonHistory(api *API, userID string) {
	api.SQL(`UPDATE user_history SET fields = '[{"field": "clubId", "before": "no id"}]' WHERE user_id = ? RETURNING 1`, userID)
}

func changesSince(c Client, after any) Answer {
	return c.GraphQL(`query($after: Cursor!) { result: changesSince(after: $after) { events { change { userId } } cursor hasMore } }`, Vars{"after": after})
}

func TestAClubsFeedLooksIntoNoEntryOfAnother(t *testing.T) {
	t.Parallel()
	api := Start(t)
	start := now(api.Client)
	api.Update(OtherAdmin, Vars{"remarks": "of another club"})
	poisonHistory(api, OtherAdmin)
	api.Update(Pilot, Vars{"clubId": OtherClub, "remarks": "moved away"})
	Equal(t, changesSince(api.As(ClubAdmin), start).Get("data.result.events.*.change.userId"), []string{Pilot})
}

func TestAQuietClubsCursorMovesThroughTheChangesOfOthers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin, cursor := api.As(ClubAdmin), now(api.Client)
	const each = 1500
	for i := range 40 {
		api.SQL(`INSERT INTO user_history (user_id, version, action, door, fields)
			SELECT ?, n, 'UPDATED', 'GRAPHQL', '[]' FROM generate_series(?, ?) AS n RETURNING 1`, OtherAdmin, 2+i*each, 1+(i+1)*each)
	}
	api.Update(Pilot, Vars{"remarks": "at last"})
	stream := clubAdmin.SSE(`subscription($after: Cursor) { userChanged(after: $after) { change { userId } } }`, Vars{"after": cursor})
	Equal(t, stream.Next().Get("data.userChanged.change.userId"), Pilot)

	first := changesSince(clubAdmin, cursor)
	Equal(t, []any{first.Get("data.result.events"), first.Get("data.result.hasMore")}, []any{[]any{}, true})
	second := changesSince(clubAdmin, first.Get("data.result.cursor"))
	Equal(t, []any{second.Get("data.result.events.*.change.userId"), second.Get("data.result.hasMore")}, []any{[]string{Pilot}, false})
}

func TestUndoReadsNoHistoryOfAUserOutOfSight(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"remarks": "later"})
	api.SQL(`UPDATE user_history SET fields = '"fails whoever looks into it"' WHERE user_id = ? AND version = 2 RETURNING 1`, Pilot)
	for _, stranger := range []string{OtherAdmin, api.NewUser("member", nil)} {
		Equal(t, undo(api.As(stranger), Pilot, 1).Outcome(), "NOT_FOUND changes.0")
	}
}

func TestOneAddressGetsTenMailsAnHourForLostPasswords(t *testing.T) {
	t.Parallel()
	api, _ := startWithMail(t)
	replicas := []Client{api.WithToken(""), Serve(t, api.DatabaseURL, StartMailServer(t, "smtp").Use).WithToken("")}
	for i := range 15 {
		api.NewUser(fmt.Sprint("relative", i), Vars{"notificationEmail": []string{"family@example.org", "Family@Example.org"}[i%2]})
	}
	askAll := func(names ...string) string {
		together(len(names), func(i int) string {
			return replicas[i%2].Act("requestPasswordReset", Vars{"nameOrEmail": names[i]}).Outcome()
		})
		return api.SQL("SELECT count(*) || ' to ' || count(DISTINCT user_id) FROM deliveries WHERE kind = 'RESET'")
	}
	Equal(t, askAll("family@example.org", "FAMILY@example.org", "family@example.org"), "10 to 10")
	Equal(t, askAll("relative0", "relative7", "relative14"), "10 to 10", "by name")
	Equal(t, askAll("pilot"), "11 to 11", "another address")
	api.SQL("UPDATE reset_requests SET times = ARRAY[now() - interval '61 minutes'] RETURNING 1")
	Equal(t, askAll("family@example.org"), "21 to 16", "those who were left out go first")
}

func TestTwoHalvesOfAListCannotDisableAClubTogether(t *testing.T) {
	t.Parallel()
	api := Start(t)
	members := listed("m", 8)
	ids := syncList(api.Client, members, "").Get("data.result.created.*.id").([]any)
	// The first list plans, and then waits to write one of its leavers. The second has every chance to pass it.
	holder := holdLock(api, Pilot)
	_, err := holder.ExecContext(t.Context(), "LOCK TABLE user_history IN SHARE MODE")
	Equal(t, err, nil)
	answers := make(chan string)
	for i, replica := range []*API{api, Serve(t, api.DatabaseURL)} {
		go func() { answers <- syncList(replica.Client, members[4*i:4*i+4], "leavers: DISABLE").Outcome() }()
	}
	Eventually(t, "both wait", func() bool {
		return api.SQL("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") == "2"
	})
	Equal(t, holder.Rollback(), nil)
	outcomes := <-answers + <-answers
	Equal(t, strings.Count(outcomes, "leavers"), 1, outcomes)
	Equal(t, api.SQL("SELECT count(*) FROM users WHERE account_state = 10"), strconv.Itoa(len(ids)/2))
}

func TestSubscribersOfLongTextsTakeTurnsAndMissNothing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const subscription = `subscription($after: Cursor) { userChanged(after: $after) { change { version } user { remarks } } }`
	start := now(api.Client)
	api.Update(Pilot, Vars{"remarks": strings.Repeat("a", 900_000)})
	var streams []*Stream
	for range 8 {
		streams = append(streams, api.SSE(subscription, Vars{"after": start}), api.WebSocket(subscription, Vars{"after": start}))
	}
	for version, next := range []string{strings.Repeat("b", 900_000), "short", "last"} {
		Equal(t, together(len(streams), func(i int) string {
			return fmt.Sprint(streams[i].Next().Get("data.userChanged.change.version"))
		}), map[string]int{strconv.Itoa(version + 2): len(streams)})
		api.Update(Pilot, Vars{"remarks": next})
	}
}

func TestEscapesDoNotMultiplyTheLimitOnAnAnswer(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"remarks": "<b>&"})
	Contains(t, api.GraphQL(`{ changes(first: 1) { nodes { fields { after } } } }`, nil).Body, `"<b>&"`)
	api.SQL("UPDATE users SET remarks = repeat(chr(1), 1000000) WHERE id = ? RETURNING 1", Admin)
	Equal(t, api.GraphQL(`{ viewer { a: remarks b: remarks c: remarks d: remarks e: remarks f: remarks } }`, nil).Outcome(), "LIMIT_EXCEEDED")
}

func TestALargeRequestCannotStayOpen(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const subscription = `subscription($after: Cursor) { userChanged(after: $after) { cursor } }`
	large := Vars{"after": now(api.Client), "unused": strings.Repeat(",", 10_000)}
	api.Update(Pilot, Vars{"remarks": "an event"})
	Equal(t, api.SSE(subscription, large).Next().Outcome(), "LIMIT_EXCEEDED")
	Equal(t, api.WebSocket(subscription, large).Next().Outcome(), "LIMIT_EXCEEDED")
	Equal(t, api.Do("GET", "/graphql", strings.Repeat(",", 10_000), "Upgrade", "websocket").Status, 413)
}
