package graph

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

func (r queryResolver) Viewer(ctx context.Context) (*model.User, error) {
	caller, user, err := r.store.Viewer(ctx, credentials(ctx))
	return r.showOne(ctx, caller, user), err
}

func (r queryResolver) User(ctx context.Context, id uuid.UUID, includeDeleted bool) (*model.User, error) {
	user, err := r.readUser(ctx, id)
	if user != nil && user.DeletedAt != nil && !includeDeleted {
		return nil, nil
	}
	return user, err
}

// readUser returns the user with this id, or nil if the caller sees no such user.
// If the query selects the club or the roles, it reads them together with the user.
func (r *resolver) readUser(ctx context.Context, id uuid.UUID) (*model.User, error) {
	if !selectionOf(ctx, currentField(ctx)).has("club", "roles") {
		caller, user, err := r.store.User(ctx, credentials(ctx), id)
		return r.showOne(ctx, caller, user), err
	}
	found, err := r.store.UserWithCatalog(ctx, credentials(ctx), id)
	shown := r.showOne(ctx, found.Caller, found.User)
	if shown != nil {
		shown.Related = func() (account.Catalog, error) { return found.Catalog, nil }
	}
	return shown, err
}

func (r queryResolver) UserByName(ctx context.Context, userName string) (*model.User, error) {
	caller, user, err := r.store.UserByName(ctx, credentials(ctx), userName)
	return r.showOne(ctx, caller, user), err
}

// UpdateUser resolves updateUser. It reads and writes nothing itself: it describes the change as a db.Edit, and passes that to
// changeUser. The edit's callbacks apply the rules of package account, once package db has read the caller and the stored user:
//
// - Decide applies the input as it is. - DecideFromBase, with a baseVersion, merges the input with what others have saved since
// that version. - Legacy callers send back a whole record that they read earlier, and DecideFromCopy ignores the values in it that
// are merely out of date.
func (r mutationResolver) UpdateUser(
	ctx context.Context, id uuid.UUID, input map[string]any, baseVersion, expectedVersion *int32, dryRun, fromCopy, checkAddress, unblock bool,
) (*model.UserPayload, error) {
	if baseVersion != nil && expectedVersion != nil {
		caller, err := r.caller(ctx)
		return r.userPayload(ctx, caller, nil, cmp.Or[error](err, account.Refuse(refusal.VersionSentTwice, "baseVersion")))
	}
	rules := r.Rules
	rules.ChecksAddress = checkAddress
	patch := patchOf(input)
	complete := func(caller account.Caller, update account.Change) account.Change {
		if unblock {
			return account.AlsoUnblock(caller, update)
		}
		return update
	}
	edit := db.Edit{UserID: id, BaseVersion: baseVersion, ExpectedVersion: expectedVersion, DryRun: dryRun}
	edit.Decide = func(caller account.Caller, user *account.User) account.Change {
		return complete(caller, rules.Update(caller, user, patch))
	}
	if baseVersion != nil {
		edit.DecideFromBase = func(caller account.Caller, user *account.User, base account.Base) account.Change {
			return complete(caller, rules.Merge(caller, user, patch, base))
		}
	}
	if fromCopy {
		edit.DecideFromCopy = func(caller account.Caller, user *account.User, past account.Past) account.Change {
			return complete(caller, rules.UpdateFromCopy(caller, user, patch, past))
		}
	}
	return r.changeUser(ctx, edit)
}

// patchOf converts a GraphQL input to a patch. The input is a map so that an omitted field differs from a null one.
func patchOf(input map[string]any) account.Patch {
	patch := make(account.Patch, len(input))
	for name, value := range input {
		patch[account.Field(name)] = value
	}
	return patch
}

func (r mutationResolver) CreateUser(
	ctx context.Context, input map[string]any, dryRun, invite bool, link *string, checkAddress bool,
) (*model.UserPayload, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	change := r.decideOnNewUser(caller, input, invite, value(link), checkAddress)
	user, err := r.store.CreateUser(ctx, credentials(ctx), caller, change, dryRun)
	return r.userPayload(ctx, caller, user, err)
}

// decideOnNewUser applies the rules to the input for a new user, and adds an invitation if asked to. It writes nothing.
func (r *resolver) decideOnNewUser(caller account.Caller, input map[string]any, invite bool, link string, checkAddress bool) account.Change {
	rules := r.Rules
	rules.ChecksAddress = checkAddress
	change := rules.Create(caller, uuid.New(), patchOf(input))
	if invite && !change.Problems.Has(refusal.Forbidden) {
		rules.AddInvitation(&change, "invite", r.Links.Trusted(link))
	}
	return change
}

func (r mutationResolver) DeleteUser(ctx context.Context, id uuid.UUID, expectedVersion *int32) (*model.UserPayload, error) {
	return r.changeUser(ctx, db.Edit{UserID: id, ExpectedVersion: expectedVersion, Decide: account.Delete})
}

func (r mutationResolver) RestoreUser(ctx context.Context, id uuid.UUID) (*model.UserPayload, error) {
	return r.changeUser(ctx, db.Edit{UserID: id, IncludeDeleted: true, Decide: account.Restore})
}

func (r mutationResolver) EraseUser(ctx context.Context, id uuid.UUID) (*model.UserPayload, error) {
	return r.changeUser(ctx, db.Edit{UserID: id, IncludeDeleted: true, Decide: account.Erase})
}

// changeUser runs an edit to one user and builds the mutation's payload.
// Store.ChangeUser checks the token, reads the user, calls the edit's callbacks, and commits the result.
func (r *resolver) changeUser(ctx context.Context, edit db.Edit) (*model.UserPayload, error) {
	edit.SendsMail = r.Rules.HasMail
	caller, user, err := r.store.ChangeUser(ctx, credentials(ctx), edit)
	return r.userPayload(ctx, caller, user, err)
}
