package graph_test

import (
	"fmt"
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestNoNoticeGoesToAnAddressThatWasNeverConfirmed(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	id := api.NewUser("anna", Vars{"emailConfirmed": false, "notificationEmail": "stranger@example.org"})
	api.Act("inviteUser", Vars{"id": id})
	mail.Next()
	api.Update(id, Vars{"notificationEmail": "anna@example.org"})
	api.Act("inviteUser", Vars{"id": id})
	Equal(t, []any{mail.Next().To, awaitQuiet(api, mail)}, []any{[]string{"anna@example.org"}, 0})
}

func TestTheFirstNoticeOfItsKindAlwaysGoes(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	pilot := api.As(Pilot)
	pilot.TurnOnSecondFactor(demo.Password)
	for i := range 5 {
		pilot.Update(Pilot, Vars{"notificationEmail": fmt.Sprintf("pilot%d@example.org", i)})
	}
	Equal(t, pilot.Act("removeSecondFactor", Vars{"id": Pilot, "password": demo.Password}).Outcome(), "ok")
	Equal(t, awaitQuiet(api, mail), 4)
	Equal(t, deliveriesOf(pilot, Pilot, "kind"), []string{"SECOND_FACTOR_OFF", "ADDRESS_CHANGED", "ADDRESS_CHANGED", "SECOND_FACTOR_ON"})
}

func TestALinkToANewAddressCanNeedItsUsersSignIn(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	pilot := api.As(Pilot)
	pilot.Act("requestAddressChange", Vars{"newAddress": "typo@example.org", "password": demo.Password, "needsSignIn": true})
	link := Vars{"id": Pilot, "code": mail.Next().Code}
	for _, other := range []Client{api.WithToken(""), api.WithToken("wrong"), api.Client, pilot.NewAPIToken(demo.Password, false)} {
		Equal(t, other.Act("confirmEmail", link).Outcome(), "FORBIDDEN")
	}
	Equal(t, api.User(Pilot)["notificationEmail"], "pilot@example.org")
	for range 2 {
		Equal(t, []any{pilot.Act("confirmEmail", link).Outcome(), api.User(Pilot)["notificationEmail"]}, []any{"ok", "typo@example.org"})
	}
}
