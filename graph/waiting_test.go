package graph_test

import (
	"testing"

	"github.com/uptrace/bun"

	"flsusers/db"
	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/internal/account"
	. "flsusers/server/apitest"
)

// beginWith leaves a transaction open after one statement, as a writer on another replica might.
func beginWith(api *API, statement string, values ...any) bun.Tx {
	api.T.Helper()
	tx, err := dbtest.Open(api.T, api.DatabaseURL).BeginTx(api.T.Context(), nil)
	if err == nil {
		_, err = tx.ExecContext(api.T.Context(), statement, values...)
	}
	if err != nil {
		api.T.Fatal(err)
	}
	return tx
}

// holdLock takes a user's lock as a writer does, until the transaction ends.
func holdLock(api *API, id string) bun.Tx {
	api.T.Helper()
	return beginWith(api, "SELECT pg_advisory_xact_lock(hashtext('flsusers user'), uuid_hash(?))", id)
}

// awaitWaiter starts a request, and returns once it waits for a lock, or else has been answered.
func awaitWaiter(api *API, request func() Answer) <-chan Answer {
	api.T.Helper()
	answer := make(chan Answer, 1)
	go func() { answer <- request() }()
	Eventually(api.T, "it waits", func() bool {
		const waiters = `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'
			AND query NOT LIKE '%pg_try_advisory%'`
		return len(answer) > 0 || api.SQL(waiters) != "0"
	})
	return answer
}

func TestEvenAPlainUpdateWaitsForTheUsersLock(t *testing.T) {
	t.Parallel()
	api := Start(t)
	holder := holdLock(api, Pilot)
	answer := awaitWaiter(api, func() Answer { return api.Update(Pilot, Vars{"remarks": "waits"}) })
	Equal(t, versionOf(api, Pilot), "1")
	Equal(t, holder.Commit(), nil)
	Equal(t, []string{(<-answer).Outcome(), versionOf(api, Pilot)}, []string{"ok", "2"})
}

func TestAListChecksItsCallerAgainAfterWaiting(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin, holder := api.As(ClubAdmin), holdLock(api, Pilot)
	answer := awaitWaiter(api, func() Answer { return changeMany(clubAdmin, "deleteUsers", []string{Sample, Pilot}, "") })
	Equal(t, api.Act("signOutEverywhere", Vars{"id": ClubAdmin}).Outcome(), "ok")
	Equal(t, holder.Commit(), nil)
	Equal(t, []string{(<-answer).Outcome(), versionOf(api, Pilot)}, []string{"UNAUTHENTICATED", "1"})
}

func TestWritersWaitOnlyForWhatTheyNeed(t *testing.T) {
	t.Parallel()
	api, _ := startWithMail(t)
	otherAdmin := api.As(OtherAdmin)
	neighbour := otherAdmin.NewUser("neighbour", nil)
	theOthersGoAhead := func(round string) {
		Equal(t, []string{
			changeMany(otherAdmin, "updateUsers", []string{OtherAdmin, neighbour}, `input: { remarks: "`+round+`" }`).Outcome(),
			createMany(otherAdmin, students(round, 2), "invite: true").Outcome(),
			otherAdmin.Act("inviteUser", Vars{"id": neighbour}).Outcome(), setPassword(otherAdmin, neighbour, "long enough"),
			changeMany(api.Client, "updateUsers", []string{Sample, ClubAdmin}, `input: { remarks: "`+round+`" }`).Outcome(),
		}, []string{"ok", "ok", "ok", "ok", "ok"}, round)
	}

	ids := append(idsIn(createMany(api.Client, students("student", 70), "")), Pilot)
	holder := holdLock(api, Pilot)
	lists := awaitWaiter(api, func() Answer {
		return Answer{Body: JSON(together(40, func(int) string {
			return changeMany(api.Client, "updateUsers", ids, `input: { remarks: "many" }`).Outcome()
		}))}
	})
	theOthersGoAhead("beside lists")
	Equal(t, len(lists), 0)
	Equal(t, holder.Commit(), nil)
	Equal(t, (<-lists).Body, `{"ok":40}`)

	Equal(t, dbtest.Open(t, api.DatabaseURL).Exclusively(t.Context(), func(*db.Store) error {
		theOthersGoAhead("beside an import")
		return nil
	}), nil)
}

func TestNoCredentialSlipsPastAnImportedPassword(t *testing.T) {
	t.Parallel()
	api, _ := startWithMail(t)
	for _, request := range []func(Client) Answer{
		func(c Client) Answer { return c.Act("createApiToken", Vars{"name": "late", "password": demo.Password}) },
		func(c Client) Answer { return requestAddress(c, "late@example.org", demo.Password) },
	} {
		pilot := api.As(Pilot)
		var answer <-chan Answer
		Equal(t, dbtest.Open(t, api.DatabaseURL).Exclusively(t.Context(), func(tx *db.Store) error {
			_, user, _ := tx.User(t.Context(), db.Operator(account.Import), demo.Pilot)
			update := db.NewUser{Change: account.Rules{}.Update(account.Operator, user, nil)}
			update.PasswordHash = api.SQL("SELECT password_hash FROM users WHERE id = ?", Admin)
			account.ImportPassword(&update.Change)
			err := tx.Load(t.Context(), account.Import, db.Load{Updates: []db.NewUser{update}}, nil)
			answer = awaitWaiter(api, func() Answer { return request(pilot) })
			return err
		}), nil)
		Equal(t, (<-answer).Outcome(), "UNAUTHENTICATED")
	}
}

func TestACreationChecksItsCallerAgainAfterWaiting(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin, holder := api.As(ClubAdmin), holdLock(api, Sample)
	_, err := holder.ExecContext(t.Context(), "UPDATE users SET user_name = 'wanted0', name_key = 'wanted0' WHERE id = ?", Sample)
	Equal(t, err, nil)
	answer := awaitWaiter(api, func() Answer { return createUser(clubAdmin, students("wanted", 1)[0]) })
	Equal(t, api.Update(ClubAdmin, Vars{"roleIds": nil}).Outcome(), "ok")
	Equal(t, (<-answer).Outcome(), "FORBIDDEN")
	Equal(t, holder.Rollback(), nil)
}
