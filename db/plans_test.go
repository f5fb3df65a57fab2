package db_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"flsusers/db"
	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/oidc/logouttest"
	"flsusers/internal/refusal"
	"flsusers/internal/webhook"
	. "flsusers/server/apitest"
)

var growingTables = []string{"clubs", "users", "user_history", "user_search", "tokens", "password_attempts", "deliveries", "codes"}

// addedRows is how much a table grows. A test fails if half as many rows are read, so that half must be more than good plans
// can read. Those read up to 3,700 deleted rows, if another test's open transaction keeps PostgreSQL from pruning them.
const addedRows = 10_000

// growth adds rows to each of growingTables; a trigger fills user_search. It creates nothing, which would make PostgreSQL plan anew.
func growth(first, count int) string {
	return strings.ReplaceAll(`
	INSERT INTO clubs SELECT id, name, name FROM added;
	INSERT INTO users (id, club_id, user_name, name_key, friendly_name, friendly_key, notification_email, email_key,
		role_ids, account_state, force_password_change_next_logon, email_confirmed, language_id)
	SELECT id, id, name, name, name, name, name, name, '{}', 1, false, true, 1 FROM added;
	INSERT INTO user_history (user_id, version, action, door, fields) SELECT id, 1, 'CREATED', 'IMPORT', '[]' FROM added;
	INSERT INTO tokens SELECT sha256(name::bytea), id, 'infinity' FROM added;
	INSERT INTO deliveries (user_id, kind, state) SELECT id, 'INVITATION', 'SENT' FROM added;
	INSERT INTO codes (hash, user_id, purpose, expires_at) SELECT sha256(name::bytea), id, 'INVITATION', 'infinity' FROM added;
	INSERT INTO password_attempts SELECT sha256(name::bytea), 1, now() FROM added`, "added", addedUsers(first, count))
}

func addedUsers(first, count int) string {
	return fmt.Sprintf("(SELECT md5(n::text)::uuid AS id, 'a' || n AS name FROM generate_series(%d, %d) AS n) AS added", first, first+count-1)
}

// growingTablesOfApps are filled by growthAtApp.
var growingTablesOfApps = []string{"app_sign_ins", "app_confirmations", "logout_notices"}

// growthAtApp is growth, and gives each added user a sign-in at the only app, a question, and a logout notice that has been put off.
func growthAtApp(first, count int) string {
	return growth(first, count) + strings.ReplaceAll(`;
	INSERT INTO tokens (id, hash, user_id, expires_at, app_id, last_used_at)
	SELECT id, sha256(id::text::bytea), id, 'infinity', (SELECT id FROM apps), now() FROM added;
	INSERT INTO app_sign_ins (id, code_hash, redirect_uri, scope, nonce, challenge, auth_time, used_second_factor, session_id, session_hash)
	SELECT id, sha256(name::bytea), '', 'openid', '', '', now(), false, id, sha256(name::bytea) FROM added;
	INSERT INTO app_confirmations (id, session_id, request_hash) SELECT id, id, '' FROM added;
	INSERT INTO logout_notices (sign_in_id, app_id, user_id, failures, due_at)
	SELECT id, (SELECT id FROM apps), id, 1, 'infinity' FROM added`, "added", addedUsers(first, count))
}

// PostgreSQL keeps a plan from its sixth use on, however the tables grow. Counting the rows that are
// read shows all such plans, also those of triggers and foreign keys, which EXPLAIN would not.
func TestPlansFromASmallDatabaseUseTheirKeys(t *testing.T) {
	t.Parallel()
	for name, statistics := range map[string]string{
		"as migrated":            "",
		"analyzed with the demo": "ANALYZE",
		"vacuumed with the demo": "VACUUM",
		"grown without analysis": growthAtApp(1, 300),
		"analyzed with a club":   growthAtApp(1, 60) + "; ANALYZE",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := dbtest.Demo(t)
			for _, table := range slices.Concat(growingTables, growingTablesOfApps) {
				runAlone(t, url, "ALTER TABLE "+table+" SET (autovacuum_enabled = off)")
			}
			api := Serve(t, url)
			wiki := logouttest.NewApp(api.Client, Vars{"confirmsAccount": true})
			runAlone(t, url, statistics)
			clubAdmin := api.As(ClubAdmin)
			for round := range 12 {
				doDailyWork(api, clubAdmin, round)
				comeAndGo(api, wiki)
			}

			runAlone(t, url, growthAtApp(1000, addedRows))
			reportReads(t, api)
			before := rowsRead(t, url)
			doDailyWork(api, clubAdmin, 12)
			comeAndGo(api, wiki)
			expectFewRowsRead(t, api, before)
		})
	}
}

