package security_test

import (
	"maps"
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

const reclaimedFields = "user { notificationEmail emailConfirmed hasSecondFactor }"

// reclaim sends the demo's password as the caller's, unless the further arguments have another.
func reclaim(c Client, id, since string, further Vars) Answer {
	arguments := Vars{"id": id, "since": since, "password": demo.Password}
	maps.Copy(arguments, further)
	return c.Act("reclaimAccount", arguments, reclaimedFields)
}

func expectAccount(t *testing.T, answer Answer, address string, isConfirmed, hasSecondFactor bool) {
	t.Helper()
	Equal(t, answer.Get("data.result.user"),
		Vars{"notificationEmail": address, "emailConfirmed": isConfirmed, "hasSecondFactor": hasSecondFactor}, answer.Body)
}

// nextLink skips the notices.
func nextLink(mail *MailServer) Mail {
	for {
		if received := mail.Next(); received.Code != "" {
			return received
		}
	}
}

func expectDead(api *API, id string, codes ...string) {
	api.T.Helper()
	anyone := api.WithToken("")
	for i, code := range codes {
		Equal(api.T, anyone.Act("confirmEmail", Vars{"id": id, "code": code}).Outcome(), "INVALID code", i)
		Equal(api.T, anyone.Act("resetPassword", Vars{"id": id, "code": code, "newPassword": chosenPassword}).Outcome(), "INVALID code", i)
	}
}

func TestReclaimingLeavesTheThiefNoWayIn(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	victim, app := newMember(api, "victim", ClubAdministrator), api.NewApp(nil)
	since := now(api)
	thief := api.WithToken(api.SignIn("victim", demo.Password).Text("data.result.token"))
	update(thief, victim, Vars{"notificationEmail": "first-thief@example.org"})
	update(thief, victim, Vars{"notificationEmail": "thief@example.org"})
	factor := thief.TurnOnSecondFactor(demo.Password)
	script, atApp, forPilot := newToken(thief, Vars{}), app.TokensFor(thief.Token), handOver(thief, Pilot)
	must(thief, "requestPasswordReset", Vars{"nameOrEmail": "victim"})
	must(thief, "inviteUser", Vars{"id": victim})
	must(thief, "requestAddressChange", Vars{"newAddress": "next-thief@example.org", "password": demo.Password})
	codes := []string{nextLink(mail).Code, nextLink(mail).Code, nextLink(mail).Code, handOver(api.Client, victim)}

	expectAccount(t, reclaim(api.Client, victim, since, Vars{"dryRun": true, "password": nil}), "victim@example.org", true, false)
	Equal(t, []any{isSignedIn(thief), api.User(victim)["notificationEmail"]}, []any{true, "thief@example.org"}, "after a dry run")

	expectAccount(t, reclaim(api.Client, victim, since, nil), "victim@example.org", true, false)
	Equal(t, []any{isSignedIn(thief), isSignedIn(script), app.UserInfo(atApp).Status, app.Refresh(atApp).Status},
		[]any{false, false, 401, 400})
	expectDead(api, victim, codes...)
	expectDead(api, Pilot, forPilot)
	Equal(t, api.Act("signIn", Vars{"userName": "victim", "password": demo.Password, "code": factor.RecoveryCodes[0]}).Outcome(), "INVALID")
	Equal(t, api.SQL("SELECT count(*) FROM second_factors"), "0")
	Contains(t, kindsOf(eventsOf(api.Client, Vars{"actorId": victim})), "SIGNED_IN",
		"API_TOKEN_CREATED", "APP_SIGNED_IN", "LINK_HANDED_OVER")

	for _, name := range []string{"thief@example.org", "victim"} {
		must(api.WithToken(""), "requestPasswordReset", Vars{"nameOrEmail": name})
	}
	link := nextLink(mail)
	Equal(t, link.To, []string{"victim@example.org"})
	must(api.WithToken(""), "resetPassword", Vars{"id": victim, "code": link.Code, "newPassword": chosenPassword})
	Equal(t, api.SignIn("victim", chosenPassword).Outcome(), "ok")
}

func TestReclaimingKeepsWhatIsOlderThanTheDate(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	update(pilot, Pilot, Vars{"notificationEmail": "moved@example.org"})
	factor, since := pilot.TurnOnSecondFactor(demo.Password), now(api)
	signIn := func(code any) string {
		return api.Act("signIn", Vars{"userName": "pilot", "password": demo.Password, "code": code}).Outcome()
	}
	expectAccount(t, reclaim(api.Client, Pilot, since, Vars{"newPassword": demo.Password}), "moved@example.org", true, true)
	Equal(t, signIn(factor.RecoveryCodes[0]), "ok")

	renewed := must(api.As(Pilot), "renewRecoveryCodes", Vars{"password": demo.Password}, "recoveryCodes")
	stolen := renewed.Get("data.result.recoveryCodes").([]any)
	reclaim(api.Client, Pilot, since, Vars{"dryRun": true})
	Equal(t, signIn(stolen[0]), "ok", "after a dry run")
	expectAccount(t, reclaim(api.Client, Pilot, since, Vars{"newPassword": demo.Password}), "moved@example.org", true, true)
	Equal(t, []string{signIn(stolen[1]), signIn(factor.NextCode())}, []string{"INVALID code", "ok"})
}

func TestReclaimingRemovesASecondFactorThatReplacedTheOwners(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	pilot.TurnOnSecondFactor(demo.Password)
	since := now(api)
	must(pilot, "removeSecondFactor", Vars{"id": Pilot, "password": demo.Password})
	pilot.TurnOnSecondFactor(demo.Password)
	expectAccount(t, reclaim(api.Client, Pilot, since, nil), "pilot@example.org", true, false)
}

func TestAnAddressComesBackWithItsConfirmation(t *testing.T) {
	t.Parallel()
	api := Start(t)
	update(api.Client, Pilot, Vars{"emailConfirmed": false})
	since := now(api)
	update(api.Client, Pilot, Vars{"notificationEmail": "thief@example.org", "emailConfirmed": true})
	update(api.Client, ClubAdmin, Vars{"notificationEmail": "thief@example.org", "emailConfirmed": false})
	expectAccount(t, reclaim(api.Client, Pilot, since, nil), "pilot@example.org", false, false)
	expectAccount(t, reclaim(api.Client, ClubAdmin, since, nil), "clubadmin@example.org", true, false)
}

func TestAPlantedAccountGetsNoMoreLinks(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	thief, since := api.As(ClubAdmin), now(api)
	for name, isConfirmed := range map[string]bool{"confirmed": true, "invited": false} {
		planted := thief.NewUser(name, Vars{"notificationEmail": "thief@example.org", "emailConfirmed": isConfirmed})
		must(thief, "inviteUser", Vars{"id": planted})
		invitation := nextLink(mail).Code
		expectAccount(t, reclaim(api.Client, planted, since, nil), "thief@example.org", false, false)
		expectDead(api, planted, invitation)
		must(api.WithToken(""), "requestPasswordReset", Vars{"nameOrEmail": name})
		Equal(t, api.SQL("SELECT string_agg(kind, ' ') FROM deliveries WHERE user_id = ?", planted), "INVITATION")
	}
	expectAccount(t, reclaim(api.Client, Pilot, longAgo, Vars{"dryRun": true}), "pilot@example.org", true, false)
}

func TestReclaimingOnesOwnAccount(t *testing.T) {
	t.Parallel()
	api := Start(t)
	since := now(api)
	chief := newMember(api, "chief", SystemAdministrator)
	own, thief := api.As(chief), api.As(chief)
	update(thief, chief, Vars{"notificationEmail": "thief@example.org"})
	Equal(t, reclaim(own, chief, since, nil).Outcome(), "REQUIRED newPassword")
	Equal(t, reclaim(own, chief, since, Vars{"newPassword": demo.Password}).Outcome(), "INVALID newPassword", "the thief knows that one")
	expectAccount(t, reclaim(own, chief, since, Vars{"newPassword": chosenPassword}), "chief@example.org", true, false)
	Equal(t, []any{isSignedIn(own), isSignedIn(thief), api.SignIn("chief", chosenPassword).Outcome()}, []any{true, false, "ok"})
}

func TestReclaimingNeedsTheCallersPassword(t *testing.T) {
	t.Parallel()
	api := Start(t)
	script, before := newToken(api.Client, Vars{}), api.Snapshot()
	for want, further := range map[string]Vars{
		"REQUIRED password": {"password": nil}, "INVALID password": {"password": "wrong"}, "INVALID newPassword": {"newPassword": "short"},
	} {
		Equal(t, reclaim(api.Client, Pilot, longAgo, further).Outcome(), want)
	}
	Equal(t, reclaim(script, Pilot, longAgo, nil).Outcome(), "FORBIDDEN")
	Equal(t, []string{api.Snapshot(), kindsOf(eventsOf(api.Client, Vars{"userId": Pilot}))}, []string{before, ""})
}
