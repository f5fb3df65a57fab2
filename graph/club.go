package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r queryResolver) Clubs(ctx context.Context, ids []uuid.UUID) ([]*account.Club, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	if err := checkIDs(ids); err != nil {
		return nil, err
	}
	return r.store.ClubsAndRoles().Clubs(ctx, caller, account.Choice{IDs: ids})
}

func (r mutationResolver) CreateClub(ctx context.Context, name string) (*model.CreateClubPayload, error) {
	club := account.Club{ID: uuid.New(), Name: name}
	saved, err := r.saveClub(ctx, club, func(tx *db.Store) error { return tx.CreateClub(ctx, club) })
	userErrors, err := r.asUserErrors(ctx, err)
	return &model.CreateClubPayload{Club: saved, UserErrors: userErrors}, err
}

func (r mutationResolver) UpdateClub(
	ctx context.Context, id uuid.UUID, name string, expectedName *string,
) (*model.UpdateClubPayload, error) {
	club := account.Club{ID: id, Name: name}
	saved, err := r.saveClub(ctx, club, func(tx *db.Store) error { return tx.ClubsAndRoles().RenameClub(ctx, club, expectedName) })
	userErrors, err := r.asUserErrors(ctx, err)
	return &model.UpdateClubPayload{Club: saved, UserErrors: userErrors}, err
}

func (r mutationResolver) DeleteClub(ctx context.Context, id uuid.UUID) (*model.DeleteClubPayload, error) {
	if err := r.store.DeleteClub(ctx, credentials(ctx), id); err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.DeleteClubPayload{UserErrors: userErrors}, err
	}
	deleted, err := r.club(ctx, id)
	return &model.DeleteClubPayload{Club: deleted}, err
}

// saveClub checks the club and the caller's rights, and runs the write in a transaction.
// It returns the club as it is stored, which after a retry may differ from the club that was sent.
func (r *resolver) saveClub(ctx context.Context, club account.Club, write func(tx *db.Store) error) (*account.Club, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	if problems := account.CheckClub(caller, club); problems != nil {
		return nil, problems
	}
	id, err := r.store.WriteOnce(ctx, credentials(ctx), caller, club.ID, write)
	if err != nil {
		return nil, err
	}
	return r.club(ctx, id)
}

// club returns the club with this id, or nil if there is none. It does not check the caller's rights.
func (r *resolver) club(ctx context.Context, id uuid.UUID) (*account.Club, error) {
	catalog, err := r.store.Catalog(ctx, []uuid.UUID{id}, nil)
	return catalog.Clubs[id], err
}
