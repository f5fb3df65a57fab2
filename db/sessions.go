package db

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/db/internal/tokens"
	"flsusers/internal/account"
	"flsusers/internal/security"
	"flsusers/internal/token"
)

// Callers is like Caller for many tokens, in one statement. The result is nil for each token that is refused.
func (s *Store) Callers(ctx context.Context, bearers []Credentials) ([]*account.Caller, error) {
	hashes := make([][]byte, len(bearers))
	for i, who := range bearers {
		hashes[i] = who.tokenHash
	}
	found, err := tokens.Callers(ctx, s.db, hashes)
	callers := make([]*account.Caller, len(bearers))
	var unrecorded [][]byte
	for i, who := range bearers {
		row := found[string(who.tokenHash)]
		if row == nil {
			continue
		}
		if who.shouldRecordUse(row) {
			unrecorded = append(unrecorded, who.tokenHash)
		}
		if caller, err := who.caller(row); err == nil {
			callers[i] = &caller
		}
	}
	tokens.RecordUse(ctx, s.db, unrecorded...)
	return callers, err
}

// HasTokens tells for each text whether it is a valid token of the user's. Asking does not count as a use of the token.
func (s *Store) HasTokens(ctx context.Context, userID uuid.UUID, texts []string) ([]bool, error) {
	hashes := make([][]byte, len(texts))
	for i, text := range texts {
		hashes[i] = Bearer(text, account.GraphQL).tokenHash
	}
	holders, err := tokens.Callers(ctx, s.db, hashes)
	found := make([]bool, len(texts))
	for i, hash := range hashes {
		holder := holders[string(hash)]
		found[i] = holder != nil && holder.CallerID == userID
	}
	return found, err
}

// IssueAPIToken creates an API token with the name, limits and expiry in wanted, and returns its secret.
// userID must be the caller's own id.
func (s *Store) IssueAPIToken(ctx context.Context, who Credentials, userID uuid.UUID, wanted account.Session) (string, error) {
	kind := token.FullAPI
	switch {
	case wanted.ReadOnly:
		kind = token.ReadOnlyAPI
	case wanted.MembersOnly:
		kind = token.MembersOnlyAPI
	}
	secret := kind.New()
	// The lock makes a change that revokes the user's tokens commit wholly before or wholly after this transaction.
	return secret, s.withUserLocked(ctx, userID, func(tx *Store) error {
		if _, err := tx.Caller(ctx, who); err != nil {
			return err
		}
		id, err := tokens.AddAPIToken(ctx, tx.db, Bearer(secret, who.door).tokenHash, userID, wanted)
		if err != nil {
			return err
		}
		return securitylog.Record(ctx, tx.db, security.APITokenCreated.By(userID).With(id, wanted.Label()))
	})
}

// Sessions returns each user's API tokens and then the sign-ins, newest first. It checks nobody's rights.
func (s *Store) Sessions(ctx context.Context, who Credentials, userIDs []uuid.UUID) (map[uuid.UUID][]*account.Session, error) {
	return tokens.OfUsers(ctx, s.db, userIDs, who.tokenHash)
}

// EndSession revokes the sign-in or API token with this id, and returns its user.
// A refusal is an error of type account.Problems.
func (s *Store) EndSession(ctx context.Context, who Credentials, id uuid.UUID) (account.Caller, *account.User, error) {
	session, err := tokens.WithID(ctx, s.db, id)
	if err != nil {
		return account.Caller{}, nil, err
	}
	if session == nil {
		session = &tokens.Session{} // The caller's own token is checked all the same.
	}
	return s.endSessionOf(ctx, who, session.UserID, func(caller account.Caller) error {
		return s.endSession(ctx, who, caller, session, security.EndOf(session.UserID, &session.Session))
	})
}

// endSessionOf runs end if the caller may end this user's sessions.
func (s *Store) endSessionOf(
	ctx context.Context, who Credentials, userID uuid.UUID, end func(account.Caller) error,
) (account.Caller, *account.User, error) {
	caller, user, err := s.User(ctx, who, userID)
	if err != nil {
		return caller, nil, err
	}
	if problems := caller.CheckEndingSessionOf(user); problems != nil {
		err = problems
	} else {
		err = end(caller)
	}
	if err != nil {
		user, err = s.replayOne(ctx, who, caller, err)
	}
	return caller, user, err
}

// EndToken revokes the caller's own token. It does nothing if the token is unknown.
func (s *Store) EndToken(ctx context.Context, who Credentials) error {
	session, err := tokens.WithHash(ctx, s.db, who.tokenHash)
	if session == nil {
		return err
	}
	var events []security.Event // An ordinary sign-out is not worth an event in the security log.
	if session.Kind == account.APIToken {
		events = append(events, security.EndOf(session.UserID, &session.Session))
	}
	return s.endSession(ctx, who, account.Caller{ID: session.UserID}, session, events...)
}

// EndFormerSignIn revokes the token that was sent along with a new sign-in, if it is an earlier sign-in of the same user.
// It leaves API tokens and apps' tokens alone.
func (s *Store) EndFormerSignIn(ctx context.Context, who Credentials, userID uuid.UUID) error {
	session, err := tokens.WithHash(ctx, s.db, who.tokenHash)
	if session == nil || session.UserID != userID || session.Kind != account.SignIn || session.AppName != nil {
		return err
	}
	return s.endSession(ctx, who, account.Caller{ID: session.UserID}, session)
}

// EndIdleSignIns deletes the sign-ins that have been idle for longer than the timeout.
// They are then no longer listed, and stay invalid even if the timeout is turned off later.
func (s *Store) EndIdleSignIns(ctx context.Context, timeout time.Duration) error {
	return tokens.PurgeIdle(ctx, s.db, timeout)
}

// endSession revokes a session without checking rights. It does not write the user's row, and so does not take the user's lock.
func (s *Store) endSession(
	ctx context.Context, who Credentials, caller account.Caller, session *tokens.Session, events ...security.Event,
) error {
	change := account.EndSession(session.UserID, &session.Session)
	return s.db.InLockingTx(ctx, session.UserID, func(tx *pg.DB) error {
		return s.in(tx).commit(ctx, decisions{who: who, caller: caller, changes: []*account.Change{&change}, events: events})
	})
}
