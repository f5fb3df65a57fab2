package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/executable"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

// Deliveries returns the mails to the user, to anyone who may see the user.
// Only administrators learn why a mail is still queued, because the reason may describe the mail server.
func (userResolver) Deliveries(_ context.Context, user *model.User) ([]*account.Delivery, error) {
	byUser, err := user.AllDeliveries()
	var shown []*account.Delivery
	for _, stored := range byUser[user.ID] {
		delivery := *stored
		if delivery.State == account.DeliveryQueued && user.Caller.Reach() == account.OnlySelf {
			delivery.Reason = nil
		}
		shown = append(shown, &delivery)
	}
	return shown, err
}

// LastInvitation returns the delivery state of the user's last invitation, to anyone who may see the user.
func (userResolver) LastInvitation(_ context.Context, user *model.User) (*account.DeliveryState, error) {
	byUser, err := user.AllInvitations()
	return byUser[user.ID].State, err
}

func (userResolver) HasOpenInvitation(_ context.Context, user *model.User) (bool, error) {
	byUser, err := user.AllInvitations()
	return byUser[user.ID].IsOpen, err
}

func (r userResolver) PendingAddress(ctx context.Context, user *model.User) (*string, error) {
	deliveries, err := r.Deliveries(ctx, user)
	pending := account.PendingAddress(deliveries)
	if value(pending) == user.NotificationEmail { // The pending link only proves the current address.
		return nil, err
	}
	return pending, err
}

func idsOf(users []*account.User) []uuid.UUID {
	ids := make([]uuid.UUID, len(users))
	for i, user := range users {
		ids[i] = user.ID
	}
	return ids
}

type serviceResolver struct{ *resolver }

func (r *resolver) ServiceInfo() executable.ServiceInfoResolver { return serviceResolver{r} }

func (r serviceResolver) MailTrouble(ctx context.Context, _ *model.ServiceInfo) (*account.MailTrouble, error) {
	caller, err := r.callerIfAny(ctx)
	if err != nil || caller.Reach() == account.OnlySelf {
		return nil, err
	}
	return r.store.MailTrouble(ctx)
}

func (r mutationResolver) RequestAddressChange(
	ctx context.Context, newAddress, password string, needsSignIn bool,
) (*model.UserPayload, error) {
	request := func(caller account.Caller, user *account.User) account.Change {
		return r.Rules.RequestAddressChange(caller, user, newAddress, needsSignIn)
	}
	user, err := r.reauthenticate(ctx, password, func(caller account.Caller, user *account.User) account.Problems {
		return request(caller, user).Problems
	})
	if err != nil {
		return r.userPayload(ctx, account.Caller{}, nil, err)
	}
	return r.changeUser(ctx, db.Edit{UserID: user.ID, Decide: request})
}
