package graph_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func setPassword(c Client, id, password string) string {
	return c.GraphQL(`mutation($id: UUID!, $new: String!) { result: setPassword(id: $id, newPassword: $new) { userErrors { code field } } }`,
		Vars{"id": id, "new": password}).Outcome()
}

func changePassword(c Client, old, password string) string {
	return c.GraphQL(`mutation($old: String!, $new: String!) { result: changePassword(oldPassword: $old, newPassword: $new) { userErrors { code field } } }`,
		Vars{"old": old, "new": password}).Outcome()
}

func viewer(c Client) string {
	return c.GraphQL(`{ viewer { id } }`, nil).Outcome()
}

func TestSignInAndOut(t *testing.T) {
	t.Parallel()
	api := Start(t)
	answer := api.SignIn("PILOT ", demo.Password)
	Equal(t, answer.Get("data.result.user.id"), Pilot)
	issued, _ := time.Parse(time.RFC3339, answer.Text("data.result.issuedAt"))
	expires, _ := time.Parse(time.RFC3339, answer.Text("data.result.expiresAt"))
	Equal(t, expires.Sub(issued), 14*24*time.Hour)

	pilot, elsewhere := api.WithToken(answer.Text("data.result.token")), api.As(Pilot)
	Equal(t, viewer(pilot), "ok")
	Lacks(t, api.SQL("SELECT string_agg(encode(hash, 'escape'), '') FROM tokens"), pilot.Token)
	Equal(t, pilot.GraphQL(`mutation { signOut { signedOut } }`, nil).Get("data.signOut.signedOut"), true)
	Equal(t, viewer(pilot), "UNAUTHENTICATED")
	Equal(t, viewer(elsewhere), "ok")
}

func TestFailedSignInsLookAlike(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(OtherAdmin, Vars{"accountState": 2})
	api.Update(ClubAdmin, Vars{"emailConfirmed": false})
	wrong := api.SignIn("pilot", "wrong")
	Equal(t, wrong.Outcome(), "INVALID")
	for _, name := range []string{"nobody", "otheradmin", "clubadmin", "sample string 6", "", "a\x00b", strings.Repeat("a", 5000)} {
		Equal(t, api.SignIn(name, "wrong").Body, wrong.Body, name)
	}
	Equal(t, api.SignIn("sample string 6", "").Body, wrong.Body)
	Contains(t, api.SignIn("otheradmin", demo.Password).Body, `"token":null`, "locked or disabled")
	Contains(t, api.SignIn("clubadmin", demo.Password).Body, `"token":null`, "not confirmed")
}

func TestFiveFailuresBlockANameOnAllReplicas(t *testing.T) {
	t.Parallel()
	api := Start(t)
	replicas := []*API{api, Serve(t, api.DatabaseURL)}
	for _, name := range []string{"pilot", "nobody"} {
		Equal(t, together(20, func(i int) string {
			return replicas[i%2].SignIn([]string{name, strings.ToUpper(name), name + " "}[i%3], "wrong").Outcome()
		}),
			map[string]int{"INVALID": 5, "FORBIDDEN": 15})
	}
	Equal(t, api.SignIn("pilot", demo.Password).Outcome(), "FORBIDDEN")

	api.SQL("UPDATE password_attempts SET last_at = last_at - interval '9 minutes' RETURNING 1")
	Equal(t, api.SignIn("pilot", demo.Password).Outcome(), "FORBIDDEN")
	api.SQL("UPDATE password_attempts SET last_at = last_at - interval '1 minute' RETURNING 1")
	Equal(t, api.SignIn("pilot", "wrong").Outcome(), "INVALID")
	Equal(t, api.SignIn("pilot", demo.Password).Outcome(), "ok")
}

func TestAliasesAndChangesBuyNoGuesses(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	Equal(t, changePassword(pilot, "wrong", "a new secret"), "INVALID oldPassword")
	query := "mutation {"
	for i := range 4 {
		query += fmt.Sprintf(` a%d: signIn(userName: "pilot", password: "wrong") { token }`, i)
	}
	Equal(t, api.GraphQL(query+` result: signIn(userName: "pilot", password: "demo-password") { userErrors { code } } }`, nil).Outcome(), "FORBIDDEN")
	Equal(t, changePassword(pilot, demo.Password, "a new secret"), "FORBIDDEN")

	Equal(t, setPassword(api.Client, Pilot, "lifts the block"), "ok")
	Equal(t, api.SignIn("pilot", "lifts the block").Outcome(), "ok")
}

func TestRightPasswordsAtOnceBlockNobody(t *testing.T) {
	t.Parallel()
	api := Start(t)
	Equal(t, together(12, func(int) string { return api.SignIn("pilot", demo.Password).Outcome() }), map[string]int{"ok": 12})
}

