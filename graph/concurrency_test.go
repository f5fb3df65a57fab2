package graph_test

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// together runs n functions at once and counts their outcomes.
func together(n int, run func(i int) string) map[string]int {
	var group sync.WaitGroup
	outcomes := make([]string, n)
	for i := range n {
		group.Go(func() { outcomes[i] = run(i) })
	}
	group.Wait()
	counts := map[string]int{}
	for _, outcome := range outcomes {
		counts[outcome]++
	}
	return counts
}

func TestOneOfManyWritersWithOneVersionWins(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for version := 1; version <= 5; version++ {
		Equal(t, together(32, func(i int) string {
			return api.Update(Sample, Vars{"remarks": fmt.Sprint(version, "/", i)}, "expectedVersion: ", version).Outcome()
		}), map[string]int{"ok": 1, "CONFLICT expectedVersion": 31})
	}
	Equal(t, api.SQL("SELECT count(*) FROM user_history WHERE user_id = ?", Sample), "6")
}

func TestWritersOfDifferentFieldsAllKeepTheirs(t *testing.T) {
	t.Parallel()
	first := Start(t)
	replicas := []*API{first, Serve(t, first.DatabaseURL)}
	fields := []string{"friendlyName", "notificationEmail", "remarks", "userName", "accountState", "languageId"}
	value := func(field, round int) any {
		if field < 4 {
			return fmt.Sprint("value ", round)
		}
		return 100 + round
	}
	const rounds = 15
	Equal(t, together(len(fields), func(i int) string {
		for round := range rounds {
			if outcome := replicas[i%2].Update(Sample, Vars{fields[i]: value(i, round)}).Outcome(); outcome != "ok" {
				return outcome
			}
		}
		return "ok"
	}), map[string]int{"ok": len(fields)})

	user := first.User(Sample)
	for i, field := range fields {
		Equal(t, user[field], value(i, rounds-1))
	}
	answer := first.GraphQL(`query($id: UUID!) { user(id: $id) { version history(first: 500) { nodes { version fields { field before after } } } } }`,
		Vars{"id": Sample})
	Equal(t, answer.Get("data.user.version"), 1+len(fields)*rounds)
	replayed := Vars{}
	entries := answer.Get("data.user.history.nodes").([]any)
	slices.Reverse(entries)
	for i, entry := range entries {
		Equal(t, entry.(Vars)["version"], i+1)
		for _, change := range entry.(Vars)["fields"].([]any) {
			change := change.(Vars)
			Equal(t, change["before"], replayed[change["field"].(string)])
			replayed[change["field"].(string)] = change["after"]
		}
	}
	Equal(t, replayed, user)
}

func TestOneOfTheLastTwoAdministratorsRemains(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ids := []string{Admin, api.NewUser("second", Vars{"roleIds": []string{SystemAdministrator}})}
	clients := []Client{api.As(ids[0]), api.As(ids[1])}
	for round := range 40 {
		input := []Vars{{"roleIds": nil}, {"accountState": 10}}[round%2]
		outcomes := together(2, func(i int) string { return clients[i].Update(ids[(i+round/2)%2], input).Outcome() })
		Equal(t, outcomes["ok"], 1, outcomes)
		Equal(t, outcomes["INTERNAL_SERVER_ERROR"]+outcomes["UNAVAILABLE"], 0)
		Equal(t, api.SQL("SELECT count(*) FROM active_system_administrators"), "1")
		api.SQL("UPDATE users SET role_ids = ARRAY[?::uuid], account_state = 1 WHERE id IN (?, ?) RETURNING 1", SystemAdministrator, ids[0], ids[1])
	}
	outcomes := together(2, func(i int) string { return deleteUser(clients[i], ids[1-i]) })
	Equal(t, outcomes["ok"], 1, outcomes)
	Equal(t, api.SQL("SELECT count(*) FROM active_system_administrators"), "1")
}

func TestOneOfManyGetsAName(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var ids []string
	for i := range 8 {
		ids = append(ids, api.NewUser(fmt.Sprint("user", i), nil))
	}
	Equal(t, together(16, func(i int) string {
		if i < len(ids) {
			return api.Update(ids[i], Vars{"userName": "Wanted"}).Outcome()
		}
		return createUser(api.Client, Vars{"userName": "wanted", "friendlyName": "w", "notificationEmail": "w"}).Outcome()
	}), map[string]int{"ok": 1, "TAKEN input.userName": 15})
}

// TestRequestsThatShareAStatementKeepTheirOwnAnswers mixes callers, and good changes with ones that a constraint refuses.
func TestRequestsThatShareAStatementKeepTheirOwnAnswers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var clients []Client
	var ids []string
	for i := range 24 {
		ids = append(ids, api.NewUser(fmt.Sprint("user", i), nil))
		clients = append(clients, []Client{api.As(ids[i]), api.As(ids[i]), api.WithToken("wrong")}[i%3])
	}
	if _, err := api.Store.ExecContext(t.Context(), "ALTER TABLE users ADD CHECK (friendly_name NOT LIKE 'refused%')"); err != nil {
		t.Fatal(err)
	}
	for round := range 10 {
		Equal(t, together(len(ids), func(i int) string {
			name := fmt.Sprint([]string{"fine", "refused", "fine"}[i%3], i, "/", round)
			answer := clients[i].Update(ids[i], Vars{"friendlyName": name})
			if i%3 == 0 {
				Equal(t, []any{answer.Get("data.result.user.userName"), api.User(ids[i])["friendlyName"]}, []any{fmt.Sprint("user", i), name})
			}
			return fmt.Sprint(i%3, answer.Outcome())
		}), map[string]int{"0ok": 8, "1INTERNAL_SERVER_ERROR": 8, "2UNAUTHENTICATED": 8})
	}
}

func TestALockedRowHoldsUpOnlyItsOwnWriters(t *testing.T) {
	t.Parallel()
	api := Start(t)
	blocker, err := dbtest.Open(t, api.DatabaseURL).BeginTx(t.Context(), nil)
	if err == nil {
		_, err = blocker.ExecContext(t.Context(), "SELECT FROM users WHERE id = ? FOR UPDATE", Pilot)
	}
	if err != nil {
		t.Fatal(err)
	}
	waiting := make(chan map[string]int)
	go func() {
		waiting <- together(20, func(i int) string { return api.Update(Pilot, Vars{"remarks": fmt.Sprint(i)}).Outcome() })
	}()
	Eventually(t, "writers wait", func() bool {
		return api.SQL("SELECT (count(*) >= 1)::text FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") == "true"
	})
	Equal(t, api.Update(Sample, Vars{"remarks": "goes ahead"}).Outcome(), "ok")
	Equal(t, blocker.Rollback(), nil)
	Equal(t, <-waiting, map[string]int{"ok": 20})
}