func TestCatchingUpOnOneUserSkipsTheOthersHistory(t *testing.T) {
	t.Parallel()
	api := Start(t)
	cursor, err := api.Store.Horizon(t.Context())
	runAlone(t, api.DatabaseURL, growth(1, addedRows)+"; ANALYZE")
	api.Update(Pilot, Vars{"remarks": "new"})
	horizon, horizonErr := api.Store.Horizon(t.Context())
	reportReads(t, api)
	before := rowsRead(t, api.DatabaseURL)

	var audience db.Audience
	audience.Add(account.Operator, new(demo.Pilot))
	events, _, readErr := api.Store.ChangesFor(t.Context(), audience, cursor, horizon, 100)
	Equal(t, []any{len(events), errors.Join(err, horizonErr, readErr)}, []any{1, nil})
	expectFewRowsRead(t, api, before)
}

// The added users tie in most fields, as they do after an import. An index without the user name would leave them all to be sorted.
func TestAPageInAnyOrderSkipsTheUsersWhoTie(t *testing.T) {
	t.Parallel()
	for _, field := range model.AllUserOrderField {
		t.Run(field.String(), func(t *testing.T) {
			t.Parallel()
			url := dbtest.Demo(t)
			runAlone(t, url, growth(1, addedRows)+"; ANALYZE")
			before := rowsRead(t, url)
			api := Serve(t, url)
			for _, direction := range []string{"ASC", "DESC"} {
				query := fmt.Sprintf("{ users(first: 10, orderBy: {field: %s, direction: %s}) { nodes { id } } }", field, direction)
				Equal(t, api.GraphQL(query, nil).Get("errors"), nil)
			}
			expectFewRowsRead(t, api, before)
		})
	}
}

func TestInitialsAndExactMatchesAreFoundThroughIndexes(t *testing.T) {
	t.Parallel()
	url := dbtest.Demo(t)
	const numberThem = "UPDATE users SET member_number = substr(user_name, 2), number_key = substr(user_name, 2) WHERE id = club_id"
	runAlone(t, url, growth(1, addedRows)+"; "+numberThem)
	runAlone(t, url, "VACUUM ANALYZE")
	before := rowsRead(t, url)
	api := Serve(t, url)
	for search, want := range map[string]string{"P. Pilot": "pilot", "P.Pilot": "pilot", "4321": "a4321", "a432": "a432"} {
		const query = `query($search: String) { users(first: 2, search: $search, exactFirst: true) { nodes { userName } } }`
		Equal(t, api.GraphQL(query, Vars{"search": search}).Get("data.users.nodes.0.userName"), want)
	}
	expectFewRowsRead(t, api, before)
}

// expectFewRowsRead stops the service.
func expectFewRowsRead(t *testing.T, api *API, before map[string]int) {
	t.Helper()
	api.Server.Close()
	Equal(t, api.Store.Close(), nil)
	observer := &API{Client: api.Client, Store: dbtest.Open(t, api.DatabaseURL)}
	Eventually(t, "the service's connections have ended, and so reported what they read", func() bool {
		return observer.SQL("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND backend_type = 'client backend'") == "1"
	})
	for table, rows := range rowsRead(t, api.DatabaseURL) {
		if read := rows - before[table]; read >= addedRows/2 {
			t.Errorf("%d rows of %s were read", read, table)
		}
	}
}

func doDailyWork(api *API, clubAdmin Client, round int) {
	value := fmt.Sprint("value ", round)
	for _, input := range []Vars{{"remarks": value}, {"friendlyName": value}, {"userName": value}, {"accountState": 1 + round%2}} {
		Equal(api.T, api.Update(Sample, input).Outcome(), "ok")
	}
	api.NewUser("new "+value, nil)
	Equal(api.T, api.Act("createPasswordLink", Vars{"id": Pilot}).Outcome(), "ok")
	for _, nameOrAddress := range []string{"pilot", "pilot@example.org"} {
		Equal(api.T, api.SignIn(nameOrAddress, demo.Password).Outcome(), "ok")
	}
	cursor := api.GraphQL(`{ users(last: 1) { pageInfo { endCursor } } }`, nil).Text("data.users.pageInfo.endCursor")
	const fields = "{ status club { name } roles { name } history { nodes { at } } deliveries { state } lastInvitation }"
	for _, query := range []string{
		`{ viewer ` + fields + ` }`,
		`{ user(id: "` + Pilot + `") ` + fields + ` }`,
		`{ userByName(userName: "pilot") ` + fields + ` }`,
		`{ users(first: 3) { nodes ` + fields + ` } }`,
		`{ users(last: 3, before: "` + cursor + `") { nodes ` + fields + ` } }`,
	} {
		Equal(api.T, api.GraphQL(query, nil).Get("errors"), nil)
		Equal(api.T, clubAdmin.GraphQL(query, nil).Get("errors"), nil)
	}
}

