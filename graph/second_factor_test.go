package graph_test

import (
	"net/url"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/internal/account"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func signInWith(c Client, password, code string) Answer {
	return c.WithToken("").Act("signIn", Vars{"userName": "pilot", "password": password, "code": code}, "token")
}

func TestASecondFactorCountsOnceItIsConfirmed(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	pilot, elsewhere := api.As(Pilot), api.As(Pilot)
	script := pilot.NewAPIToken(demo.Password, false)
	Equal(t, pilot.Act("beginSecondFactor", Vars{"password": "wrong"}).Outcome(), "INVALID password")
	begun := pilot.Act("beginSecondFactor", Vars{"password": demo.Password}, "secret uri")
	secret := begun.Text("data.result.secret")
	Equal(t, begun.Text("data.result.uri"), "otpauth://totp/FLS:pilot?issuer=FLS&secret="+secret)
	Equal(t, pilot.Act("confirmSecondFactor", Vars{"code": "wrong"}).Outcome(), "INVALID code")
	Contains(t, elsewhere.Act("confirmSecondFactor", Vars{"code": SecondFactor{Secret: secret}.NextCode()}).Body, "Start again")
	Equal(t, api.SignIn("pilot", demo.Password).Outcome(), "ok")

	factor := pilot.TurnOnSecondFactor(demo.Password)
	Equal(t, []string{factor.Secret, viewer(elsewhere), viewer(script)}, []string{secret, "UNAUTHENTICATED", "UNAUTHENTICATED"})
	Contains(t, pilot.Act("beginSecondFactor", Vars{"password": demo.Password}).Body, "has a second factor already")
	Equal(t, api.SignIn("pilot", demo.Password).Outcome(), "SECOND_FACTOR_REQUIRED code")
	Equal(t, signInWith(api.Client, "wrong", factor.NextCode()).Body, signInWith(api.Client, "wrong", "").Body)
	Equal(t, api.GraphQL(`{ users(filter: { hasSecondFactor: true }) { nodes { id } } }`, nil).Get("data.users.nodes.*.id"), []string{Pilot})
	Contains(t, mail.Next().Subject, "FLS")

	remove := func(c Client, id, password string) string {
		return c.Act("removeSecondFactor", Vars{"id": id, "password": password}).Outcome()
	}
	clubAdmin := api.As(ClubAdmin)
	Equal(t, []string{remove(clubAdmin, Pilot, "wrong"), remove(clubAdmin, Admin, demo.Password), remove(api.As(OtherAdmin), Pilot, demo.Password)},
		[]string{"INVALID password", "FORBIDDEN", "NOT_FOUND id"})
	Equal(t, []string{remove(clubAdmin, Pilot, demo.Password), api.SignIn("pilot", demo.Password).Outcome()}, []string{"ok", "ok"})
	Equal(t, deliveriesOf(pilot, Pilot, "kind"), []string{"SECOND_FACTOR_OFF", "SECOND_FACTOR_ON"})
	history := pilot.GraphQL(`{ viewer { history(first: 2) { nodes { fields { field after } } } } }`, nil)
	Equal(t, history.Get("data.viewer.history.nodes.*.fields.0"), []Vars{{"field": "hasSecondFactor", "after": false}, {"field": "hasSecondFactor", "after": true}})
	Lacks(t, dbtest.Dump(t, api.DatabaseURL)+api.Log.String(), secret, factor.RecoveryCodes[0], script.Token)
}

func TestOneOfManyUsesOfASecondFactorsCodeWins(t *testing.T) {
	t.Parallel()
	api := Start(t)
	replicas := []*API{api, Serve(t, api.DatabaseURL)}
	factor := api.As(Pilot).TurnOnSecondFactor(demo.Password)
	for _, code := range []string{factor.NextCode(), factor.RecoveryCodes[0]} {
		outcomes := together(16, func(i int) string { return signInWith(replicas[i%2].Client, demo.Password, code).Outcome() })
		Equal(t, outcomes["ok"], 1, outcomes)
		api.Act("unblockUser", Vars{"id": Pilot})
	}
}

