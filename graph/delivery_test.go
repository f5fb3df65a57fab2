package graph_test

import (
	"fmt"
	"testing"

	"github.com/emersion/go-smtp"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func requestAddress(c Client, address, password string) Answer {
	return c.Act("requestAddressChange", Vars{"newAddress": address, "password": password}, "user { notificationEmail pendingAddress }")
}

func versionOf(api *API, id string) string {
	return api.SQL("SELECT version FROM users WHERE id = ?", id)
}

func deliveriesOf(c Client, id, field string) any {
	return c.GraphQL(`query($id: UUID!) { user(id: $id) { deliveries { `+field+` } } }`, Vars{"id": id}).Get("data.user.deliveries.*." + field)
}

func TestAnInvitationSurvivesReloadsAndADoubleClick(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	id := api.NewUser("anna", Vars{"emailConfirmed": false})
	api.As(ClubAdmin).Act("inviteUser", Vars{"id": id})
	code := mail.Next().Code
	for range 2 {
		Equal(t, linkInfo(api.Client, id, code), Vars{"userName": "anna", "clubName": clubName(api), "needsPassword": true})
		Equal(t, confirm(api.Client, id, code).Text("data.result.resetCode"), code)
	}
	Equal(t, together(3, func(int) string { return reset(api.Client, id, code, "first password").Outcome() }), map[string]int{"ok": 3})
	Equal(t, versionOf(api, id), "3")
	Equal(t, []any{linkInfo(api.Client, id, code), confirm(api.Client, id, code).Outcome()}, []any{nil, "INVALID code"})
	Equal(t, deliveriesOf(api.Client, id, "state"), []string{"USED"})
	Equal(t, deliveriesOf(api.Client, id, "actorName"), []any{api.User(ClubAdmin)["friendlyName"]})

	for i := range 5 {
		Equal(t, reset(api.Client, id, code, fmt.Sprint("another password ", i)).Outcome(), "INVALID code")
	}
	Equal(t, api.GraphQL(`{ userByName(userName: "anna") { status } }`, nil).Get("data.userByName.status"), "BLOCKED")
	api.Act("unblockUser", Vars{"id": id})
	api.SQL("UPDATE codes SET expires_at = expires_at - interval '5 minutes' RETURNING 1")
	Equal(t, reset(api.Client, id, code, "first password").Outcome(), "INVALID code")
}

func TestAnInvitationConfirmsAndSetsOnlyAFirstPassword(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	id := api.NewUser("anna", Vars{"emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": id})
	Equal(t, reset(api.Client, id, mail.Next().Code, "first password").Outcome(), "ok")
	Equal(t, []any{versionOf(api, id), api.SignIn("anna", "first password").Outcome()}, []any{"2", "ok"})

	api.Act("inviteUser", Vars{"id": id})
	code := mail.Next().Code
	Equal(t, linkInfo(api.Client, id, code).(Vars)["needsPassword"], false)
	Equal(t, reset(api.Client, id, code, "second password").Outcome(), "INVALID code")
}

func TestALostInvitationIsSentAgain(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	id := api.NewUser("anna", Vars{"emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": id})
	first := mail.Next()
	awaitQuiet(api, mail)
	api.SQL("UPDATE codes SET expires_at = now() RETURNING 1")
	Equal(t, deliveriesOf(api.Client, id, "state"), []string{"EXPIRED"})
	lose(api.Client, "anna")
	second := mail.Next()
	Equal(t, []string{second.Subject, reset(api.Client, id, second.Code, "first password").Outcome()}, []string{first.Subject, "ok"})
	Equal(t, deliveriesOf(api.Client, id, "actorName"), []any{nil, "System Administrator"})
	handOver(api.Client, id)
	Equal(t, deliveriesOf(api.As(id), id, "kind"), []string{"PASSWORD_LINK", "INVITATION", "INVITATION"})
	Equal(t, deliveriesOf(api.As(id), id, "state"), []string{"HANDED_OVER", "USED", "EXPIRED"})
}

func TestANewAddressCountsOnceItIsConfirmed(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	pilot := api.As(Pilot)
	Equal(t, requestAddress(pilot, "new@example.org", "wrong").Outcome(), "INVALID password")
	Equal(t, requestAddress(pilot, "new@example", demo.Password).Outcome(), "INVALID newAddress")
	Equal(t, requestAddress(pilot, "typo@example.org", demo.Password).Get("data.result.user"),
		Vars{"notificationEmail": "pilot@example.org", "pendingAddress": "typo@example.org"})
	typo := mail.Next()
	requestAddress(pilot, "new@example.org", demo.Password)
	right := mail.Next()
	Equal(t, right.To, []string{"new@example.org"})
	Equal(t, confirm(api.Client, Pilot, typo.Code).Outcome(), "INVALID code")
	Equal(t, reset(api.Client, Pilot, right.Code, "long enough").Outcome(), "INVALID code")

	for range 2 {
		Equal(t, confirm(api.Client, Pilot, right.Code).Get("data.result"), Vars{"resetCode": nil, "userErrors": []any{}})
	}
	Equal(t, pilot.GraphQL(`{ viewer { notificationEmail pendingAddress } }`, nil).Get("data.viewer"),
		Vars{"notificationEmail": "new@example.org", "pendingAddress": nil})
	Equal(t, mail.Next().To, []string{"pilot@example.org"})
	Equal(t, awaitQuiet(api, mail), 0)
}

func TestAMemberCannotFloodStrangers(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	pilot := api.As(Pilot)
	for i := range 10 {
		Equal(t, pilot.Update(Pilot, Vars{"notificationEmail": fmt.Sprintf("stranger%d@example.org", i)}).Outcome(), "ok")
	}
	Contains(t, requestAddress(pilot, "more@example.org", demo.Password).Body, "FORBIDDEN", "three mails")
	Equal(t, awaitQuiet(api, mail), 3)
	api.Update(Pilot, Vars{"notificationEmail": "corrected@example.org"})
	Equal(t, awaitQuiet(api, mail), 4)
}

func TestSigningInByAddress(t *testing.T) {
	t.Parallel()
	api := Start(t)
	signsIn := func() bool { return api.SignIn(" Pilot@Example.org", demo.Password).Outcome() == "ok" }
	Equal(t, signsIn(), true)
	other := api.NewUser("other", Vars{"notificationEmail": "pilot@example.org"})
	Equal(t, signsIn(), false, "two users have it")
	api.Update(other, Vars{"emailConfirmed": false})
	Equal(t, signsIn(), true, "only one has confirmed it")
	api.Update(other, Vars{"userName": "pilot@example.org"})
	Equal(t, signsIn(), false, "a name goes first")
	deleteUser(api.Client, other)

	for range 5 {
		api.SignIn("pilot@example.org", "wrong")
	}
	Equal(t, api.SignIn("pilot", demo.Password).Outcome() == "ok", false, "the guesses count against the account")
}

func TestAMistypedAddressCanBeWithdrawn(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	for name, withdraw := range map[string]func() Answer{
		"the present address": func() Answer { return requestAddress(api.As(Pilot), "pilot@example.org", demo.Password) },
		"signing out":         func() Answer { return api.Act("signOutEverywhere", Vars{"id": Pilot}) },
	} {
		requestAddress(api.As(Pilot), "typo@example.org", demo.Password)
		code := mail.Next().Code
		Equal(t, []string{withdraw().Outcome(), confirm(api.Client, Pilot, code).Outcome()}, []string{"ok", "INVALID code"}, name)
	}

	requestAddress(api.As(Pilot), "third@example.org", demo.Password)
	code := mail.Next().Code
	confirm(api.Client, Pilot, code)
	Equal(t, mail.Next().To, []string{"pilot@example.org"}, "the cap does not silence this notice")
	api.Update(Pilot, Vars{"emailConfirmed": false})
	Equal(t, confirm(api.Client, Pilot, code).Outcome(), "INVALID code")
}

func TestACorrectionOverTheCapStillEndsTheMistypedLink(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	pilot := api.As(Pilot)
	mail.OnAddress(func(address string) error {
		if address == "unknown@example.org" {
			return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "no such user"}
		}
		return nil
	})
	requestAddress(pilot, "unknown@example.org", demo.Password)
	awaitQuiet(api, mail)
	var strangers Mail
	for i := range 3 {
		Equal(t, requestAddress(pilot, fmt.Sprintf("typo%d@example.org", i), demo.Password).Outcome(), "ok", "a refused mail does not count")
		strangers = mail.Next()
	}
	Equal(t, requestAddress(pilot, "right@example.org", demo.Password).Outcome(), "FORBIDDEN")
	Equal(t, []any{confirm(api.Client, Pilot, strangers.Code).Outcome(), awaitQuiet(api, mail)}, []any{"INVALID code", 0})
}

func TestAConfirmationStaysTakenBackUntilANewInvitation(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	id := api.NewUser("anna", nil)
	api.Server.Close() // It goes on queueing.
	api.Act("inviteUser", Vars{"id": id})
	api.Update(id, Vars{"emailConfirmed": false})
	Serve(t, api.DatabaseURL, mail.Use)
	lose(api.Client, "anna")
	Equal(t, []any{awaitQuiet(api, mail), deliveriesOf(api.Client, id, "state")}, []any{0, []string{"EXPIRED"}})

	api.Act("inviteUser", Vars{"id": id})
	mail.Next()
	lose(api.Client, "anna")
	Equal(t, confirm(api.Client, id, mail.Next().Code).Outcome(), "ok")
}
