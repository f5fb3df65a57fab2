package graph_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"

	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func works(c Client) bool {
	return viewer(c) != "UNAUTHENTICATED"
}

func TestSessionsAreListedAndEndedOneByOne(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.WithToken(api.SignIn("pilot", demo.Password).Text("data.result.token"))
	script := pilot.NewAPIToken(demo.Password, true)
	sessionsOf := func(c Client, id string) Answer {
		return c.GraphQL(`query($id: UUID!) { user(id: $id) { sessions { id kind name readOnly isCurrent } } }`, Vars{"id": id})
	}
	listed := sessionsOf(pilot, Pilot)
	Contains(t, listed.Body, `"kind":"API_TOKEN","name":"nightly","readOnly":true,"isCurrent":false`, `"kind":"SIGN_IN","name":null,"readOnly":false,"isCurrent":true`)
	Equal(t, sessionsOf(api.As(ClubAdmin), Admin).Get("data.user.sessions"), []any{})
	end := func(c Client, id string) string { return c.Act("endSession", Vars{"id": id}).Outcome() }
	first, admins := listed.Text("data.user.sessions.0.id"), sessionsOf(api.Client, Admin).Text("data.user.sessions.0.id")
	Equal(t, []string{end(api.As(OtherAdmin), first), end(api.As(ClubAdmin), admins), end(api.As(ClubAdmin), first), end(pilot, first)},
		[]string{"NOT_FOUND id", "NOT_FOUND id", "ok", "NOT_FOUND id"})
	Equal(t, []bool{works(script), works(pilot)}, []bool{false, true})
}

func TestEndingAnAPITokenVoidsItsLinks(t *testing.T) {
	t.Parallel()
	api := Start(t)
	script := api.NewAPIToken(demo.Password, false)
	code := handOver(script, Pilot)
	api.Act("endSession", Vars{"id": script.GraphQL(`{ viewer { sessions { id } } }`, nil).Get("data.viewer.sessions.0.id")})
	Equal(t, linkInfo(api.Client, Pilot, code), nil)
}

func TestWhatEndsAnAPIToken(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	Equal(t, pilot.Act("createApiToken", Vars{"name": "old", "password": demo.Password, "expiresAt": "2020-01-01T00:00:00Z"}).Outcome(), "INVALID expiresAt")
	script := pilot.NewAPIToken(demo.Password, false)
	Contains(t, script.Token, "fls_api_")
	Equal(t, api.SQL("SELECT round(extract(day FROM expires_at - now()) / 365) FROM tokens WHERE kind = 'API_TOKEN'"), "1")
	Equal(t, pilot.Act("changePassword", Vars{"oldPassword": demo.Password, "newPassword": demo.Password}).Outcome(), "ok")
	for range 5 {
		api.SignIn("pilot", "wrong")
	}
	Equal(t, works(script), true)

	for name, end := range map[string]func() Answer{
		"a password that is set": func() Answer { return api.Act("setPassword", Vars{"id": Pilot, "newPassword": demo.Password}) },
		"a link":                 func() Answer { return reset(api.Client, Pilot, handOver(api.Client, Pilot), demo.Password) },
		"signing out":            func() Answer { return api.Act("signOutEverywhere", Vars{"id": Pilot}) },
	} {
		api.Act("unblockUser", Vars{"id": Pilot})
		script = api.As(Pilot).NewAPIToken(demo.Password, false)
		Equal(t, []any{end().Outcome(), works(script)}, []any{"ok", false}, name)
	}
}

func TestAnAPITokenCannotTakeOverItsUser(t *testing.T) {
	t.Parallel()
	api, _ := startWithMail(t)
	script := api.NewAPIToken(demo.Password, false)
	Equal(t, script.Update(Pilot, Vars{"notificationEmail": "new@example.org"}).Outcome(), "ok")
	for mutation, arguments := range map[string]Vars{
		"createApiToken":       {"name": "more", "password": demo.Password},
		"changePassword":       {"oldPassword": demo.Password, "newPassword": "another password"},
		"setPassword":          {"id": Admin, "newPassword": "another password"},
		"createPasswordLink":   {"id": Admin},
		"requestAddressChange": {"newAddress": "new@example.org", "password": demo.Password},
		"beginSecondFactor":    {"password": demo.Password},
		"confirmSecondFactor":  {"code": "123456"},
		"removeSecondFactor":   {"id": Admin, "password": demo.Password},
	} {
		Equal(t, script.Act(mutation, arguments).Outcome(), "FORBIDDEN", mutation)
	}
	for range 5 {
		api.SignIn("admin", "wrong")
	}
	Equal(t, []string{script.Act("unblockUser", Vars{"id": Admin}).Outcome(), script.Update(Admin, Vars{"userName": "unblocked"}).Outcome()},
		[]string{"FORBIDDEN", "FORBIDDEN input.userName"})
	Equal(t, script.Update(Admin, Vars{"notificationEmail": "new@example.org"}).Outcome(), "FORBIDDEN input.notificationEmail")
	Equal(t, refusalsIn(changeMany(script, "updateUsers", []string{Admin}, `input: { notificationEmail: "new@example.org" }`)), "FORBIDDEN[ids 0 notificationEmail]")
}

// withOldServer puts one behind the service that takes everything.
func withOldServer(t *testing.T) Option {
	old := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	t.Cleanup(old.Close)
	return func(c *server.Config) { c.OldServer, _ = url.Parse(old.URL) }
}

func TestAReadOnlyTokenChangesNothingOnAnyRoute(t *testing.T) {
	t.Parallel()
	api := Start(t, withOldServer(t))
	reader, path := api.NewAPIToken(demo.Password, true), "/api/v1/users/"+Pilot
	Equal(t, []string{reader.Update(Pilot, Vars{"remarks": "x"}).Outcome(), reader.Act("signOutEverywhere", Vars{"id": Pilot}).Outcome()}, []string{"FORBIDDEN", "FORBIDDEN"})
	Contains(t, reader.WebSocket(`mutation { deleteUser(id: "`+Pilot+`") { __typename } }`, nil).Next().Body, "read-only")
	Equal(t, []int{reader.Get(path).Status, reader.Do("PUT", path, reader.Get(path).Body).Status, reader.Do("DELETE", path, "").Status}, []int{200, 403, 403})
	Equal(t, []int{reader.Get("/api/v1/flights").Status, api.NewAPIToken(demo.Password, false).Get("/api/v1/flights").Status}, []int{403, 200})
	Equal(t, works(api.WithToken("fls_api_"+reader.Token[len("fls_read_"):])), false)
}

func TestTheCurrentSessionIsListedAmongMany(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	api.SQL(`INSERT INTO tokens (hash, user_id, expires_at, kind)
		SELECT sha256(n::text::bytea), ?, 'infinity', 'SIGN_IN' FROM generate_series(1, 220) AS n RETURNING 1`, Pilot)
	answer := pilot.GraphQL(`{ viewer { sessionCount sessions { isCurrent } } }`, nil)
	Equal(t, []any{answer.Get("data.viewer.sessionCount"), answer.Get("data.viewer.sessions.199.isCurrent")}, []any{221, true})
}
