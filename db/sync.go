package db

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/clubsync"
)

// SyncUsers makes a club match a list, whole or not at all. A list without a club is about the caller's.
// A refusal is an error of type account.Problems or account.ListProblems.
func (s *Store) SyncUsers(ctx context.Context, who Credentials, list *clubsync.List, dryRun bool) (account.Caller, clubsync.Outcome, error) {
	caller, err := s.Caller(ctx, who)
	if err != nil {
		return caller, clubsync.Outcome{}, err
	}
	list.ClubID = cmp.Or(list.ClubID, caller.ClubID)
	// This first plan takes no lock. Most nights it finds nothing to do, and otherwise it tells whom to lock.
	plan, err := s.planSync(ctx, caller, list)
	switch {
	case err != nil:
	case dryRun || len(plan.Changes()) == 0 && who.RetryKey == nil:
		asIfCreated(plan.Outcome().Created)
	default:
		expected := decisions{changes: plan.Changes()}.userIDs()
		err = s.inListTx(ctx, caller, len(expected), func(tx *Store) (err error) {
			caller, plan, err = tx.commitSync(ctx, who, caller, list, expected)
			return err
		})
	}
	if err != nil {
		outcome, err := s.replaySync(ctx, who, caller, list, err)
		return caller, outcome, err
	}
	return caller, plan.Outcome(), nil
}

// planSync looks twice before it refuses entries. Reading and verifying are several statements, so members
// whom another list has added in between would seem to have taken their own numbers.
func (s *Store) planSync(ctx context.Context, caller account.Caller, list *clubsync.List) (*clubsync.Plan, error) {
	plan, err := s.planSyncOnce(ctx, caller, list)
	if _, isRefused := errors.AsType[account.ListProblems](err); isRefused {
		return s.planSyncOnce(ctx, caller, list)
	}
	return plan, err
}

func (s *Store) planSyncOnce(ctx context.Context, caller account.Caller, list *clubsync.List) (*clubsync.Plan, error) {
	if problems := list.Check(caller); problems != nil {
		return nil, problems
	}
	catalog, err := s.Catalog(ctx, []uuid.UUID{list.ClubID}, nil)
	if err != nil || !catalog.HasClub(list.ClubID) {
		return nil, cmp.Or(err, error(account.NoSuchClub()))
	}
	club, err := users.ReadClub(ctx, s.db, list)
	if err != nil {
		return nil, err
	}
	plan, problems := list.Decide(caller, club)
	if problems != nil {
		return nil, problems
	}
	return plan, s.verifyAll(ctx, plan.Entries)
}

// commitSync plans anew, under the locks of those whom the list is expected to change.
// The lists of one club go one after the other. Otherwise two could each disable half of it, and neither would notice.
func (s *Store) commitSync(
	ctx context.Context, who Credentials, caller account.Caller, list *clubsync.List, expected []uuid.UUID,
) (_ account.Caller, plan *clubsync.Plan, err error) {
	if err := s.db.Lock(ctx, "list of club "+list.ClubID.String()); err != nil {
		return caller, nil, err
	}
	if err := users.LockVisible(ctx, s.db, caller, expected); err != nil {
		return caller, nil, err
	}
	if caller, err = s.Caller(ctx, who); err != nil { // The wait may have been long.
		return caller, nil, err
	}
	if plan, err = s.planSync(ctx, caller, list); err != nil {
		return caller, nil, err
	}
	outcome := plan.Outcome()
	d := decisions{who: who, caller: caller, changes: plan.Changes(), sendsMail: list.Rules.HasMail, idsForRetry: idsByGroup(outcome)}
	// The new plan may change others too. If one of those changes before this lock, the write finds that it has lost a race.
	if err := users.LockVisible(ctx, s.db, caller, d.userIDs()); err != nil {
		return caller, nil, err
	}
	if err := s.commit(ctx, d); err != nil {
		return caller, nil, err
	}
	return caller, plan, s.readAsStored(ctx, outcome.Created)
}

// idsByGroup ends each of the outcome's lists with the zero id.
func idsByGroup(outcome clubsync.Outcome) (ids []uuid.UUID) {
	for _, group := range outcome.Groups() {
		for _, user := range *group {
			ids = append(ids, user.ID)
		}
		ids = append(ids, uuid.Nil)
	}
	return ids
}

// replaySync is replay for a club's list.
func (s *Store) replaySync(
	ctx context.Context, who Credentials, caller account.Caller, list *clubsync.List, failure error,
) (outcome clubsync.Outcome, err error) {
	ids, err := s.firstTry(ctx, who, caller, failure)
	if err != nil {
		return outcome, err
	}
	found, err := users.Visible(ctx, s.db, caller, ids)
	if err != nil {
		return outcome, err
	}
	outcome.Unchanged = len(list.Entries)
	for _, group := range outcome.Groups() {
		end := slices.Index(ids, uuid.Nil)
		for _, id := range ids[:end] {
			if found[id] != nil {
				*group = append(*group, found[id])
			}
		}
		if group == &outcome.Created || group == &outcome.Updated {
			outcome.Unchanged -= end
		}
		ids = ids[end+1:]
	}
	who.RetryKey.MarkReplayed()
	return outcome, nil
}
