package db

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/deliveries"
	"flsusers/db/internal/factors"
	"flsusers/db/internal/history"
	"flsusers/db/internal/securitylog"
	"flsusers/db/internal/tokens"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/security"
)

// SecurityLog returns the operations on the security log, and those that build on it, such as reclaiming a misused account.
// Most events need no call here, because the write that causes an event stores it in the same commit.
func (s *Store) SecurityLog() securityLog { //nolint:revive // Only our own packages need it.
	return securityLog{s}
}

type securityLog struct {
	store *Store
}

// Record stores events that belong to no write, such as a download. In a transaction, they commit with that transaction.
func (l securityLog) Record(ctx context.Context, events ...security.Event) error {
	return securitylog.Record(ctx, l.store.db, events...)
}

// RecordRefusal records a password attempt that was refused.
func (l securityLog) RecordRefusal(ctx context.Context, who Credentials, attempt *Attempt, reason refusal.Reason) error {
	try := security.RefusedTry{User: attempt.User, Reason: reason, Door: who.door, IsLast: attempt.isLast}
	return l.Record(ctx, try.Events()...)
}

// Reader checks the token, and returns its holder as a reader of the log.
// It returns nil for a token that may see no events: an app's token, or an API token for members only.
func (l securityLog) Reader(ctx context.Context, who Credentials) (*securitylog.Reader, error) {
	caller, err := l.store.Caller(ctx, who)
	if err != nil || who.kind.IsApp || caller.MembersOnly {
		return nil, err
	}
	if who.kind.IsReadOnly { // A read-only token's prefix does not tell whether it is also for members only.
		if token, err := tokens.WithHash(ctx, l.store.db, who.tokenHash); token == nil || token.MembersOnly {
			return nil, err
		}
	}
	return &securitylog.Reader{Caller: caller, TokenHash: who.tokenHash}, nil
}

// Page returns a page of the events that the reader may see, newest first. The reader must come from Reader.
// after is a cursor from Cursor, or empty for the first page.
func (l securityLog) Page(
	ctx context.Context, reader account.Caller, filter security.Filter, after string, limit int, withFields bool,
) (entries []*security.Entry, more bool, err error) {
	return securitylog.Read(ctx, l.store.db, reader, securitylog.Query{Filter: filter, After: after, Limit: limit, WithFields: withFields})
}

// Cursor returns the cursor with which Page continues after this entry.
func (securityLog) Cursor(entry *security.Entry) string {
	return securitylog.Cursor(entry)
}

// Changes returns the list of history entries that the caller may see and that match the filter.
func (l securityLog) Changes(caller account.Caller, filter security.Filter) history.List {
	return history.List{DB: l.store.db, Caller: caller, Filter: filter}
}

// Exposed lists the users to whose accounts a thief may have gained access during a misuse, as far as the reader may see them.
func (l securityLog) Exposed(ctx context.Context, reader securitylog.Reader, misuse security.Misuse) ([]security.Exposed, error) {
	return securitylog.Exposed(ctx, l.store.db, reader, misuse)
}

// ReclaimedAt returns the time at which the reader reclaimed a misused account, or nil if that has still to be done.
func (l securityLog) ReclaimedAt(ctx context.Context, reader securitylog.Reader, userID uuid.UUID, since time.Time) (*time.Time, error) {
	return securitylog.ReclaimedAt(ctx, l.store.db, reader, userID, since)
}

// Aftermaths reads what an undo needs: each user's history entry with the given version, and what has happened since. It leaves
// out users whom the caller may not see. If misusedSince is not nil, it also reads each user's values at that time.
func (l securityLog) Aftermaths(
	ctx context.Context, caller account.Caller, versions map[uuid.UUID]int32, misusedSince *time.Time,
) (map[uuid.UUID]*account.Aftermath, error) {
	return history.Aftermaths(ctx, l.store.db, caller, versions, misusedSince)
}

// Reclaim takes back an account that has been misused since the given time. account.Reclaim decides the change, so the edit's
// Decide, Events and IncludeDeleted are ignored. A refusal is an error of type account.Problems.
func (l securityLog) Reclaim(ctx context.Context, who Credentials, edit Edit, since time.Time) (account.Caller, *account.User, error) {
	edit.IncludeDeleted = true
	caller, user, err := l.store.User(ctx, who, edit.UserID)
	if err != nil {
		return caller, nil, err
	}
	if problems := edit.check(caller, user); problems != nil {
		return caller, nil, problems
	}
	if problems := caller.CheckReclaiming(user); problems != nil {
		return caller, nil, problems
	}
	// Under the lock, the thief cannot change the account between our look at its history and the commit.
	err = l.store.withUserLocked(ctx, edit.UserID, func(tx *Store) (err error) {
		user, err = tx.reclaim(ctx, who, edit, since)
		return err
	})
	return caller, user, err
}

// reclaim does the work of Reclaim, under the user's lock. It also deletes the recovery codes if they were made during the misuse.
func (s *Store) reclaim(ctx context.Context, who Credentials, edit Edit, since time.Time) (*account.User, error) {
	tampering, err := securitylog.Tampering(ctx, s.db, edit.UserID, since)
	if err != nil {
		return nil, err
	}
	edit.Decide = func(caller account.Caller, user *account.User) account.Change {
		return account.Reclaim(caller, user, tampering)
	}
	edit.Events = []security.Event{security.Reclaiming(edit.UserID, since)}
	_, change, err := s.tryChange(ctx, who, edit)
	if err != nil {
		return nil, err
	}
	hasNewCodes, err := securitylog.HasNewRecoveryCodes(ctx, s.db, edit.UserID, since)
	if hasNewCodes && !edit.DryRun {
		err = factors.DropCodes(ctx, s.db, edit.UserID)
	}
	return &change.After, err
}

// Alerts gives access to the queue of security alerts that wait to be mailed.
func (l securityLog) Alerts() securitylog.Alerts {
	return securitylog.Alerts{DB: l.store.db}
}

// LastBackup returns the time of the last backup, which is nil if there has been none.
func (l securityLog) LastBackup(ctx context.Context) (at *time.Time, isOverdue bool, err error) {
	return securitylog.LastBackup(ctx, l.store.db)
}

// WaitingMail returns the number of mails in the queue, and the time of the oldest, which is nil if the queue is empty.
func (l securityLog) WaitingMail(ctx context.Context) (count int32, oldest *time.Time, err error) {
	return deliveries.Waiting(ctx, l.store.db)
}