func TestWrongCodesBlockAndARightPasswordDoesNotClearThem(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	factor := pilot.TurnOnSecondFactor(demo.Password)
	for range 5 {
		Equal(t, api.SignIn("pilot", demo.Password).Outcome(), "SECOND_FACTOR_REQUIRED code")
		pilot.NewAPIToken(demo.Password, true)
		Equal(t, signInWith(api.Client, demo.Password, "12345").Outcome(), "INVALID code")
	}
	Contains(t, signInWith(api.Client, demo.Password, factor.NextCode()).Body, "blocked")
}

func TestAtTokenTheCodeFollowsThePassword(t *testing.T) {
	t.Parallel()
	const password = "ends in digits 123456"
	api := Start(t)
	setPassword(api.Client, Pilot, password)
	factor := api.As(Pilot).TurnOnSecondFactor(password)
	token := func(code string) Answer {
		return api.WithToken("").Do("POST", "/Token", url.Values{"grant_type": {"password"}, "username": {"pilot"}, "password": {password + code}}.Encode())
	}
	Contains(t, token("").Text("error_description"), "straight after the password")
	for _, code := range []string{factor.NextCode(), factor.RecoveryCodes[0], strings.ToUpper(strings.ReplaceAll(factor.RecoveryCodes[1], "-", ""))} {
		Equal(t, []int{token(code).Status, token(code).Status}, []int{200, 400}, code)
	}
}

func TestNoLinkOrRestoreSkipsTheSecondFactor(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	secret := api.As(Pilot).TurnOnSecondFactor(demo.Password).Secret
	mail.Next()
	lose(api.Client, "pilot")
	answer := api.WithToken("").Act("resetPassword", Vars{"id": Pilot, "code": mail.Next().Code, "newPassword": "from a reset"}, "user { remarks }")
	Equal(t, answer.Get("data.result"), Vars{"user": nil, "userErrors": []any{}})
	Equal(t, api.SignIn("pilot", "from a reset").Outcome(), "SECOND_FACTOR_REQUIRED code")
	deleteUser(api.Client, Pilot)
	api.Act("restoreUser", Vars{"id": Pilot})
	reset(api.Client, Pilot, handOver(api.Client, Pilot), "from a link")
	Equal(t, api.SignIn("pilot", "from a link").Outcome(), "SECOND_FACTOR_REQUIRED code")

	deleteUser(api.Client, Pilot)
	api.Act("eraseUser", Vars{"id": Pilot})
	Lacks(t, dbtest.Dump(t, api.DatabaseURL), secret)
}

func TestASessionAloneCannotReplaceThePasswordThatGuardsTheSecondFactor(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.TurnOnSecondFactor(demo.Password)
	Equal(t, []string{setPassword(api.Client, Admin, "the thief's password"), api.Act("createPasswordLink", Vars{"id": Admin}).Outcome()}, []string{"FORBIDDEN", "FORBIDDEN"})
}

func TestWithoutARequiredFactorAnAPITokenOnlyReadsViewerAndSignsOut(t *testing.T) {
	t.Parallel()
	api := Start(t)
	token := api.As(Pilot).NewAPIToken(demo.Password, false).Token
	strict := Serve(t, api.DatabaseURL, func(c *server.Config) { c.Rules.SecondFactor = account.FactorOfEveryone })
	script := strict.WithToken(token)

	Equal(t, script.GraphQL(`{ viewer { id needsSecondFactor } }`, nil).Get("data.viewer"), Vars{"id": Pilot, "needsSecondFactor": true})
	for name, answer := range map[string]Answer{
		"reading":      script.GraphQL(`query($id: UUID!) { user(id: $id) { id } }`, Vars{"id": Pilot}),
		"an update":    script.Update(Pilot, Vars{"friendlyName": "Changed"}),
		"a password":   script.Act("changePassword", Vars{"oldPassword": demo.Password, "newPassword": "a chosen password"}),
		"a new factor": script.Act("beginSecondFactor", Vars{"password": demo.Password}),
	} {
		Equal(t, answer.Outcome(), "FORBIDDEN", name)
	}
	Equal(t, script.GraphQL(`mutation { signOut { signedOut } }`, nil).Get("data.signOut.signedOut"), true)
	Equal(t, script.GraphQL(`{ viewer { id } }`, nil).Outcome(), "UNAUTHENTICATED")
}