func TestANewPasswordEndsOtherTokens(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"forcePasswordChangeNextLogon": true})
	old := api.As(Pilot)
	Equal(t, setPassword(api.As(ClubAdmin), Pilot, "set by another"), "ok")
	Equal(t, viewer(old), "UNAUTHENTICATED")
	afterSet := api.User(Pilot)
	Equal(t, afterSet["forcePasswordChangeNextLogon"], true)

	pilot, elsewhere := api.As(Pilot), api.As(Pilot)
	Equal(t, changePassword(pilot, "set by another", "chosen by pilot"), "ok")
	Equal(t, viewer(pilot), "ok")
	Equal(t, viewer(elsewhere), "UNAUTHENTICATED")
	Equal(t, api.User(Pilot)["forcePasswordChangeNextLogon"], false)
	if changed := api.User(Pilot)["lastPasswordChangeOn"]; afterSet["lastPasswordChangeOn"] == nil || changed == afterSet["lastPasswordChangeOn"] {
		t.Errorf("lastPasswordChangeOn went from %v to %v", afterSet["lastPasswordChangeOn"], changed)
	}
	Equal(t, api.SignIn("pilot", "set by another").Outcome(), "INVALID")
	Equal(t, api.SignIn("pilot", "chosen by pilot").Outcome(), "ok")
	Lacks(t, api.Log.String()+api.SQL("SELECT string_agg(h::text, '') FROM user_history AS h"), "set by another", "chosen by pilot", "argon2", pilot.Token)
}

func TestASignInLosesToAPasswordChange(t *testing.T) {
	t.Parallel()
	api := Start(t)
	attempt, err := api.Store.BeginAttempt(t.Context(), "pilot")
	if err != nil {
		t.Fatal(err)
	}
	Equal(t, setPassword(api.Client, Pilot, "in the meantime"), "ok")
	if token, err := api.Store.IssueToken(t.Context(), attempt, attempt.PasswordHash); token != nil || err != nil {
		t.Errorf("the old password still gave %v, %v", token, err)
	}
	Equal(t, api.SignIn("pilot", "in the meantime").Outcome(), "ok")
}

func TestPasswordRefusals(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot, clubAdmin, before := api.As(Pilot), api.As(ClubAdmin), api.Snapshot()
	Equal(t, setPassword(pilot, Pilot, "long enough"), "FORBIDDEN")
	Equal(t, setPassword(clubAdmin, Admin, "long enough"), "FORBIDDEN")
	Equal(t, setPassword(clubAdmin, OtherAdmin, "long enough"), "NOT_FOUND id")
	Equal(t, setPassword(clubAdmin, Pilot, "7 short"), "INVALID newPassword")
	Equal(t, changePassword(pilot, "", strings.Repeat("a", 256)), "REQUIRED oldPassword, TOO_LONG newPassword")
	Equal(t, api.Snapshot(), before)
}

func TestTokensEnd(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot, clubAdmin := api.As(Pilot), api.As(ClubAdmin)
	api.Update(ClubAdmin, Vars{"accountState": 2})
	Equal(t, viewer(clubAdmin), "UNAUTHENTICATED")

	api.SignIn("nobody", "wrong")
	api.SQL("UPDATE password_attempts SET last_at = now() - interval '10 minutes' RETURNING 1")
	api.SQL("UPDATE tokens SET expires_at = now() WHERE user_id = ? RETURNING 1", Pilot)
	Equal(t, viewer(pilot), "UNAUTHENTICATED")
	if err := api.Store.Purge(t.Context()); err != nil {
		t.Fatal(err)
	}
	Equal(t, api.SQL("SELECT (SELECT count(*) FROM tokens) || ' ' || (SELECT count(*) FROM password_attempts)"), "2 0")
}

func TestErrorsQuoteNoPassword(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, body := range []string{
		`{"query": "mutation($password: String! = 47114711) { signIn(userName: \"a\", password: $password) { token } }"}`,
		`{"query": "mutation { signIn(userName: \"a\", password: 47114711) { token } }"}`,
		`{"query": "mutation { signIn(userName: \"a\", password \"47114711\") { token } }"}`,
		`{"query": "mutation($p: String!) { signIn(userName: \"a\", password: $p) { token } }", "variables": {"p": 47114711}}`,
		`{"query": "mutation($p: String!) { signIn(userName: \"a\", password: $p) { token } }", "variables": {"p": "47114711"`,
	} {
		answer := api.Do("POST", "/graphql", body)
		Contains(t, answer.Body, `"errors"`)
		Lacks(t, answer.Body+api.Log.String(), "47114711")
	}
}

func TestSigningOutEndsTheTokenOfADisabledUser(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	api.Update(Pilot, Vars{"accountState": 10})
	Equal(t, pilot.GraphQL(`mutation { signOut { signedOut } }`, nil).Outcome(), "UNAUTHENTICATED")
	api.Update(Pilot, Vars{"accountState": 1})
	Equal(t, viewer(pilot), "UNAUTHENTICATED")
}
