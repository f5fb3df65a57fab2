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

// SecurityLog reads and writes the security log, and does what follows from it.
// Most events need no call here, since whatever they record stores them in its own commit.
func (s *Store) SecurityLog() securityLog { //nolint:revive // Only our own packages need it.
	return securityLog{s}
}

type securityLog struct {
	store *Store
}

// Record stores events that have no commit of their own, such as a download. In a transaction, they go with that.
func (l securityLog) Record(ctx context.Context, events ...security.Event) error {
	return securitylog.Record(ctx, l.store.db, events...)
}

// RecordRefusal records a try at a password that did not get in.
func (l securityLog) RecordRefusal(ctx context.Context, who Credentials, attempt *Attempt, reason refusal.Reason) error {
	try := security.RefusedTry{User: attempt.User, Reason: reason, Door: who.door, IsLast: attempt.isLast}
	return l.Record(ctx, try.Events()...)
}

// Reader checks the token. It returns nil for one that sees no events, which is an app's token or one for members only.
func (l securityLog) Reader(ctx context.Context, who Credentials) (*securitylog.Reader, error) {
	caller, err := l.store.Caller(ctx, who)
	if err != nil || who.kind.IsApp || caller.MembersOnly {
		return nil, err
	}
	if who.kind.IsReadOnly { // Its prefix does not tell whether it is also for members only.
		if token, err := tokens.WithHash(ctx, l.store.db, who.tokenHash); token == nil || token.MembersOnly {
			return nil, err
		}
	}
	return &securitylog.Reader{Caller: caller, TokenHash: who.tokenHash}, nil
}

// Page returns the events that a Reader sees, newest first, after a cursor from Cursor if it is not empty.
func (l securityLog) Page(
	ctx context.Context, reader account.Caller, filter security.Filter, after string, limit int, withFields bool,
) (entries []*security.Entry, more bool, err error) {
	return securitylog.Read(ctx, l.store.db, reader, securitylog.Query{Filter: filter, After: after, Limit: limit, WithFields: withFields})
}

// Cursor names an entry's place for Page.
func (securityLog) Cursor(entry *security.Entry) string {
	return securitylog.Cursor(entry)
}

// Changes is the part of the history that the caller sees and the filter keeps.
func (l securityLog) Changes(caller account.Caller, filter security.Filter) history.List {
	return history.List{DB: l.store.db, Caller: caller, Filter: filter}
}

// Exposed lists the users whom a thief has exposed, as far as a Reader sees them.
func (l securityLog) Exposed(ctx context.Context, reader securitylog.Reader, misuse security.Misuse) ([]security.Exposed, error) {
	return securitylog.Exposed(ctx, l.store.db, reader, misuse)
}

// ReclaimedAt returns when a Reader has taken a misused account back. It is nil if that has still to be done.
func (l securityLog) ReclaimedAt(ctx context.Context, reader securitylog.Reader, userID uuid.UUID, since time.Time) (*time.Time, error) {
	return securitylog.ReclaimedAt(ctx, l.store.db, reader, userID, since)
}

// Aftermaths reads one entry of each user whom the caller sees, by its version, with what has happened since.
// With the start of a misuse, which may be nil, it also reads each user's values of that time.
func (l securityLog) Aftermaths(
	ctx context.Context, caller account.Caller, versions map[uuid.UUID]int32, misusedSince *time.Time,
) (map[uuid.UUID]*account.Aftermath, error) {
	return history.Aftermaths(ctx, l.store.db, caller, versions, misusedSince)
}

// Reclaim takes a misused account back. It decides by itself, and reads only the edit's other fields.
// A refusal is an error of type account.Problems.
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

// Alerts is the queue of alerts.
func (l securityLog) Alerts() securitylog.Alerts {
	return securitylog.Alerts{DB: l.store.db}
}

// LastBackup returns the time of the last backup, which is nil if there has been none.
func (l securityLog) LastBackup(ctx context.Context) (at *time.Time, isOverdue bool, err error) {
	return securitylog.LastBackup(ctx, l.store.db)
}

// WaitingMail counts the mails in the queue. The time of the oldest is nil if there is none.
func (l securityLog) WaitingMail(ctx context.Context) (count int32, oldest *time.Time, err error) {
	return deliveries.Waiting(ctx, l.store.db)
}
