package console_test

import (
	"fmt"
	"html"
	"net/url"
	"strings"
	"testing"

	"github.com/emersion/go-smtp"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// These pages must say what has happened, or is about to.

func words(page Answer) string {
	return html.UnescapeString(page.Body)
}

func askForAddress(b browser, address string) {
	Equal(b.T, b.post("/address", url.Values{"newAddress": {address}, "password": {demo.Password}}).Status, 303)
}

func TestAStrangerCannotConfirmAMistypedAddress(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	askForAddress(open(api, Pilot), "typo@example.org")
	received := mail.Next()
	form := url.Values{"userid": {Pilot}, "code": {received.Code}}
	for _, stranger := range []browser{open(api, ""), open(api, Admin)} {
		for _, answer := range []Answer{stranger.get(strings.TrimPrefix(received.Link, stranger.URL)), stranger.post("/confirm", form)} {
			Contains(t, answer.Header.Get("Location"), "/sign-in?done=link-waits")
			Lacks(t, answer.Header.Get("Location"), received.Code)
		}
	}
	Equal(t, api.User(Pilot)["notificationEmail"], "pilot@example.org")
	pilot := open(api, Pilot)
	Contains(t, pilot.follow(pilot.post("/confirm", form)).Body, "Your address is confirmed.", "typo@example.org")
}

func TestThePageSaysWhatHasStoppedANewAddress(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	pilot := open(api, Pilot)
	askForAddress(pilot, "new@example.org")
	changed := pilot.post("/password", url.Values{"oldPassword": {demo.Password}, "newPassword": {demo.Password}, "repeated": {demo.Password}})
	Contains(t, words(pilot.follow(changed)), "The change of the email to “new@example.org” was cancelled.")

	mail.OnAddress(func(string) error {
		return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "unknown"}
	})
	askForAddress(pilot, "unknown@example.org")
	Eventually(t, "the refusal is shown", func() bool {
		return strings.Contains(words(pilot.get("/users/"+Pilot)), "did not take the link for “unknown@example.org”")
	})
}

func TestALostPasswordKeepsThePagesLanguageAndALinkTheMembers(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	b := open(api, "")
	for _, c := range []struct{ locale, greeting, page string }{{"", "Bonjour", "de"}, {"it", "Buongiorno", "it"}} {
		api.Update(Pilot, Vars{"locale": c.locale})
		b.post("/lost-password", url.Values{"nameOrEmail": {"pilot"}}, "Accept-Language", "fr-CH")
		received := mail.Next()
		Contains(t, received.Text, c.greeting)
		Contains(t, b.get(strings.TrimPrefix(received.Link, b.URL), "Accept-Language", "de").Body, `<html lang="`+c.page+`">`)
	}
}

func TestTheSecurityPageShowsAnyTokenAndSaysThatThereAreMore(t *testing.T) {
	t.Parallel()
	api := Start(t)
	made := api.As(Pilot).Act("createApiToken", Vars{"name": "for ever", "password": demo.Password, "expiresAt": "9999-12-31T23:59:59-05:00"})
	Equal(t, made.Outcome(), "ok")
	pilot := open(api, Pilot)
	api.SQL("INSERT INTO tokens SELECT sha256(n::text::bytea), ?, 'infinity' FROM generate_series(1, 220) AS n RETURNING 1", Pilot)
	Contains(t, pilot.get("/users/"+Pilot+"/security").Body, "for ever", "31 Dec 9999", "This browser", "These are 200 of 223.")
	Contains(t, pilot.get("/users/"+Pilot+"/second-factor").Body, "Remove your second factor?")
}

func TestMovingAClubsAdministratorAsksFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := open(api, Admin), "/users/"+ClubAdmin
	asked := words(admin.post(path, edit(admin.get(path), "clubId", OtherClub)))
	Contains(t, asked, "Club Administrator then administers the club", "“Demo Gliding Club” then has no active administrator")
	Equal(t, api.User(ClubAdmin)["clubId"], Club)
}

func TestSavingAMemberWhoWasMovedAwayGivesTheTextBack(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := open(api, ClubAdmin), "/users/"+Pilot
	form := edit(admin.get(path), "remarks", "a long <story>")
	api.Update(Pilot, Vars{"clubId": OtherClub})
	Contains(t, admin.post(path, form).Body, "no longer in a club that you administer", "a long &lt;story&gt;")
}

