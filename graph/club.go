package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r queryResolver) Clubs(ctx context.Context) ([]*account.Club, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	return r.store.Clubs(ctx, caller)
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
	saved, err := r.saveClub(ctx, club, func(tx *db.Store) error {
		if expectedName != nil {
			return tx.RenameClubFrom(ctx, *expectedName, club)
		}
		return tx.RenameClub(ctx, club)
	})
	userErrors, err := r.asUserErrors(ctx, err)
	return &model.UpdateClubPayload{Club: saved, UserErrors: userErrors}, err
}

// saveClub returns the club as it is stored, which after a retry may differ from the one that was sent.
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

// club is nil if there is none. It checks nobody's rights.
func (r *resolver) club(ctx context.Context, id uuid.UUID) (*account.Club, error) {
	catalog, err := r.store.Catalog(ctx, []uuid.UUID{id}, nil)
	return catalog.Clubs[id], err
}
