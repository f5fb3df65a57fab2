package graph_test

import (
	"strings"
	"testing"

	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func harden(c *server.Config) { c.Rules.Hardened = true }

func TestHardenRefusesWeakPasswordsOnEveryRoute(t *testing.T) {
	t.Parallel()
	api := Start(t, harden)
	pilot, code := api.As(Pilot), handOver(api.Client, Pilot)
	for _, weak := range []string{
		"password", "Sunshine2024!", "12345678", "987654321", "12341234", "abcdefgh", "passwordpassword", "password123456", "drowssap", "qwertzuiop",
		"ääääääää", "pilot1984", "Demo Gliding Club 1", "fls-pilot",
	} {
		Equal(t, []string{
			setPassword(api.Client, Pilot, weak), reset(api.Client, Pilot, code, weak).Outcome(),
			pilot.Act("changePassword", Vars{"oldPassword": demo.Password, "newPassword": weak}).Outcome(),
		}, []string{"INVALID newPassword", "INVALID newPassword", "INVALID newPassword"}, weak)
	}
	Contains(t, pilot.Do("PUT", "/api/v1/users/changepassword", `{"OldPassword":"demo-password","NewPassword":"password"}`).Body, "too common")
	for _, good := range []string{"the pilot likes thermals", "40718263", strings.Repeat("long ", 40) + "enough"} {
		Equal(t, []string{setPassword(api.Client, Pilot, good), api.SignIn("pilot", good).Outcome()}, []string{"ok", "ok"}, good)
	}
	Equal(t, setPassword(Serve(t, api.DatabaseURL).Client, Pilot, "password"), "ok", "without the flag")
}

func TestHardenAsksForThePresentPassword(t *testing.T) {
	t.Parallel()
	api := Start(t, harden)
	Equal(t, []string{
		setPassword(api.Client, Admin, "another password"), api.Act("createPasswordLink", Vars{"id": Admin}).Outcome(),
		api.Update(Admin, Vars{"notificationEmail": "new@example.org"}).Outcome(),
	}, []string{"FORBIDDEN", "FORBIDDEN", "FORBIDDEN input.notificationEmail"})
	Equal(t, requestAddress(api.Client, "new@example.org", demo.Password).Get("data.result.user.notificationEmail"), "new@example.org", "without mail")
}

func TestHardenLetsAForcedUserOnlyChooseAnotherPassword(t *testing.T) {
	t.Parallel()
	api := Start(t, harden, withOldServer(t))
	clubAdmin := api.As(ClubAdmin)
	api.Update(ClubAdmin, Vars{"forcePasswordChangeNextLogon": true})
	mayWork := func() []any {
		return []any{
			clubAdmin.GraphQL(`{ users { totalCount } }`, nil).Outcome(), clubAdmin.Update(Pilot, Vars{"remarks": "x"}).Outcome(),
			clubAdmin.Get("/api/v1/users/" + Pilot).Status, clubAdmin.Get("/api/v1/flights").Status,
		}
	}
	Equal(t, mayWork(), []any{"FORBIDDEN", "FORBIDDEN", 403, 403})
	Equal(t, clubAdmin.Act("createApiToken", Vars{"name": "x", "password": demo.Password}).Outcome(), "FORBIDDEN")
	Equal(t, clubAdmin.Get("/api/v1/users/my").Get("ForcePasswordChangeNextLogon"), true)
	change := func(password string) string {
		return clubAdmin.Act("changePassword", Vars{"oldPassword": demo.Password, "newPassword": password}).Outcome()
	}
	Equal(t, reset(api.Client, ClubAdmin, handOver(api.Client, ClubAdmin), demo.Password).Outcome(), "INVALID newPassword")
	Equal(t, []string{change(demo.Password), change("a new and better one")}, []string{"INVALID newPassword", "ok"})
	Equal(t, mayWork(), []any{"ok", "ok", 200, 200})
}

func TestHardenEndsTokensForGood(t *testing.T) {
	t.Parallel()
	api := Start(t, harden)
	lenient := Serve(t, api.DatabaseURL)
	for name, disable := range map[string]func() Answer{
		"locked": func() Answer { return api.Update(Pilot, Vars{"accountState": 2}) },
		"in a list": func() Answer {
			return changeMany(api.Client, "updateUsers", []string{Sample, Pilot}, "input: { accountState: 10 }")
		},
		"without the flag": func() Answer { return lenient.Update(Pilot, Vars{"accountState": 10}) },
	} {
		pilot := api.As(Pilot)
		Equal(t, []any{disable().Outcome(), api.Update(Pilot, Vars{"accountState": 1}).Outcome(), works(pilot)}, []any{"ok", "ok", false}, name)
	}
	former := api.As(Pilot)
	Equal(t, []any{former.Act("signIn", Vars{"userName": "pilot", "password": demo.Password}).Outcome(), works(former)}, []any{"ok", false})
}

func TestAPasswordCountsAsItIsTyped(t *testing.T) {
	t.Parallel()
	api := Start(t, harden)
	typed := " Thermals " + strings.Repeat("x", 100)
	setPassword(api.Client, Pilot, typed)
	for _, other := range []string{strings.TrimSpace(typed), strings.ToLower(typed), typed[:len(typed)-1]} {
		Equal(t, api.SignIn("pilot", other).Outcome(), "INVALID", other)
	}
	Equal(t, api.SignIn("pilot", typed).Outcome(), "ok")
}
