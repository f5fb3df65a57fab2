package db

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"flsusers/db/internal/apps"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/tokens"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/security"
)

// Apps gives access to the stored apps.
func (s *Store) Apps() apps.Table {
	return apps.Table{DB: s.db}
}

// AppSignIns returns the operations for signing in at an app, which package app implements, under the operator's policy.
func (s *Store) AppSignIns(policy app.Policy) appSignIns { //nolint:revive // The type's name is part of a release, and must stay.
	return appSignIns{s.Apps(), &app.SignIns{Storage: newAppStorage(s, policy), Policy: policy}}
}

type appSignIns struct {
	apps.Table
	*app.SignIns
}

// appStorage implements app.Storage. apps.Table has most of the methods, and appStorage adds those that need users and tokens.
type appStorage struct {
	apps.Table
	store  *Store
	policy app.Policy
}

func newAppStorage(s *Store, policy app.Policy) appStorage {
	return appStorage{s.Apps(), s, policy}
}

func (a appStorage) WithUserLocked(ctx context.Context, userID uuid.UUID, work func(app.Storage) error) error {
	return a.store.withUserLocked(ctx, userID, func(tx *Store) error { return work(newAppStorage(tx, a.policy)) })
}

func (a appStorage) InTurn(ctx context.Context, key uuid.UUID, work func(app.Storage) error) error {
	return a.DB.InLockingTx(ctx, key, func(tx *pg.DB) error { return work(newAppStorage(a.store.in(tx), a.policy)) })
}

func (a appStorage) Catalog(ctx context.Context, clubIDs, roleIDs []uuid.UUID) (account.Catalog, error) {
	return a.store.Catalog(ctx, clubIDs, roleIDs)
}

func (a appStorage) Record(ctx context.Context, event security.Event) error {
	return a.store.SecurityLog().Record(ctx, event)
}

func (a appStorage) Member(ctx context.Context, userID uuid.UUID) (member app.Member, err error) {
	found, err := a.store.UsersByID(ctx, []uuid.UUID{userID})
	if err != nil {
		return member, err
	}
	member.User = found[userID]
	if member.Catalog, err = a.Catalog(ctx, []uuid.UUID{member.ClubID}, member.RoleIDs); err != nil {
		return member, err
	}
	member.IsAddressProved, err = a.store.IsAddressProved(ctx, member.User)
	return member, err
}

func (a appStorage) Session(ctx context.Context, token string) (*app.Session, error) {
	who := Bearer(token, account.GraphQL)
	who.Policy = a.policy
	caller, _, err := a.store.Viewer(ctx, who)
	if errors.Is(err, ErrUnauthenticated) || caller.IsScript {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return apps.SessionOf(ctx, a.DB, who.tokenHash)
}

func (a appStorage) SignInsOfBrowser(ctx context.Context, token string) ([]app.BrowserSignIn, error) {
	browser, err := apps.BrowserWithHash(ctx, a.DB, pg.HashOf(token))
	if browser == nil {
		return nil, err
	}
	return browser.SignIns(ctx, a.DB)
}

func (a appStorage) EndAndTell(ctx context.Context, signInID uuid.UUID) (hasEnded bool, err error) {
	session, err := tokens.WithID(ctx, a.DB, signInID)
	if session == nil || session.AppName == nil {
		return false, err
	}
	return true, a.store.endSession(ctx, Credentials{}, account.Caller{ID: session.UserID}, session)
}
