package db_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/uuid"
	"golang.org/x/sync/errgroup"

	"flsusers/db"
	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/internal/account"
	. "flsusers/server/apitest"
)

func TestReplicasMigrateAtOnce(t *testing.T) {
	t.Parallel()
	url := dbtest.Empty(t)
	var group errgroup.Group
	for range 8 {
		store := dbtest.Open(t, url)
		group.Go(func() error {
			if _, err := store.Migrate(t.Context()); err != nil {
				return err
			}
			return demo.Add(t.Context(), store)
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	Equal(t, Serve(t, url).GraphQL(`{ users { totalCount } }`, nil).Get("data.users.totalCount"), 5)
}

func TestAMigrationThatDiesHalfWayLeavesNothing(t *testing.T) {
	t.Parallel()
	api := Serve(t, dbtest.Empty(t))
	// A table that is being created holds up the migration when it comes to that name.
	blocker, err := api.Store.BeginTx(t.Context(), nil)
	if err == nil {
		_, err = blocker.ExecContext(t.Context(), "CREATE TABLE tokens ()")
	}
	if err != nil {
		t.Fatal(err)
	}
	died := make(chan error, 1)
	go func() {
		_, err := api.Store.Migrate(t.Context())
		died <- err
	}()
	Eventually(t, "the migration is killed", func() bool {
		return api.SQL("SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") == "1"
	})
	Equal(t, <-died != nil, true)
	Equal(t, blocker.Rollback(), nil)
	Equal(t, api.SQL("SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"), "0")
	if _, err := api.Store.Migrate(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestANewerDatabaseIsRefused(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SQL("INSERT INTO schema_migrations VALUES (999) RETURNING 1")
	_, err := api.Store.Migrate(t.Context())
	Contains(t, fmt.Sprint(err), "newer than this program", "999")
}

// TestReleasedMigrationsAreUnchanged gets its new lines at each release, and no line ever changes.
func TestReleasedMigrationsAreUnchanged(t *testing.T) {
	t.Parallel()
	for file, sum := range map[string]string{
		"0001_accounts.sql":                     "ac7d2c4cb17a75e4",
		"0002_names.sql":                        "e5e3152652106271",
		"0003_account_life.sql":                 "996781d14a67a3e4",
		"0004_search.sql":                       "ee9cf17a2bb9b781",
		"0005_makers_and_epoch.sql":             "146b75bdeda4a4c4",
		"0006_named_constants.sql":              "95e5050829509e01",
		"0007_deliveries.sql":                   "5d9fd9bc9a49c342",
		"0008_locale_and_sign_ins.sql":          "7a7dab4b2bfc5858",
		"0009_second_factor_and_api_tokens.sql": "7f68871358ce85f2",
		"0010_search_filters.sql":               "d42da0e2cc2ae0a8",
		"0011_link_tokens.sql":                  "515320ed5c5cc23a",
		"0012_mail_turns.sql":                   "4fca0816d358f3f3",
		"0013_search_without_apostrophes.sql":   "96b15ccc2b4d158f",
		"0014_token_limits_and_use.sql":         "140a80ba13771ead",
		"0015_retry_keys.sql":                   "f80a8d0d452b6b34",
		"0016_webhooks.sql":                     "e6c4bed87e75f62c",
		"0017_member_numbers.sql":               "5f9df6118c5a6585",
		"0018_role_names.sql":                   "4f380ca57fc5373f",
		"0019_apps.sql":                         "307e70baee297171",
		"0020_quick_spellings.sql":              "f6c6e6088ce8059c",
		"0021_one_home_for_rules.sql":           "123703ede3e4b386",
		"0022_retry_spellings.sql":              "eaa0a71158924c23",
		"0023_departures.sql":                   "45044809deda4da8",
		"0024_club_roles.sql":                   "26ab5a378ffd51c9",
		"0025_undone_versions.sql":              "d26cf5f2ad70c2ae",
		"0026_leaving_apps.sql":                 "03bc7cb4d170ed29",
		"0027_security_log.sql":                 "89db2bf360cb6d70",
	} {
		content, err := os.ReadFile(filepath.Join("migrations", file))
		Equal(t, []any{fmt.Sprintf("%.8x", sha256.Sum256(content)), err}, []any{sum, nil}, file)
	}
}

func TestConstraintsBackTheRules(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for statement, constraint := range map[string]string{
		"UPDATE users SET friendly_name = ' '":                          "required_text",
		"UPDATE users SET friendly_name = repeat('a', 101)":             "short_text",
		"UPDATE users SET user_name = NULL":                             "null",
		"UPDATE users SET remarks = ''":                                 "optional_text",
		"UPDATE users SET last_password_change_on = 'yesterday'":        "offset_time",
		"UPDATE users SET name_key = 'same'":                            "users_name_key_free",
		"UPDATE users SET name_key = ' pilot' WHERE name_key = 'admin'": "users_name_free",
		"UPDATE users SET club_id = id":                                 "club is unknown",
		"UPDATE users SET role_ids = role_ids || id":                    "role is unknown",
		"UPDATE users SET role_ids = role_ids || role_ids":              "repeated",
		"UPDATE users SET account_state = 2":                            "last active system administrator",
		"UPDATE roles SET club_id = NULL":                               "roles are permanent",
		"DELETE FROM roles":                                             "roles are permanent",
		"DELETE FROM users WHERE user_name = 'pilot'":                   "user_history",
		"INSERT INTO user_history SELECT * FROM user_history LIMIT 1":   "user_history_pkey",
	} {
		_, err := api.Store.ExecContext(t.Context(), statement)
		Contains(t, fmt.Sprint(err), constraint)
	}
}

func TestSQLAndGoNameTheSameStatesAndRoles(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, state := range account.States {
		Equal(t, api.SQL("SELECT state_name_key(?)", state.ID), account.Fold(state.Name))
		Equal(t, api.SQL("SELECT CASE ? WHEN active_state() THEN 'ACTIVE' WHEN locked_state() THEN 'LOCKED' ELSE 'DISABLED' END", state.ID), state.Status())
	}
	Equal(t, api.SQL("SELECT system_administrator()"), account.SystemAdministrator)
	Equal(t, api.SQL("SELECT array_to_json(privileged_roles())::text"), JSON(account.PrivilegedRoles))
	Equal(t, api.SQL("SELECT array_to_json(leading_roles())::text"), JSON(account.LeadingRoles))
}

func TestABadURLIsNotQuoted(t *testing.T) {
	t.Parallel()
	_, err := db.Open(t.Context(), "postgres://user:se cr%et@127.0.0.1:port/db", 1)
	Contains(t, fmt.Sprint(err), "not valid")
	Lacks(t, fmt.Sprint(err), "cr%et")
}

func FuzzParseCursor(f *testing.F) {
	f.Add(db.Cursor{}.String())
	f.Fuzz(func(t *testing.T, text string) {
		if cursor, err := db.ParseCursor(text); err == nil {
			if again, err := db.ParseCursor(cursor.String()); err != nil || !again.Equal(cursor) {
				t.Fatalf("%q does not read back: %v", text, err)
			}
		}
	})
}

func TestOptionsOfOtherClientsWorkOrAreNamed(t *testing.T) {
	t.Parallel()
	url := dbtest.NewProxy(t, dbtest.Empty(t)).URL
	for options, want := range map[string]string{
		"keepalives=1&keepalives_idle=30&keepalives_count=3": "<nil>",
		"keepalives=0&pool_max_conns=10&gssencmode=disable":  "<nil>",
		"keepalives_idle=soon":                               "keepalives_idle",
		"sslmode=verify-full&sslrootcert=/no/such/root.crt":  "/no/such/root.crt",
		"connect_timeout=soon":                               "connect_timeout",
		"no_such_option=1":                                   "an option of the URL",
	} {
		store, err := db.Open(t.Context(), strings.Replace(url, "sslmode=disable", options, 1), 1)
		Contains(t, fmt.Sprint(err), want)
		if err == nil {
			Equal(t, store.Close(), nil)
		}
	}
}

func TestChangesAreThoseOfUsersInSight(t *testing.T) {
	t.Parallel()
	api := Start(t)
	start, _ := api.Store.Horizon(t.Context())
	for i := range 4 {
		api.Update(Sample, Vars{"remarks": strings.Repeat(fmt.Sprint(i), 900_000)})
		api.Update(OtherAdmin, Vars{"remarks": fmt.Sprint(i)})
	}
	horizon, _ := api.Store.Horizon(t.Context())
	clubAdmin := account.Caller{ClubID: demo.Club, RoleIDs: []uuid.UUID{account.ClubAdministrator}}
	events, err := api.Store.Changes(t.Context(), clubAdmin, nil, start, horizon, 3)
	Equal(t, []any{len(events), err}, []any{3, nil})
	events, err = api.Store.Changes(t.Context(), clubAdmin, nil, events[2].Cursor, horizon, 3)
	Equal(t, []any{len(events), events[0].Entry.Version, err}, []any{1, 5, nil})
}
