package security_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/emersion/go-smtp"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestAMemberChangesTheOwnAddressThroughALink(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	pilot := Open(api, Pilot)
	Lacks(t, pilot.Get("/users/"+Pilot).Body, `name="notificationEmail"`)
	request := func(address, password string) Answer {
		return pilot.Post("/address", url.Values{"newAddress": {address}, "password": {password}})
	}
	Contains(t, request("new@example.org", "wrong").Body, "This is not your present password.", `value="new@example.org"`)
	Contains(t, request("new@example", demo.Password).Body, "This is not a valid email address.")
	Equal(t, request(" new@example.org ", demo.Password).Status, 303)
	Contains(t, pilot.Get("/users/"+Pilot).Body, "waits to be confirmed", "new@example.org")

	link := mail.Next()
	Contains(t, pilot.Get(strings.TrimPrefix(link.Link, pilot.URL)).Body, "Confirm the address")
	Equal(t, api.User(Pilot)["notificationEmail"], "pilot@example.org")
	pilot.Post("/confirm", url.Values{"userid": {Pilot}, "code": {link.Code}})
	Equal(t, api.User(Pilot)["notificationEmail"], "new@example.org")
}

func askForAddress(b Browser, address string) {
	Equal(b.T, b.Post("/address", url.Values{"newAddress": {address}, "password": {demo.Password}}).Status, 303)
}

func TestAStrangerCannotConfirmAMistypedAddress(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	askForAddress(Open(api, Pilot), "typo@example.org")
	received := mail.Next()
	form := url.Values{"userid": {Pilot}, "code": {received.Code}}
	for _, stranger := range []Browser{Open(api, ""), Open(api, Admin)} {
		for _, answer := range []Answer{stranger.Get(strings.TrimPrefix(received.Link, stranger.URL)), stranger.Post("/confirm", form)} {
			Contains(t, answer.Header.Get("Location"), "/sign-in?done=link-waits")
			Lacks(t, answer.Header.Get("Location"), received.Code)
		}
	}
	Equal(t, api.User(Pilot)["notificationEmail"], "pilot@example.org")
	pilot := Open(api, Pilot)
	Contains(t, pilot.Follow(pilot.Post("/confirm", form)).Body, "Your address is confirmed.", "typo@example.org")
}

func TestThePageSaysWhatHasStoppedANewAddress(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	pilot := Open(api, Pilot)
	askForAddress(pilot, "new@example.org")
	changed := pilot.Post("/password", url.Values{"oldPassword": {demo.Password}, "newPassword": {demo.Password}, "repeated": {demo.Password}})
	Contains(t, Words(pilot.Follow(changed)), "The change of the email to “new@example.org” was cancelled.")

	mail.OnAddress(func(string) error {
		return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "unknown"}
	})
	askForAddress(pilot, "unknown@example.org")
	Eventually(t, "the refusal is shown", func() bool {
		return strings.Contains(Words(pilot.Get("/users/"+Pilot)), "did not take the link for “unknown@example.org”")
	})
}

func TestTheSecondMemberOfAFamilyIsOfferedNoLink(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	childID := api.NewUser("child", Vars{"notificationEmail": "pilot@example.org"})
	pilot, child := Open(api, Pilot), Open(api, childID)
	Contains(t, child.Get("/users/"+childID+"/security").Body, "Send the link")

	pilot.Post("/address-proof", nil)
	pilot.Post("/confirm", url.Values{"userid": {Pilot}, "code": {mail.Next().Code}})
	Contains(t, pilot.Get(pilotsSecurity).Body, "are told that this address is yours")
	second := child.Get("/users/" + childID + "/security").Body
	Contains(t, second, "Another member has proved this address first", `href="/console/address"`)
	Lacks(t, second, "Send the link")
}
