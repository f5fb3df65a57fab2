package graph

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/clubsync"
	"flsusers/internal/refusal"
)

func (r mutationResolver) SyncUsers(ctx context.Context, clubID *uuid.UUID, members []*model.MemberInput,
	leavers model.LeaverAction, maxLeavers int32, overwriteAddresses, invite, dryRun, checkAddress bool, alsoListed []uuid.UUID,
) (*model.SyncUsersPayload, error) {
	list := &clubsync.List{
		ClubID: value(clubID), Rules: r.Rules, OverwritesAddresses: overwriteAddresses, Invites: invite,
		DisablesLeavers: leavers == model.LeaverActionDisable, MaxLeavers: int(maxLeavers), AlsoListed: alsoListed,
	}
	list.Rules.ChecksAddress = checkAddress
	for _, member := range members {
		list.Entries = append(list.Entries, clubsync.Entry{
			Number: member.MemberNumber, ID: member.ID, ExpectedVersion: member.ExpectedVersion, Values: patchOf(member.Values),
			Restores: value(member.Restore), ReleasesNumber: value(member.ReleaseNumber),
		})
	}
	caller, outcome, err := r.store.SyncUsers(ctx, credentials(ctx), list, dryRun)
	if err != nil {
		userErrors, err := r.asListErrors(ctx, "members", err)
		return &model.SyncUsersPayload{UserErrors: addValuesToPaths(userErrors)}, err
	}
	return &model.SyncUsersPayload{
		Created: r.show(ctx, caller, outcome.Created...), Updated: r.show(ctx, caller, outcome.Updated...),
		Leavers: r.show(ctx, caller, outcome.Leavers...), AddressesKept: r.show(ctx, caller, outcome.AddressesKept...),
		Suspended:      r.show(ctx, caller, outcome.Suspended...),
		UnchangedCount: int32(outcome.Unchanged), //nolint:gosec // The list has a limit.
	}, nil
}

// addValuesToPaths inserts "values" into the path of each error that is about one of an entry's values,
// so that the path matches the input: members, the position, values, the field.
func addValuesToPaths(userErrors []*model.UserError) []*model.UserError {
	const entryPath = 2
	for _, e := range userErrors {
		if len(e.Field) <= entryPath {
			continue
		}
		field := account.Field(e.Field[entryPath])
		if field.InProfile() && field != account.MemberNumber || e.Reason == string(refusal.NotAmongValues) {
			e.Field = slices.Insert(e.Field, entryPath, "values")
		}
	}
	return userErrors
}
