package db

import (
	"cmp"
	"context"
	"errors"

	"github.com/google/uuid"

	"flsusers/db/internal/apps"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/tokens"
	"flsusers/internal/account"
	"flsusers/internal/app"
)

// Apps is their table.
func (s *Store) Apps() apps.Table {
	return apps.Table{DB: s.db}
}

// AppSignIns are the steps of a sign-in at an app, under the operator's policy.
func (s *Store) AppSignIns(policy app.Policy) appSignIns { //nolint:revive // Only package oidc can use it.
	return appSignIns{s.Apps(), s, policy}
}

type appSignIns struct {
	apps.Table
	store  *Store
	policy app.Policy
}

// Session is the sign-in that a browser has here. It is nil if there is none.
func (a appSignIns) Session(ctx context.Context, token string) (*app.Session, error) {
	who := a.bearer(token)
	caller, _, err := a.store.Viewer(ctx, who)
	if errors.Is(err, ErrUnauthenticated) || caller.IsScript {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return apps.SessionOf(ctx, a.DB, who.tokenHash)
}

func (a appSignIns) bearer(token string) Credentials {
	who := Bearer(token, account.GraphQL)
	who.Policy = a.policy
	return who
}

// Authorize begins a sign-in for the token's user, and returns its code.
// Under the user's lock, whatever ends the user's tokens comes wholly before or after.
func (a appSignIns) Authorize(ctx context.Context, token string, userID, appID uuid.UUID, binding app.Binding) (code string, err error) {
	who := a.bearer(token)
	err = a.store.withUserLocked(ctx, userID, func(tx *Store) error {
		at, err := tx.Apps().Hold(ctx, appID)
		if at == nil {
			return cmp.Or(err, app.ErrNotAdmitted)
		}
		_, user, err := tx.Viewer(ctx, who)
		if errors.Is(err, ErrUnauthenticated) {
			return app.ErrNeedsSignIn
		}
		if err != nil {
			return err
		}
		if err := a.policy.CheckUser(at, user); err != nil {
			return err
		}
		code, err = apps.Begin(ctx, tx.db, at, who.tokenHash, binding, user.HasSecondFactor)
		return err
	})
	return code, err
}

// Redeem takes a code. Of several uses at once, on any replicas, one wins, and the next ends what that has got.
func (a appSignIns) Redeem(ctx context.Context, appID uuid.UUID, code, redirectURI, verifier string) (*app.Grant, error) {
	return a.grant(ctx, appID, code, apps.WithCode, func(tx *pg.DB, grant *app.Grant) error {
		if err := grant.SignIn.CheckProof(redirectURI, verifier); err != nil {
			return err
		}
		if grant.SignIn.Chain.Present != nil {
			return app.ErrUsedTwice
		}
		grant.RefreshToken = grant.SignIn.Chain.Begin()
		return apps.Open(ctx, tx, grant)
	})
}

// Refresh takes a refresh token, and the scope that is asked for, which may be empty.
func (a appSignIns) Refresh(ctx context.Context, appID uuid.UUID, token, scope string) (*app.Grant, error) {
	return a.grant(ctx, appID, token, apps.WithRefreshToken, func(_ *pg.DB, grant *app.Grant) (err error) {
		signIn := grant.SignIn
		if grant.RefreshToken, err = signIn.Chain.Follow(token, signIn.Now); err != nil {
			return err
		}
		if !signIn.Covers(scope) {
			return app.ErrWiderScope
		}
		signIn.Nonce = "" // It belongs to the first ID token.
		return nil
	})
}

type signInFinder func(ctx context.Context, tx *pg.DB, secret string) (*app.SignIn, error)

// grant holds the sign-in's lock, so that whatever ends it also ends the access token that is being made.
func (a appSignIns) grant(
	ctx context.Context, appID uuid.UUID, secret string, find signInFinder, advance func(*pg.DB, *app.Grant) error,
) (*app.Grant, error) {
	grant := &app.Grant{}
	err := a.DB.InLockingTx(ctx, uuid.NewSHA1(appID, []byte(secret)), func(tx *pg.DB) (err error) {
		if grant.SignIn, err = find(ctx, tx, secret); err != nil {
			return err
		}
		if grant.SignIn == nil || grant.SignIn.AppID != appID || a.policy.IsIdle(grant.SignIn.Idle) {
			return app.ErrUnknownGrant
		}
		if err := advance(tx, grant); err != nil {
			return err
		}
		var at *app.App
		if at, grant.Identity, err = a.identify(ctx, a.store.in(tx), grant.SignIn); err != nil {
			return err
		}
		grant.AccessToken = at.NewAccessToken()
		return apps.Keep(ctx, tx, grant)
	})
	if errors.Is(err, app.ErrUsedTwice) {
		err = cmp.Or(a.End(context.WithoutCancel(ctx), grant.SignIn.ID), err)
	}
	return grant, err
}

// identify refuses a user who could not begin the sign-in now.
func (a appSignIns) identify(ctx context.Context, s *Store, signIn *app.SignIn) (at *app.App, identity app.Identity, err error) {
	if at, err = s.Apps().Find(ctx, signIn.AppID); at == nil {
		return nil, identity, cmp.Or(err, error(app.ErrUnknownGrant))
	}
	found, err := s.UsersByID(ctx, []uuid.UUID{signIn.UserID})
	if err != nil {
		return nil, identity, err
	}
	identity = app.Identity{User: found[signIn.UserID], Groups: []string{}}
	if err := a.policy.CheckUser(at, identity.User); err != nil {
		return nil, identity, app.Denial(err.Error())
	}
	catalog, err := s.Catalog(ctx, nil, identity.RoleIDs)
	if err != nil {
		return nil, identity, err
	}
	for _, role := range identity.RoleIDs {
		if at.CanRelyOn(role) {
			identity.Groups = append(identity.Groups, catalog.Roles[role].Key)
		}
	}
	identity.IsAddressProved, err = s.IsAddressProved(ctx, identity.User)
	return at, identity, err
}

// Identify takes an access token.
func (a appSignIns) Identify(ctx context.Context, token string) (app.Identity, error) {
	signIn, err := apps.WithAccessToken(ctx, a.DB, token)
	if signIn == nil {
		return app.Identity{}, cmp.Or(err, error(app.ErrUnknownGrant))
	}
	_, identity, err := a.identify(ctx, a.store, signIn)
	return identity, err
}

// Revoke ends the sign-in of a refresh token or an access token. One that is unknown has ended already.
func (a appSignIns) Revoke(ctx context.Context, appID uuid.UUID, token string) error {
	for _, find := range []signInFinder{apps.WithAccessToken, apps.WithRefreshToken} {
		switch signIn, err := find(ctx, a.DB, token); {
		case err != nil:
			return err
		case signIn == nil:
		case signIn.AppID != appID:
			return app.ErrUnknownGrant
		default:
			return a.End(ctx, signIn.ID)
		}
	}
	return nil
}

// End takes the id of a sign-in at an app.
func (a appSignIns) End(ctx context.Context, id uuid.UUID) error {
	session, err := tokens.WithID(ctx, a.DB, id)
	if session == nil || session.AppName == nil {
		return err
	}
	return a.store.endSession(ctx, Credentials{}, account.Caller{ID: session.UserID}, session)
}
