package graph_test

import (
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func TestAUsersInvitationIsTheOneThatTheFiltersGoBy(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	record := func(id, kind, state string) {
		api.SQL(`INSERT INTO deliveries (user_id, club_id, kind, state, due_at) VALUES (?, ?, ?, ?, now() + interval '1 day') RETURNING 1`,
			id, Club, kind, state)
	}
	sent, expired, handedOver := api.NewUser("sent", nil), api.NewUser("expired", nil), api.NewUser("handed over", nil)
	changeMany(api.Client, "inviteUsers", []string{sent, expired}, "")
	awaitQuiet(api, mail)
	api.SQL("DELETE FROM codes WHERE user_id = ? RETURNING 1", expired)
	api.Act("createPasswordLink", Vars{"id": handedOver})
	for range 25 { // These push the link out of the deliveries that are shown.
		record(handedOver, "RESET", "SENT")
	}
	queued, refused := api.NewUser("queued", nil), api.NewUser("refused", nil)
	record(queued, "INVITATION", "QUEUED")
	record(refused, "INVITATION", "REFUSED")
	record(Pilot, "INVITATION", "USED")
	record(Pilot, "INVITATION", "EXPIRED") // The pilot had got in by then.

	want := map[string][]any{
		sent: {"SENT", true}, expired: {"EXPIRED", false}, handedOver: {"HANDED_OVER", true}, queued: {"QUEUED", true},
		refused: {"REFUSED", false}, Pilot: {"USED", false}, api.NewUser("never", nil): {nil, false},
	}
	clubAdmin := api.As(ClubAdmin)
	for id, both := range want {
		shown := Vars{"lastInvitation": both[0], "hasOpenInvitation": both[1]}
		found := clubAdmin.GraphQL(`query($filter: UserFilter) { users(filter: $filter) { nodes { lastInvitation hasOpenInvitation } } }`,
			Vars{"filter": Vars{"ids": id, "lastDelivery": both[0], "hasOpenInvitation": both[1]}})
		Equal(t, found.Get("data.users.nodes"), []Vars{shown})
		dryRun := clubAdmin.Act("inviteUsers", Vars{"ids": id, "dryRun": true}, "users { lastInvitation hasOpenInvitation }")
		Equal(t, dryRun.Get("data.result.users"), []Vars{shown})
	}
	Equal(t, api.As(Pilot).GraphQL(`{ viewer { lastInvitation } }`, nil).Get("data.viewer.lastInvitation"), "USED")
}

func TestInvitationsCostOneStatementForAnyNumberOfUsers(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL) // Without a mail server, whose sender would add statements of its own.
	ids := api.GraphQL(`mutation($inputs: [CreateUserInput!]!) { createUsers(inputs: $inputs) { users { id } } }`,
		Vars{"inputs": students("student", 500)}).Get("data.createUsers.users.*.id")
	for _, query := range []func(fields string) Answer{
		func(fields string) Answer {
			return api.GraphQL(`{ result: users(first: 500) { users: nodes { `+fields+` } } }`, nil)
		},
		func(fields string) Answer {
			return api.Act("deleteUsers", Vars{"ids": ids, "dryRun": true}, "users { "+fields+" }")
		},
	} {
		statementsFor := func(fields string) int64 {
			query(fields) // The first use also prepares the statements.
			before := proxy.Statements.Load()
			Equal(t, len(query(fields).Get("data.result.users").([]any)), 500)
			return proxy.Statements.Load() - before
		}
		Equal(t, statementsFor("id lastInvitation hasOpenInvitation")-statementsFor("id"), 1)
	}
}
