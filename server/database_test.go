package server_test

import (
	"context"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"flsusers/db"
	"flsusers/db/dbtest"
	"flsusers/internal/account"
	"flsusers/server"
	. "flsusers/server/apitest"
)

// throughAll is a URL with one host for each proxy.
func throughAll(t *testing.T, proxies ...*dbtest.Proxy) string {
	t.Helper()
	var hosts []string
	for _, proxy := range proxies {
		parsed, err := url.Parse(proxy.URL)
		Equal(t, err, nil)
		hosts = append(hosts, parsed.Host)
	}
	return strings.Replace(proxies[0].URL, hosts[0], strings.Join(hosts, ","), 1)
}

func setDefault(api *API, setting string) {
	api.T.Helper()
	_, err := api.Store.ExecContext(api.T.Context(), "ALTER DATABASE "+api.SQL("SELECT current_database()")+" SET "+setting)
	Equal(api.T, err, nil)
}

// awaitBlockedWriters returns once an update of each of these users has been seen waiting for a lock in its transaction.
// It looks for one at a time, because blocked writers take turns to retry, and so may never all wait at the same moment.
func awaitBlockedWriters(api *API, userIDs ...string) {
	api.T.Helper()
	// A writer is recognised by the user's advisory lock. The batched write is left out, since it gives up almost at once.
	const isBlocked = `SELECT (count(*) > 0)::text FROM pg_stat_activity JOIN pg_locks USING (pid)
		WHERE datname = current_database() AND wait_event_type = 'Lock' AND query NOT LIKE '%pg_try_advisory%'
		AND locktype = 'advisory' AND objid = uuid_hash(?)::oid`
	for _, id := range userIDs {
		Eventually(api.T, "the update of "+id+" is blocked", func() bool { return api.SQL(isBlocked, id) == "true" })
	}
}

func TestOneSystemAdministratorStaysAtAnyIsolation(t *testing.T) {
	t.Parallel()
	for _, level := range []string{"repeatable read", "serializable"} {
		setup := Start(t)
		setDefault(setup, "default_transaction_isolation = '"+level+"'")
		api := Serve(t, setup.DatabaseURL)
		second := api.NewUser("second", Vars{"roleIds": []string{SystemAdministrator}})
		secondAdmin := api.As(second)
		for range 30 {
			var both sync.WaitGroup
			both.Go(func() { Lacks(t, api.Update(Admin, Vars{"accountState": 2}).Body, `"errors"`) })
			both.Go(func() { Lacks(t, secondAdmin.Update(second, Vars{"roleIds": nil}).Body, `"errors"`) })
			both.Wait()
			if left := api.SQL("SELECT count(*) FROM active_system_administrators"); left != "1" {
				t.Fatalf("%s: %s are left", level, left)
			}
			api.SQL("UPDATE users SET account_state = 1, role_ids = ARRAY[?::uuid] WHERE id IN (?, ?) RETURNING 1", SystemAdministrator, Admin, second)
		}
	}
}

// A released binary, or a pooler that forgets our setting, writes at the database's default.
func TestTheTriggerKeepsOneSystemAdministratorUnderAnOldSnapshot(t *testing.T) {
	t.Parallel()
	api := Start(t)
	second := api.NewUser("second", Vars{"roleIds": []string{SystemAdministrator}})
	tx, err := api.Store.BeginTx(t.Context(), nil)
	Equal(t, err, nil)
	_, err = tx.ExecContext(t.Context(), "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT FROM users")
	Equal(t, err, nil)
	Equal(t, api.Update(second, Vars{"accountState": 2}).Outcome(), "ok")
	_, err = tx.ExecContext(t.Context(), "UPDATE users SET account_state = 2 WHERE id = ?", Admin)
	Equal(t, []any{err != nil, tx.Rollback()}, []any{true, nil})
}

func TestTheWorkingHostIsFoundBehindSilentOnes(t *testing.T) {
	t.Parallel()
	database := dbtest.Demo(t)
	first, second, third := dbtest.NewProxy(t, database), dbtest.NewProxy(t, database), dbtest.NewProxy(t, database)
	api := Serve(t, throughAll(t, first, second, third), func(c *server.Config) { c.Timeout = 300 * time.Millisecond })
	first.Set(dbtest.Away)
	first.Set(dbtest.Hanging)
	second.Set(dbtest.Hanging)
	Eventually(t, "service resumes", func() bool {
		return api.Get("/readyz").Status == 200 && api.Update(Pilot, Vars{"remarks": "x"}).Outcome() == "ok"
	})

	Eventually(t, "a new connection goes straight to the working host", func() bool {
		third.Set(dbtest.Away)
		third.Set(dbtest.Passing)
		before := first.Connections.Load()
		Eventually(t, "it reconnects", func() bool { return api.Get("/readyz").Status == 200 })
		return first.Connections.Load() == before
	})
}

func TestAnotherHostTakesOverFromOneThatTurnsReadOnly(t *testing.T) {
	t.Parallel()
	for _, noticedBy := range []string{"a write", "the probe"} {
		old, promoted := Start(t), Start(t)
		// One URL has one database name, so the second proxy stands for a host where that name is the other database.
		first, second := dbtest.NewProxy(t, old.DatabaseURL), dbtest.NewProxy(t, promoted.DatabaseURL)
		second.Rename(old.SQL("SELECT current_database()"), promoted.SQL("SELECT current_database()"))
		api := Serve(t, throughAll(t, first, second))
		api.Store.Pool().SetMaxOpenConns(1)
		setDefault(old, "default_transaction_read_only = on")
		api.SQL("SELECT set_config('default_transaction_read_only', 'on', false)")

		if noticedBy == "the probe" {
			Equal(t, api.Get("/readyz").Status, 200)
			Equal(t, api.SQL("SHOW transaction_read_only"), "off")
		}
		Equal(t, api.Update(Pilot, Vars{"remarks": "on the new primary"}).Outcome(), "ok")
		Equal(t, promoted.User(Pilot)["remarks"], "on the new primary")
	}
}

func TestARequestNearItsDeadlineFailsAlone(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	store := dbtest.Open(t, proxy.URL)
	proxy.Delay.Store(int64(30 * time.Millisecond))
	read := func(timeout time.Duration) error {
		ctx, cancel := context.WithTimeout(t.Context(), timeout)
		defer cancel()
		_, err := store.Caller(ctx, db.Bearer("demo", account.GraphQL))
		return err
	}
	var readers sync.WaitGroup
	for range 60 {
		readers.Go(func() { Equal(t, read(time.Minute) == nil, true) })
		for range 2 {
			time.Sleep(2 * time.Millisecond)
			readers.Go(func() { _ = read(25 * time.Millisecond) })
		}
	}
	readers.Wait()
}

func TestARenameThatWaitsHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	api := Start(t)
	blocker, err := api.Store.BeginTx(t.Context(), nil)
	Equal(t, err, nil)
	_, err = blocker.ExecContext(t.Context(), "UPDATE users SET user_name = 'wanted', name_key = 'wanted' WHERE id = ?", OtherAdmin)
	Equal(t, err, nil)
	waiting := make(chan Answer, 1)
	go func() { waiting <- api.Update(Pilot, Vars{"userName": "wanted"}) }()
	awaitBlockedWriters(api, Pilot)

	Equal(t, api.Update(Sample, Vars{"userName": "unrelated"}).Outcome(), "ok")
	Equal(t, blocker.Commit(), nil)
	Equal(t, (<-waiting).Outcome(), "TAKEN input.userName")
}
