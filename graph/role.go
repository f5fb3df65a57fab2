package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/reader"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r mutationResolver) CreateRole(ctx context.Context, name string) (*model.RolePayload, error) {
	return r.rolePayload(ctx, uuid.New(), name, true)
}

func (r mutationResolver) UpdateRole(ctx context.Context, id uuid.UUID, name string) (*model.RolePayload, error) {
	return r.rolePayload(ctx, id, name, false)
}

func (r *resolver) rolePayload(ctx context.Context, id uuid.UUID, name string, isNew bool) (*model.RolePayload, error) {
	role, err := r.saveRole(ctx, id, name, isNew)
	userErrors, err := r.asUserErrors(ctx, err)
	return &model.RolePayload{Role: role, UserErrors: userErrors}, err
}

func (r *resolver) saveRole(ctx context.Context, id uuid.UUID, name string, isNew bool) (*account.Role, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	save := func(tx *db.Store) error { return tx.SaveRole(ctx, caller, id, name, isNew) }
	id, err = r.store.WriteOnce(ctx, credentials(ctx), caller, id, save)
	if err != nil {
		return nil, err
	}
	catalog, err := r.store.Catalog(ctx, nil, []uuid.UUID{id})
	return catalog.Roles[id], err
}

func (roleResolver) Label(ctx context.Context, role *account.Role) (string, error) {
	return reader.Language(ctx).RoleName(role.Key, role.Name), nil
}
