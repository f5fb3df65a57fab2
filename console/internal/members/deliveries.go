package members

import (
	"slices"
	"time"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

var deliveryKinds = map[api.DeliveryKind]page.Badge{
	api.DeliveryKindInvitation:      {Word: "Invitation"},
	api.DeliveryKindReset:           {Word: "Link for a new password"},
	api.DeliveryKindPasswordLink:    {Word: "Password link"},
	api.DeliveryKindAddressRequest:  {Word: "Link to a new address"},
	api.DeliveryKindPasswordChanged: {Word: "Notice of a new password"},
	api.DeliveryKindAddressChanged:  {Word: "Notice to the former address"},
	api.DeliveryKindSecondFactorOn:  {Word: "Second factor set up"},
	api.DeliveryKindSecondFactorOff: {Word: "Second factor removed"},
}

var deliveryBadges = map[api.DeliveryState]page.Badge{
	api.DeliveryStateQueued:     {Word: "Waiting", Tone: "waiting"},
	api.DeliveryStateSent:       {Word: "Sent", Tone: "good"},
	api.DeliveryStateRefused:    {Word: "Refused", Tone: "bad"},
	api.DeliveryStateHandedOver: {Word: "Handed over", Tone: "good"},
	api.DeliveryStateUsed:       {Word: "Used", Tone: "good"},
	api.DeliveryStateExpired:    {Word: "Expired", Tone: "quiet"},
}

// delivery is a mail or a link, with who caused it. That is nil for a lost password and for the command line.
type delivery struct {
	api.Delivery
	Actor *page.Person
}

func deliveriesOf(v *page.Visit, u *api.User) ([]delivery, error) {
	deliveries := make([]delivery, len(u.Deliveries))
	actors := make([]*page.Person, len(u.Deliveries))
	for i, d := range u.Deliveries {
		if d.ActorId != "" {
			actors[i] = &page.Person{ID: d.ActorId, UserName: d.ActorUserName, FriendlyName: d.ActorName}
		}
		deliveries[i] = delivery{d, actors[i]}
	}
	return deliveries, v.LinkPeople(actors...)
}

// mailReset looks for the new delivery, since the API's answer never tells whether it has queued a mail.
func mailReset(v *page.Visit, before *api.User) ([]page.UserError, error) {
	if !before.CanDelete {
		return nil, page.ErrForbidden
	}
	requested, err := api.MailReset(v, before.UserName)
	if errs := requested.RequestPasswordReset.UserErrors; err != nil || len(errs) > 0 {
		return errs, err
	}
	after, err := readUser(v)
	if err != nil || !lastDelivery(after).At.Equal(lastDelivery(before).At) {
		return nil, err
	}
	return []page.UserError{{Message: "No mail was sent. Only an active user with a confirmed address gets one, and at most three in an hour."}}, nil
}

// lastDelivery is empty if there is none.
func lastDelivery(u *api.User) api.Delivery {
	if len(u.Deliveries) == 0 {
		return api.Delivery{}
	}
	return u.Deliveries[0]
}

// stoppedRequest says what has become of a recent wish for another address, unless it still waits or has been met.
func stoppedRequest(v *page.Visit, u *api.User) string {
	const day = 24 * time.Hour
	i := slices.IndexFunc(u.Deliveries, func(d api.Delivery) bool { return d.NewAddress != "" })
	if i < 0 || u.Deliveries[i].NewAddress == u.NotificationEmail {
		return ""
	}
	request := u.Deliveries[i]
	hasEnded := request.State == api.DeliveryStateRefused || request.State == api.DeliveryStateExpired
	switch age := time.Since(request.At); {
	case hasEnded && request.Reason != "" && age < 7*day:
		return v.T("The mail server did not take the link for “%s”, so the email was not changed to that.", request.NewAddress)
	case hasEnded && age < day:
		return v.T("The change of the email to “%s” was cancelled. A new password or second factor does that too. It can be asked for again.",
			request.NewAddress)
	}
	return ""
}
