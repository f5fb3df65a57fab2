package db

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db/internal/apps"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/security"
)

// Browsers returns the operations on a browser's session together with the sign-ins at apps that were made from it.
// They also work if the session has expired, and only those sign-ins are left.
func (s *Store) Browsers(who Credentials) browsers { //nolint:revive // Only package graph needs it.
	return browsers{s, who}
}

type browsers struct {
	store *Store
	who   Credentials
}

// Replace revokes the caller's token after a new sign-in in the same browser; userID and heir are the new user and token.
// If the same user has signed in, the new token inherits the sign-ins at apps. Another user's sign-in counts as signing out.
func (b browsers) Replace(ctx context.Context, userID uuid.UUID, heir *Token) error {
	browser, err := apps.BrowserWithHash(ctx, b.store.db, b.who.tokenHash)
	if err != nil {
		return err
	}
	if browser == nil || browser.UserID != userID {
		return b.SignOut(ctx)
	}
	return b.store.withUserLocked(ctx, userID, func(tx *Store) error {
		if err := apps.Inherit(ctx, tx.db, b.who.tokenHash, pg.HashOf(heir.Secret)); err != nil {
			return err
		}
		return tx.EndToken(ctx, b.who)
	})
}

// SignOut is like EndToken, and also revokes the browser's sign-ins at apps that end with a sign-out (see FollowsSignOut).
func (b browsers) SignOut(ctx context.Context) error {
	browser, err := apps.BrowserWithHash(ctx, b.store.db, b.who.tokenHash)
	if err != nil {
		return err
	}
	if browser == nil {
		return b.store.EndToken(ctx, b.who)
	}
	return b.end(ctx, account.Caller{ID: browser.UserID}, browser, app.BrowserSignIn.FollowsSignOut, account.SignOutAtApps)
}

// End is like EndSession, but revokes a browser's session and all its sign-ins at apps. The id may be that of any of them.
func (b browsers) End(ctx context.Context, sessionID uuid.UUID) (account.Caller, *account.User, error) {
	browser, err := apps.BrowserWithID(ctx, b.store.db, sessionID)
	if err != nil {
		return account.Caller{}, nil, err
	}
	if browser == nil {
		return b.store.EndSession(ctx, b.who, sessionID)
	}
	return b.store.endSessionOf(ctx, b.who, browser.UserID, func(caller account.Caller) error {
		all := func(app.BrowserSignIn) bool { return true }
		return b.end(ctx, caller, browser, all, account.EndWithApps, security.SignInEnded.About(browser.UserID))
	})
}

// end revokes the browser's session, and the sign-ins at apps for which isEnded is true.
// It holds the user's lock, so that the browser cannot sign in at another app meanwhile.
func (b browsers) end(
	ctx context.Context, caller account.Caller, browser *apps.Browser,
	isEnded func(app.BrowserSignIn) bool, decide func(userID, sessionID uuid.UUID, appSignIns []uuid.UUID) account.Change,
	events ...security.Event,
) error {
	return b.store.withUserLocked(ctx, browser.UserID, func(tx *Store) error {
		signIns, err := browser.SignIns(ctx, tx.db)
		if err != nil {
			return err
		}
		var ended []uuid.UUID
		for _, signIn := range signIns {
			if isEnded(signIn) {
				ended = append(ended, signIn.ID)
			}
		}
		change := decide(browser.UserID, browser.SessionID, ended)
		return tx.commit(ctx, decisions{who: b.who, caller: caller, changes: []*account.Change{&change}, events: events})
	})
}
