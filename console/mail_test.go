package console_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/emersion/go-smtp"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestAnAdministratorSeesWhatBecameOfAMail(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	admin, path := open(api, ClubAdmin), "/users/"+Pilot
	shows := func(text string) {
		Eventually(t, "the page says "+text, func() bool { return strings.Contains(admin.get(path).Body, text) })
	}
	mail.OnAddress(func(string) error {
		return &smtp.SMTPError{Code: 553, EnhancedCode: smtp.EnhancedCode{5, 7, 1}, Message: "Sender address rejected: <b>not owned</b>"}
	})
	Equal(t, admin.post(path+"/reset", nil).Status, 303)
	shows("No mail goes out.")
	Contains(t, admin.get("/users").Body, "Sender address rejected")
	Lacks(t, admin.get("/users").Body, "<b>")
	Lacks(t, open(api, Pilot).get(path).Body, "No mail goes out.", "Sender address rejected")

	mail.OnAddress(func(string) error {
		return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "User unknown"}
	})
	shows("Refused")
	refused := admin.get(path + "?done=reset").Body
	Contains(t, refused, "User unknown", "by Club Administrator")
	Lacks(t, refused, "on its way", "No mail goes out.")

	for range 2 {
		Equal(t, admin.post(path+"/reset", nil).Status, 303)
	}
	Contains(t, admin.post(path+"/reset", nil).Body, "No mail was sent.")
}

func TestAMemberChangesTheOwnAddressThroughALink(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	pilot := open(api, Pilot)
	Lacks(t, pilot.get("/users/"+Pilot).Body, `name="notificationEmail"`)
	request := func(address, password string) Answer {
		return pilot.post("/address", url.Values{"newAddress": {address}, "password": {password}})
	}
	Contains(t, request("new@example.org", "wrong").Body, "This is not your present password.", `value="new@example.org"`)
	Contains(t, request("new@example", demo.Password).Body, "This is not a valid email address.")
	Equal(t, request(" new@example.org ", demo.Password).Status, 303)
	Contains(t, pilot.get("/users/"+Pilot).Body, "waits to be confirmed", "new@example.org")

	link := mail.Next()
	Contains(t, pilot.get(strings.TrimPrefix(link.Link, pilot.URL)).Body, "Confirm the address")
	Equal(t, api.User(Pilot)["notificationEmail"], "pilot@example.org")
	pilot.post("/confirm", url.Values{"userid": {Pilot}, "code": {link.Code}})
	Equal(t, api.User(Pilot)["notificationEmail"], "new@example.org")
}

func TestAnOldPageDoesNotMakeTheSessionForgetItsLastForm(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, path := open(api, Admin), "/users/"+Pilot
	admin.post(path+"/link", url.Values{"once": {"same"}})
	admin.get(path + "?typed=stale")
	admin.post(path+"/link", url.Values{"once": {"same"}})
	Equal(t, api.SQL("SELECT count(*) FROM codes"), "1")
}
