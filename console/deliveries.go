package console

import "flsusers/console/internal/api"

var deliveryKinds = map[api.DeliveryKind]badge{
	api.DeliveryKindInvitation:      {Word: "Invitation"},
	api.DeliveryKindReset:           {Word: "Link for a new password"},
	api.DeliveryKindPasswordLink:    {Word: "Password link"},
	api.DeliveryKindAddressRequest:  {Word: "Link to a new address"},
	api.DeliveryKindPasswordChanged: {Word: "Notice of a new password"},
	api.DeliveryKindAddressChanged:  {Word: "Notice to the former address"},
	api.DeliveryKindSecondFactorOn:  {Word: "Second factor set up"},
	api.DeliveryKindSecondFactorOff: {Word: "Second factor removed"},
}

var deliveryBadges = map[api.DeliveryState]badge{
	api.DeliveryStateQueued:     {Word: "Waiting", Tone: "waiting"},
	api.DeliveryStateSent:       {Word: "Sent", Tone: "good"},
	api.DeliveryStateRefused:    {Word: "Refused", Tone: "bad"},
	api.DeliveryStateHandedOver: {Word: "Handed over", Tone: "good"},
	api.DeliveryStateUsed:       {Word: "Used", Tone: "good"},
	api.DeliveryStateExpired:    {Word: "Expired", Tone: "quiet"},
}

// mailReset looks for the new delivery, since the API's answer never tells whether it has queued a mail.
func (v *visit) mailReset(before *api.User) ([]userError, error) {
	if !before.CanDelete {
		return nil, errForbidden
	}
	requested, err := api.RequestPasswordReset(v, before.UserName, true)
	if errs := requested.RequestPasswordReset.UserErrors; err != nil || len(errs) > 0 {
		return errs, err
	}
	after, err := v.readUser()
	if err != nil || !lastDelivery(after).At.Equal(lastDelivery(before).At) {
		return nil, err
	}
	return []userError{{Message: "No mail was sent. Only an active user with a confirmed address gets one, and at most three in an hour."}}, nil
}

// lastDelivery is empty if there is none.
func lastDelivery(u *api.User) api.Delivery {
	if len(u.Deliveries) == 0 {
		return api.Delivery{}
	}
	return u.Deliveries[0]
}

// lastInvitation is empty if there was none. As in the API's filter, a handed-over link stands in for one.
func lastInvitation(u api.ListedUser) badge {
	for _, delivery := range u.Deliveries {
		if delivery.Kind == api.DeliveryKindInvitation || delivery.Kind == api.DeliveryKindPasswordLink {
			return deliveryBadges[delivery.State]
		}
	}
	return badge{}
}
