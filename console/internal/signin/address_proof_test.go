package signin_test

import (
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestAMemberProvesTheAddressOnTheWayAndNobodyCanBorrowIt(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	wiki, c := api.NewApp(Vars{"needsProvedAddress": true}), newComputer(api)
	confirm := func(c computer) Answer {
		received := mail.Next()
		for received.Code == "" { // It tells the former address of a change.
			received = mail.Next()
		}
		return c.press(c.Get(strings.TrimPrefix(received.Link, c.URL)), "Confirm the address")
	}
	proofOf := func(userID string, reader Client) any {
		return reader.GraphQL(`query($id: UUID!) { user(id: $id) { addressProof } }`, Vars{"id": userID}).Get("data.user.addressProof")
	}
	step := c.signIn(c.open(wiki), "pilot")
	Contains(t, step.Body, "Prove your address", "pilot@example.org", "Wiki")
	Equal(t, []any{replyIn(c.open(wiki, "prompt", "none")).Get("error"), proofOf(Pilot, api.Client)}, []any{"interaction_required", "NOT_PROVED"})
	waiting := c.press(c.open(wiki), "Send the link")
	waiting = c.Get(c.linkIn(waiting, "I have opened the link"))
	Contains(t, waiting.Body, "The address is not proved yet.")
	tokens := wiki.Redeem(replyIn(confirm(c)).Get("code"))
	Equal(t, []any{wiki.UserInfo(tokens).Get("email_verified"), proofOf(Pilot, api.As(ClubAdmin))}, []any{true, "PROVED"})
	Equal(t, userOf(wiki, c.Get(c.linkIn(waiting, "I have opened the link"))), Pilot)

	api.Update(ClubAdmin, Vars{"notificationEmail": "Pilot@example.org"})
	other := newComputer(api)
	Contains(t, other.signIn(other.open(wiki), "clubadmin").Body, "Another member has proved this address first")
	Equal(t, []any{proofOf(ClubAdmin, api.Client), proofOf(Admin, api.As(ClubAdmin))}, []any{"PROVED_BY_ANOTHER", nil})
	other = newComputer(api)
	other.signIn(other.Get("/console/sign-in"), "clubadmin")
	other.post("/console/address-proof", nil)
	told := Words(confirm(other))
	Contains(t, told, "because another member has proved it first")
	Lacks(t, told, "Your address is confirmed")

	api.Update(Pilot, Vars{"notificationEmail": "clubadmin@example.org"})
	Equal(t, []int{wiki.Refresh(tokens).Status, wiki.UserInfo(tokens).Status}, []int{400, 401})
}
