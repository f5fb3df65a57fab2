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

// SyncUsers makes a club's users match a member list, atomically. A list without a ClubID is for the caller's club.
// A refusal is an error of type account.Problems or account.ListProblems.
func (s *Store) SyncUsers(ctx context.Context, who Credentials, list *clubsync.List, dryRun bool) (account.Caller, clubsync.Outcome, error) {
	caller, err := s.Caller(ctx, who)
	if err != nil {
		return caller, clubsync.Outcome{}, err
	}
	list.ClubID = cmp.Or(list.ClubID, caller.ClubID)
	// This first plan takes no lock. For a nightly sync it mostly finds nothing to do. Otherwise it tells which users to lock.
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

// planSync works out the changes that a list needs. If entries are refused, it plans once more before it gives up. Reading and
// verifying are separate statements, so if a concurrent sync adds the same members in between, their numbers wrongly seem taken.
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

// commitSync locks the users whom the list is expected to change, plans again, and commits that plan.
// A lock on the club makes its syncs run one after the other. Otherwise two could each disable half of the club, and neither
// would notice.
func (s *Store) commitSync(
	ctx context.Context, who Credentials, caller account.Caller, list *clubsync.List, expected []uuid.UUID,
) (_ account.Caller, plan *clubsync.Plan, err error) {
	if err := s.db.Lock(ctx, "list of club "+list.ClubID.String()); err != nil {
		return caller, nil, err
	}
	if err := users.LockVisible(ctx, s.db, caller, expected); err != nil {
		return caller, nil, err
	}
	if caller, err = s.Caller(ctx, who); err != nil { // The caller's rights may have changed during the wait.
		return caller, nil, err
	}
	if plan, err = s.planSync(ctx, caller, list); err != nil {
		return caller, nil, err
	}
	outcome := plan.Outcome()
	d := decisions{who: who, caller: caller, changes: plan.Changes(), sendsMail: list.Rules.HasMail, idsForRetry: idsByGroup(outcome)}
	// The new plan may change further users. If one of them was changed before this lock, the write fails as a lost race.
	if err := users.LockVisible(ctx, s.db, caller, d.userIDs()); err != nil {
		return caller, nil, err
	}
	if err := s.commit(ctx, d); err != nil {
		return caller, nil, err
	}
	return caller, plan, s.readAsStored(ctx, outcome.Created)
}

// idsByGroup flattens the outcome's groups of users into one list of ids, to store with the retry key.
// The zero id marks the end of each group, so that replaySync can split the list again.
func idsByGroup(outcome clubsync.Outcome) (ids []uuid.UUID) {
	for _, group := range outcome.Groups() {
		for _, user := range *group {
			ids = append(ids, user.ID)
		}
		ids = append(ids, uuid.Nil)
	}
	return ids
}

// replaySync is replay for SyncUsers. It rebuilds the earlier try's outcome from the ids of idsByGroup.
func (s *Store) replaySync(
	ctx context.Context, who Credentials, caller account.Caller, list *clubsync.List, failure error,
) (outcome clubsync.Outcome, err error) {
	ids, err := s.findEarlierTry(ctx, who, caller, failure)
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