// comeAndGo signs in at an app, and ends that in each way. It takes the sender's steps itself, so as not to wait for the sender.
func comeAndGo(api *API, wiki *logouttest.App) {
	t, ctx := api.T, api.T.Context()
	signInAtWiki := func(browser Client) Answer {
		tokens := wiki.Refresh(logouttest.TokensAfterConfirming(wiki.App, browser.Token))
		Equal(t, wiki.UserInfo(tokens).Status, 200)
		return tokens
	}
	former, heir := api.As(OtherAdmin), api.As(OtherAdmin)
	signInAtWiki(former)
	Equal(t, api.Store.Browsers(db.Bearer(former.Token, account.GraphQL)).Replace(ctx, demo.OtherAdmin, &db.Token{Secret: heir.Token}), nil)
	Equal(t, heir.GraphQL(`mutation { signOut(atApps: true) { signedOut } }`, nil).Outcome(), "ok")

	next := api.As(OtherAdmin)
	Equal(t, wiki.Post("/oidc/revoke", "token", signInAtWiki(next).Text("refresh_token")).Status, 200)
	signInAtWiki(next)
	browserID := next.GraphQL(`{ viewer { sessions { browserSessionId } } }`, nil).Text("data.viewer.sessions.0.browserSessionId")
	Equal(t, api.Act("endSession", Vars{"id": browserID, "withApps": true}).Outcome(), "ok")
	last := signInAtWiki(api.As(OtherAdmin))
	Equal(t, api.Act("signOutEverywhere", Vars{"id": OtherAdmin}).Outcome(), "ok")

	table := api.Store.Apps()
	notice := app.Notice{SignInID: uuid.MustParse(logouttest.SignInOf(last)), AppID: uuid.MustParse(wiki.ID), URI: wiki.URI}
	_, findErr := table.WithDueNotices(ctx)
	claimed, claimErr := table.ClaimNotices(ctx, notice.AppID, 16, time.Minute)
	claimed = append(claimed, notice) // The sender may have been first.
	failErr := table.RecordFailed(ctx, claimed, &webhook.Failure{Reason: refusal.ReceiverSilent})
	Equal(t, fmt.Sprint(errors.Join(findErr, claimErr, failErr, table.RecordTaken(ctx, claimed))), "<nil>")
}

// runAlone returns once its connection has ended, and so has reported what it read.
func runAlone(t *testing.T, url, script string) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	_, err = conn.Exec(t.Context(), script)
	Equal(t, []any{err, conn.Close(t.Context())}, []any{nil, nil})
	observer := dbtest.Open(t, url)
	Eventually(t, "the connection has ended", func() (hasEnded bool) {
		query := observer.NewRaw("SELECT NOT EXISTS (SELECT FROM pg_stat_activity WHERE pid = ?)", conn.PgConn().PID())
		return query.Scan(t.Context(), &hasEnded) == nil && hasEnded
	})
	Equal(t, observer.Close(), nil)
}

// reportReads has the service's connections report what they have read. Left alone, they do so up to ten seconds late.
func reportReads(t *testing.T, api *API) {
	t.Helper()
	pool, report := api.Store.Pool(), "SELECT pg_stat_force_next_flush()"
	if api.SQL("SELECT (to_regproc('pg_stat_force_next_flush') IS NULL)::text") == "true" {
		// Before version 15, a connection reports after any statement, if it has not done so for half a second.
		api.SQL("SELECT 1 FROM pg_sleep(0.6)")
		report = "SELECT 1"
	}
	// Take as many as the pool can hold. If we took only as many as are open, the pool would open a new one in place of a
	// connection that background work is using, and that one would not report.
	for range pool.Stats().MaxOpenConnections {
		conn, err := pool.Conn(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		// Holding it makes the pool hand out another.
		defer func() { Equal(t, conn.Close(), nil) }()
		_, err = conn.ExecContext(t.Context(), report)
		Equal(t, err, nil)
	}
}

// rowsRead counts by table, whether the rows came from a scan or through an index.
func rowsRead(t *testing.T, url string) map[string]int {
	t.Helper()
	var counts []struct {
		Name string
		Rows int
	}
	observer := dbtest.Open(t, url)
	err := observer.NewRaw(`SELECT relname AS name,
		seq_tup_read + (SELECT sum(idx_tup_read) FROM pg_stat_user_indexes AS i WHERE i.relid = t.relid) AS rows
		FROM pg_stat_user_tables AS t`).Scan(t.Context(), &counts)
	Equal(t, []any{err, observer.Close(), len(counts) > len(growingTables)}, []any{nil, nil, true})
	rows := map[string]int{}
	for _, count := range counts {
		rows[count.Name] = count.Rows
	}
	return rows
}
