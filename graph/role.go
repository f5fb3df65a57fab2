package graph

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/reader"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

func (r queryResolver) Roles(ctx context.Context, clubID *uuid.UUID, ids []uuid.UUID) ([]*account.Role, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	if err := checkIDs(ids); err != nil {
		return nil, err
	}
	return r.store.ClubsAndRoles().Roles(ctx, caller, account.Choice{ClubID: clubID, IDs: ids})
}

func (r queryResolver) GrantableRoles(ctx context.Context, clubID *uuid.UUID) ([]*account.Role, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	roles, err := r.store.ClubsAndRoles().Roles(ctx, caller, account.Choice{ClubID: clubID})
	return slices.DeleteFunc(roles, func(role *account.Role) bool { return !caller.CanGrant(role.ID) }), err
}

func (roleResolver) Label(ctx context.Context, role *account.Role) (string, error) {
	return reader.Language(ctx).RoleName(role.Key, role.Name), nil
}

func (r mutationResolver) CreateRole(ctx context.Context, name string, clubID *uuid.UUID, dryRun bool) (*model.RolePayload, error) {
	id := uuid.New()
	return r.writeRole(ctx, id, dryRun, func(tx *db.Store, caller account.Caller) error {
		return tx.ClubsAndRoles().CreateRole(ctx, caller, id, name, clubID)
	})
}

func (r mutationResolver) UpdateRole(ctx context.Context, id uuid.UUID, name string, dryRun bool) (*model.RolePayload, error) {
	return r.writeRole(ctx, id, dryRun, func(tx *db.Store, caller account.Caller) error {
		return tx.ClubsAndRoles().RenameRole(ctx, caller, id, name)
	})
}

func (r mutationResolver) DeleteRole(ctx context.Context, id uuid.UUID, dryRun bool) (*model.RolePayload, error) {
	remove := r.store.DeleteRole
	if dryRun {
		remove = r.store.CheckRoleDeletion
	}
	err := remove(ctx, credentials(ctx), id)
	if dryRun && err == nil {
		return &model.RolePayload{}, nil
	}
	payload, err := r.rolePayload(ctx, id, err)
	isAboutApps := func(e *model.UserError) bool { return refusal.Reason(e.Reason) == refusal.RoleHasApps }
	if slices.ContainsFunc(payload.UserErrors, isAboutApps) {
		payload.AppNames, err = r.namesOfAppsRequiring(ctx, id)
	}
	return payload, err
}

// namesOfAppsRequiring returns the names of the apps that require this role.
// It needs no check of rights, because a club's own role can be required only by that club's apps.
func (r *resolver) namesOfAppsRequiring(ctx context.Context, roleID uuid.UUID) (names []string, err error) {
	all, err := r.store.Apps().All(ctx)
	for _, one := range all {
		if one.RoleID.Valid && one.RoleID.UUID == roleID {
			names = append(names, one.Name)
		}
	}
	return names, err
}

// errDryRunPassed is returned from a transaction to roll it back after a successful dry run.
var errDryRunPassed = errors.New("the dry run has passed")

// writeRole runs a write to one role in a transaction, and builds the payload. A dry run is rolled back.
func (r *resolver) writeRole(
	ctx context.Context, id uuid.UUID, dryRun bool, write func(*db.Store, account.Caller) error,
) (*model.RolePayload, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	id, err = r.store.WriteOnce(ctx, credentials(ctx), caller, id, func(tx *db.Store) error {
		if err := write(tx, caller); err != nil || !dryRun {
			return err
		}
		return errDryRunPassed
	})
	if errors.Is(err, errDryRunPassed) {
		return &model.RolePayload{}, nil
	}
	return r.rolePayload(ctx, id, err)
}

// rolePayload builds the payload after a write to a role. err is the write's error.
// It reads the role with the caller's current rights, which may have changed by the time of a late retry.
func (r *resolver) rolePayload(ctx context.Context, id uuid.UUID, err error) (*model.RolePayload, error) {
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.RolePayload{UserErrors: userErrors}, err
	}
	roles, err := queryResolver{r}.Roles(ctx, nil, []uuid.UUID{id})
	if len(roles) == 0 {
		return &model.RolePayload{}, err
	}
	return &model.RolePayload{Role: roles[0]}, nil
}
