package app

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
)

// Revoke ends the sign-in of a refresh token or an access token. One that is unknown has ended already.
func (s *SignIns) Revoke(ctx context.Context, appID uuid.UUID, token string) error {
	for _, find := range []finder{Storage.WithAccessToken, Storage.WithRefreshToken} {
		switch signIn, err := find(s.Storage, ctx, token); {
		case err != nil:
			return err
		case signIn == nil:
		case signIn.AppID != appID:
			return ErrUnknownGrant
		default:
			return s.End(ctx, signIn.ID)
		}
	}
	return nil
}

// End ends a sign-in at its app's own request. The app knows of that, and so gets no logout notice.
func (s *SignIns) End(ctx context.Context, signInID uuid.UUID) error {
	return s.Storage.InTurn(ctx, signInID, func(tx Storage) error {
		hasEnded, err := tx.EndAndTell(ctx, signInID)
		if err != nil || !hasEnded { // The notice of an earlier end must still be sent.
			return err
		}
		return tx.DropNotice(ctx, signInID)
	})
}

// EndAndTell ends a sign-in for any other reason.
func (s *SignIns) EndAndTell(ctx context.Context, signInID uuid.UUID) error {
	_, err := s.Storage.EndAndTell(ctx, signInID)
	return err
}

// BrowserSignIn is one of the sign-ins at apps that a browser has made.
type BrowserSignIn struct {
	ID    uuid.UUID
	Scope string
	// ConfirmsAccount and TakesNotices are about its app.
	ConfirmsAccount, TakesNotices bool
}

// FollowsSignOut reports whether the sign-in ends when its browser signs out here.
// An app with neither setting does not expect that. With offline_access, an app has asked to work while its user is away.
func (s BrowserSignIn) FollowsSignOut() bool {
	return (s.ConfirmsAccount || s.TakesNotices) && !slices.Contains(strings.Fields(s.Scope), "offline_access")
}

// NoticeLifetime is how long a logout notice is tried.
const NoticeLifetime = 24 * time.Hour

// Notice tells an app that one of its sign-ins has ended. It is stored in the commit that ends the sign-in.
type Notice struct {
	SignInID, AppID, UserID uuid.UUID
	// URI is the app's BackchannelLogoutURI.
	URI string
}
