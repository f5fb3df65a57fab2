package graph_test

import (
	"strings"
	"testing"
	"time"

	"flsusers/db/demo"
	"flsusers/internal/account"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestARequiredSecondFactorComesBeforeAllElse(t *testing.T) {
	t.Parallel()
	lenient := Start(t)
	api := Serve(t, lenient.DatabaseURL, func(c *server.Config) { c.Rules.SecondFactor = account.FactorOfAdministrators })
	wiki, own := lenient.NewApp(nil), api.As(ClubAdmin)
	earlier, script := wiki.TokensFor(own.Token), own.WithToken(lenient.As(ClubAdmin).NewAPIToken(demo.Password, false).Token)
	_, code, _ := strings.Cut(lenient.As(ClubAdmin).Act("createPasswordLink", Vars{"id": Pilot}, "link").Text("data.result.link"), "code=")
	wiki.URL = api.URL

	for _, c := range []Client{own, script} {
		for _, answer := range []Answer{c.Update(Pilot, Vars{"remarks": "x"}), c.GraphQL(`{ users { totalCount } }`, nil), c.SSE(`subscription { userChanged { cursor } }`, nil).Next()} {
			Equal(t, answer.Get("errors.0.extensions.reason"), "NEEDS_SECOND_FACTOR")
		}
		Equal(t, c.Get("/api/v1/users").Status, 403)
	}
	Equal(t, own.Act("createApiToken", Vars{"name": "x", "password": demo.Password}).Outcome(), "FORBIDDEN")
	Equal(t, own.GraphQL(`{ viewer { needsSecondFactor } }`, nil).Get("data.viewer.needsSecondFactor"), true)
	Equal(t, []any{wiki.Authorize(own.Token, "prompt", "none").Get("error"), wiki.Refresh(earlier).Status}, []any{"interaction_required", 400})
	Equal(t, api.WithToken("").Act("confirmEmail", Vars{"id": Pilot, "code": code}).Outcome(), "INVALID code")
	Equal(t, api.As(Pilot).Update(Pilot, Vars{"friendlyName": "Free"}).Outcome(), "ok")
	everyone := Serve(t, api.DatabaseURL, func(c *server.Config) { c.Rules.SecondFactor = account.FactorOfEveryone })
	Equal(t, everyone.As(Pilot).Update(Pilot, Vars{"friendlyName": "Held"}).Outcome(), "FORBIDDEN")

	Equal(t, own.Act("changePassword", Vars{"oldPassword": demo.Password, "newPassword": "a chosen password"}).Outcome(), "ok")
	own.TurnOnSecondFactor("a chosen password")
	Equal(t, []any{own.Update(Pilot, Vars{"remarks": "x"}).Outcome(), wiki.TokensFor(own.Token).Status}, []any{"ok", 200})
}

func TestRecoveryCodesAreCountedAndRenewed(t *testing.T) {
	t.Parallel()
	api := Start(t)
	own := api.As(Pilot)
	left := func(c Client) any {
		return c.GraphQL(`query($id: UUID!) { user(id: $id) { recoveryCodesLeft } }`, Vars{"id": Pilot}).Get("data.user.recoveryCodesLeft")
	}
	renew := func(c Client, password string) Answer {
		return c.Act("renewRecoveryCodes", Vars{"password": password}, "recoveryCodes")
	}
	Equal(t, []any{left(own), renew(own, demo.Password).Outcome()}, []any{nil, "INVALID"})
	former := own.TurnOnSecondFactor(demo.Password).RecoveryCodes
	api.SignIn("pilot", demo.Password+former[0])
	Equal(t, []any{left(own), left(api.Client)}, []any{9, nil})
	Equal(t, renew(own.NewAPIToken(demo.Password, false), demo.Password).Outcome(), "FORBIDDEN")
	Equal(t, renew(own, "wrong").Get("data.result.recoveryCodes"), nil)

	fresh := renew(own, demo.Password).Text("data.result.recoveryCodes.0")
	Equal(t, left(own), 10)
	Equal(t, []bool{api.SignIn("pilot", demo.Password+former[1]).Outcome() == "ok", api.SignIn("pilot", demo.Password+fresh).Outcome() == "ok"}, []bool{false, true})
}

func TestAnIdleSignInEnds(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.IdleTimeout = 3 * time.Hour })
	wiki, idle, unused, busy := api.NewApp(nil), api.As(Pilot), api.As(Pilot), api.As(Pilot)
	script, tokens := idle.NewAPIToken(demo.Password, false), wiki.TokensFor(idle.Token)
	works := func(c Client) bool { return c.User(Pilot) != nil }
	for range 2 {
		api.SQL("UPDATE tokens SET last_used_at = last_used_at - interval '2 hours', use_recorded_since = use_recorded_since - interval '2 hours' RETURNING 1")
		Equal(t, works(busy), true)
	}
	for range 2 {
		Equal(t, []any{works(idle), works(unused), works(script), wiki.Refresh(tokens).Status}, []any{false, false, true, 400})
	}
	Equal(t, api.Store.EndIdleSignIns(t.Context(), 3*time.Hour), nil)
	Equal(t, busy.GraphQL(`{ viewer { sessionCount } }`, nil).Get("data.viewer.sessionCount"), 2)
}