func TestTwoRenamesOfAClubConflict(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, Admin)
	rename := func(page Answer, name string) Answer {
		_, own, _ := strings.Cut(page.Body, `value="`+Club+`"`)
		was := fingerprints.FindStringSubmatch(own)[2]
		return admin.post("/clubs", url.Values{"id": {Club}, "was.name": {was}, "name": {name}})
	}
	page := admin.get("/clubs")
	Equal(t, rename(page, "SG Zürich").Status, 303)
	conflict := rename(page, "Mine")
	Contains(t, words(conflict), "someone else has set this to “SG Zürich”")
	Contains(t, admin.post("/clubs", url.Values{"name": {"sg-zuerich"}}).Body, "Another club already has this name.")
	Equal(t, rename(conflict, "Mine").Status, 303)
	Equal(t, api.Act("updateClub", Vars{"id": Club, "name": "Third", "expectedName": "SG Zürich"}).Outcome(), "CONFLICT expectedName")
}

func TestALinkThatRanOutAfterTheInvitationWasUsedIsNoExpiredInvitation(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	used, unused := api.NewUser("has.used", nil), api.NewUser("has.not", nil)
	api.Act("inviteUser", Vars{"id": used})
	api.Act("resetPassword", Vars{"id": used, "code": mail.Next().Code, "newPassword": "long enough"})
	for _, id := range []string{used, unused} {
		api.Act("createPasswordLink", Vars{"id": id})
	}
	api.SQL("UPDATE codes SET expires_at = now() RETURNING 1")
	admin := open(api, ClubAdmin)
	expired := admin.get("/users?show=expired").Body
	Contains(t, expired, "has.not")
	Lacks(t, expired, "has.used")
	Contains(t, admin.get("/users.csv?q=has.used").Body, ",Used,\r\n")
}

func TestTheHistoryShowsThePartThatDiffers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, word := range []string{"winch", "tow"} {
		api.Update(Pilot, Vars{"remarks": strings.Repeat("é", 400) + word + strings.Repeat(".", 400)})
	}
	Contains(t, open(api, Admin).get("/users/"+Pilot).Body, "<del><bdi>…"+strings.Repeat("é", 40)+"winch.", "<ins><bdi>…"+strings.Repeat("é", 40)+"tow.")
}

func TestUndoLeavesAColleaguesChangeAndSaysSo(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, ClubAdmin)
	undo := func(version int) string {
		return admin.follow(admin.post("/users/"+Pilot+"/undo", url.Values{"change": {fmt.Sprint(version)}})).Body
	}
	for _, input := range []Vars{{"accountState": 10}, {"accountState": 1}, {"accountState": 10}, {"addRoleIds": FirstRole}, {"addRoleIds": SecondRole}} {
		api.Update(Pilot, input)
	}
	Contains(t, undo(2), "replaced by a later one")
	Contains(t, undo(5), "The change was undone.")
	Equal(t, []any{api.User(Pilot)["accountState"], api.User(Pilot)["roleIds"]}, []any{10, []string{SecondRole}})

	ids := []string{api.NewUser("stays", nil), api.NewUser("locked", nil), api.NewUser("deleted", nil)}
	list := admin.follow(admin.post("/users/many", url.Values{"do": {"disable"}, "id": ids}))
	api.Update(ids[1], Vars{"accountState": 2})
	api.Act("deleteUser", Vars{"id": ids[2]})
	Contains(t, admin.follow(admin.post("/users/undo", hiddenIn(list))).Body, "1 change was undone. 2 were left out")
	Equal(t, []any{api.User(ids[0])["accountState"], api.User(ids[1])["accountState"]}, []any{1, 2})
}

func TestBuiltInRolesAreInThePagesLanguage(t *testing.T) {
	t.Parallel()
	admin := open(Start(t), ClubAdmin)
	for _, path := range []string{"/users", "/users.csv", "/users/" + ClubAdmin} {
		page := admin.get(path, "Accept-Language", "fr").Body
		Contains(t, page, "Administrateur du club")
		Lacks(t, page, "Vereins-Administrator", "Segelflugleiter")
	}
}
