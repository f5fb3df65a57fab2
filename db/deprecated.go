package db

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/history"
	"flsusers/db/internal/list"
	"flsusers/internal/account"
)

// Users is Page without the count.
//
// Deprecated: Use [Store.Page].
func (s *Store) Users(ctx context.Context, caller account.Caller, query UserQuery) (users []ListedUser, more bool, err error) {
	page, err := s.Page(ctx, caller, query)
	return page.Users, page.More, err
}

// CountUsers counts the users whom the caller sees and the filter keeps.
//
// Deprecated: Use the Count of [Store.Page], which does not search twice.
func (s *Store) CountUsers(ctx context.Context, caller account.Caller, filter UserFilter) (count int32, err error) {
	return list.Count(ctx, s.db, caller, filter)
}

// Changes returns up to limit changes after the cursor and up to the horizon: those of one user or, if userID is nil, of all
// users whom the caller sees. It returns fewer only if there are no more, however much memory that takes.
//
// Deprecated: Use [Store.ChangesFor] with [Event.SeenBy], which bounds the memory.
func (s *Store) Changes(
	ctx context.Context, caller account.Caller, userID *uuid.UUID, after, horizon Cursor, limit int,
) ([]Event, error) {
	var audience Audience
	audience.Add(caller, userID)
	var seen []Event
	for len(seen) < limit {
		events, more, err := s.ChangesFor(ctx, audience, after, horizon, limit-len(seen))
		for _, event := range events {
			after = event.Cursor
			if caller.Sees(event.User) {
				seen = append(seen, event)
			}
		}
		if err != nil || !more {
			return seen, err
		}
	}
	return seen, nil
}

// RequestReset is MailLostPassword for an asker who is not known.
//
// Deprecated: Use [Store.MailLostPassword].
func (s *Store) RequestReset(ctx context.Context, nameOrEmail string, nameOnly bool, link string) error {
	return s.MailLostPassword(ctx, account.Caller{}, nameOrEmail, nameOnly, link, "")
}

// DropMail removes a mail from the queue, and records it as sent.
//
// Deprecated: Use [Store.SettleMail], which records why.
func (s *Store) DropMail(ctx context.Context, mail *QueuedMail) error {
	return s.SettleMail(ctx, mail, account.MailSent, "")
}

// LostPassword is MailLostPassword without a locale.
//
// Deprecated: Use [Store.MailLostPassword].
func (s *Store) LostPassword(ctx context.Context, asker account.Caller, nameOrEmail string, nameOnly bool, link string) error {
	return s.MailLostPassword(ctx, asker, nameOrEmail, nameOnly, link, "")
}

// CreateAPIToken is IssueAPIToken for a token that is not for members only.
//
// Deprecated: Use [Store.IssueAPIToken].
func (s *Store) CreateAPIToken(
	ctx context.Context, who Credentials, userID uuid.UUID, name string, readOnly bool, expiresAt time.Time,
) (string, error) {
	return s.IssueAPIToken(ctx, who, userID, account.Session{Name: &name, ReadOnly: readOnly, ExpiresAt: &expiresAt})
}

// RecentChanges returns a page of the history of all users whom the caller sees, newest first.
// after is a cursor from ChangeCursor, or empty for the first page.
//
// Deprecated: Use the Changes of [Store.SecurityLog], which can filter.
func (s *Store) RecentChanges(
	ctx context.Context, caller account.Caller, after string, limit int, parts EntryParts,
) (entries []*account.HistoryEntry, more bool, err error) {
	return history.List{DB: s.db, Caller: caller}.Recent(ctx, after, limit, parts)
}

// CountChanges counts what RecentChanges lists.
//
// Deprecated: Use the Changes of [Store.SecurityLog].
func (s *Store) CountChanges(ctx context.Context, caller account.Caller) (count int32, err error) {
	return history.List{DB: s.db, Caller: caller}.Count(ctx)
}

// Aftermaths reads one entry of each user, by its version, with what has happened since. It checks nobody's rights.
//
// Deprecated: Use the Aftermaths of [Store.SecurityLog], which reads only what a caller sees.
func (s *Store) Aftermaths(ctx context.Context, versions map[uuid.UUID]int32) (map[uuid.UUID]*account.Aftermath, error) {
	return s.SecurityLog().Aftermaths(ctx, account.Operator, versions, nil)
}
