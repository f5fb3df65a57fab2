package app

import (
	"cmp"
	"context"
	"errors"

	"github.com/google/uuid"
)

// Redeem exchanges a code for tokens. Of several uses at once, on any replicas, one wins, and the next ends what that has got.
func (s *SignIns) Redeem(ctx context.Context, appID uuid.UUID, code, redirectURI, verifier string) (*Grant, error) {
	return s.grant(ctx, appID, code, Storage.WithCode, func(tx Storage, grant *Grant) error {
		if err := grant.SignIn.CheckProof(redirectURI, verifier); err != nil {
			return err
		}
		if grant.SignIn.Chain.Present != nil {
			return ErrUsedTwice
		}
		grant.RefreshToken = grant.SignIn.Chain.Begin()
		return tx.Open(ctx, grant)
	})
}

// Refresh exchanges a refresh token for new tokens. The scope that is asked for may be empty.
func (s *SignIns) Refresh(ctx context.Context, appID uuid.UUID, token, scope string) (*Grant, error) {
	return s.grant(ctx, appID, token, Storage.WithRefreshToken, func(_ Storage, grant *Grant) (err error) {
		signIn := grant.SignIn
		if grant.RefreshToken, err = signIn.Chain.Follow(token, signIn.Now); err != nil {
			return err
		}
		if !signIn.Covers(scope) {
			return ErrWiderScope
		}
		signIn.Nonce = "" // It belongs to the first ID token.
		return nil
	})
}

// finder finds a sign-in by one of its secrets.
type finder func(storage Storage, ctx context.Context, secret string) (*SignIn, error)

// grant finds the sign-in, lets advance use up the secret, checks the user again, and stores the new tokens.
// It holds the sign-in's lock, so that whatever ends the sign-in also ends the access token that is being made.
// A secret that was used before may be a thief's, and ends the sign-in.
func (s *SignIns) grant(
	ctx context.Context, appID uuid.UUID, secret string, find finder, advance func(Storage, *Grant) error,
) (*Grant, error) {
	grant := &Grant{}
	err := s.Storage.InTurn(ctx, uuid.NewSHA1(appID, []byte(secret)), func(tx Storage) (err error) {
		if grant.SignIn, err = find(tx, ctx, secret); err != nil {
			return err
		}
		if grant.SignIn == nil || grant.SignIn.AppID != appID || s.Policy.IsIdle(grant.SignIn.Idle) {
			return ErrUnknownGrant
		}
		if err := advance(tx, grant); err != nil {
			return err
		}
		var at *App
		if at, grant.Identity, err = s.identify(ctx, tx, grant.SignIn); err != nil {
			return err
		}
		grant.AccessToken = at.newAccessToken()
		return tx.Keep(ctx, grant)
	})
	if errors.Is(err, ErrUsedTwice) {
		err = cmp.Or(s.EndAndTell(context.WithoutCancel(ctx), grant.SignIn.ID), err)
	}
	return grant, err
}

// Identify returns what an access token's app is told about its user.
func (s *SignIns) Identify(ctx context.Context, token string) (Identity, error) {
	signIn, err := s.Storage.WithAccessToken(ctx, token)
	if signIn == nil {
		return Identity{}, cmp.Or(err, error(ErrUnknownGrant))
	}
	_, identity, err := s.identify(ctx, s.Storage, signIn)
	return identity, err
}

// identify reads a sign-in's app and user. It refuses a user who could not begin the sign-in now.
func (s *SignIns) identify(ctx context.Context, storage Storage, signIn *SignIn) (*App, Identity, error) {
	at, err := storage.Find(ctx, signIn.AppID)
	if at == nil {
		return nil, Identity{}, cmp.Or(err, error(ErrUnknownGrant))
	}
	member, err := storage.Member(ctx, signIn.UserID)
	if err != nil {
		return nil, Identity{}, err
	}
	if err := s.Policy.checkMember(at, member); err != nil {
		return nil, Identity{}, Denial(err.Error())
	}
	return at, member.identityAt(at), nil
}
