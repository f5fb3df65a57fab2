package members_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func TestAMembersPageSaysWhetherTheAddressIsProved(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	child := api.NewUser("child", Vars{"notificationEmail": "pilot@example.org"})
	pilot, admin := Open(api, Pilot), Open(api, ClubAdmin)
	Contains(t, pilot.Get("/users/"+Pilot).Body, "is not proved yet", "You can prove it")
	Contains(t, admin.Get("/users/"+Pilot).Body, "is not proved yet", "The member can prove it")

	pilot.Post("/address-proof", nil)
	pilot.Post("/confirm", url.Values{"userid": {Pilot}, "code": {mail.Next().Code}})
	for id, words := range map[string]string{Pilot: "The email address is proved", child: "another member has proved it first"} {
		for _, b := range []Browser{admin, Open(api, id)} {
			Contains(t, b.Get("/users/"+id).Body, words)
		}
	}
	Equal(t, admin.Get("/users/"+child+"/data.json").Get("profile.addressProof"), "PROVED_BY_ANOTHER")
}

func TestAMembersPageOffersNoProofThatTheServiceCannotUse(t *testing.T) {
	t.Parallel()
	withoutMail := Open(Start(t), Pilot).Get("/users/" + Pilot).Body
	Contains(t, withoutMail, "is not proved yet")
	Lacks(t, withoutMail, "can prove it")
	withoutIssuer := Start(t, func(c *server.Config) { c.PublicURL = &url.URL{Scheme: "http", Host: "fls.example.org"} })
	page := Open(withoutIssuer, Pilot).Get("/users/" + Pilot)
	Equal(t, page.Status, 200)
	Lacks(t, page.Body, "proved")
}

func TestTheOwnProfileLinksToTheAppsThatAMemberMayOpen(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot, admin := Open(api, Pilot), Open(api, ClubAdmin)
	api.NewApp(Vars{"name": "Unlisted"})
	api.NewApp(Vars{"name": "Elsewhere", "homeUrl": "https://elsewhere.example.org/", "clubId": OtherClub})
	Lacks(t, pilot.Follow(pilot.Get("/")).Body, "My apps")

	api.NewApp(Vars{"name": "<Wiki>", "homeUrl": "https://wiki.example.org/?a=1&b=2"})
	const link = `href="https://wiki.example.org/?a=1&amp;b=2"><bdi>&lt;Wiki&gt;</bdi></a>`
	aboveTheForm, _, _ := strings.Cut(pilot.Follow(pilot.Get("/")).Body, `id="details"`)
	Contains(t, aboveTheForm, "My apps", link)
	Lacks(t, aboveTheForm, "Unlisted", "Elsewhere")
	Contains(t, admin.Get("/users/"+ClubAdmin).Body, link)
	Lacks(t, admin.Get("/users/"+Pilot).Body, "My apps")
}

func TestTheDownloadTellsFromWhichSessionAnAppWasOpened(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := Open(api, Pilot)
	api.NewApp(nil).TokensFor(strings.TrimPrefix(pilot.Cookie, "flsusers_session="))
	own := api.SQL("SELECT session_id FROM app_sign_ins")
	data := pilot.Get("/users/" + Pilot + "/data.json")
	Equal(t, data.Get("sessions.*.browserSessionId"), []any{own, nil})
	Equal(t, data.Text("sessions.1.id"), own)
}
