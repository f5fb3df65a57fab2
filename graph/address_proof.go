package graph

import (
	"cmp"
	"context"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r mutationResolver) RequestAddressProof(ctx context.Context) (*model.UserPayload, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	return r.changeUser(ctx, db.Edit{UserID: caller.ID, Decide: r.Rules.RequestAddressProof})
}

func (r userResolver) IsAddressProved(ctx context.Context, user *model.User) (*bool, error) {
	if user.Caller.ID != user.ID {
		return nil, nil
	}
	ctx, cancel := context.WithTimeout(ctx, r.Timeout) // A subscription has no deadline.
	defer cancel()
	isProved, err := r.store.IsAddressProved(ctx, user.User)
	return &isProved, err
}

func (userResolver) AddressProof(_ context.Context, user *model.User) (*account.AddressProof, error) {
	if !user.Caller.SeesSessionsOf(user.User) {
		return nil, nil
	}
	byUser, err := user.AllAddressProofs()
	return new(cmp.Or(byUser[user.ID], account.NotProved)), err // The user from a dry run may not be stored, and then has no entry.
}
