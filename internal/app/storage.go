package app

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/security"
)

// Storage is the database, or one transaction in it. It decides nothing. A method that finds one thing returns nil if there is none.
type Storage interface {
	// WithUserLocked runs work in a transaction. Whatever ends the user's tokens comes wholly before or after it.
	WithUserLocked(ctx context.Context, userID uuid.UUID, work func(tx Storage) error) error
	// InTurn runs work in a transaction, after this replica's other work with the same key.
	InTurn(ctx context.Context, key uuid.UUID, work func(tx Storage) error) error

	Find(ctx context.Context, appID uuid.UUID) (*App, error)
	// Hold is like Find, and has a change of the app wait for this transaction.
	Hold(ctx context.Context, appID uuid.UUID) (*App, error)
	Keys(ctx context.Context) ([]Key, error)
	Member(ctx context.Context, userID uuid.UUID) (Member, error)
	Catalog(ctx context.Context, clubIDs, roleIDs []uuid.UUID) (account.Catalog, error)
	// Record writes to the security log.
	Record(ctx context.Context, event security.Event) error

	// Session finds a browser's session by its token.
	Session(ctx context.Context, token string) (*Session, error)
	// SignInsOfBrowser lists the sign-ins at apps that belong to a session's token, even if that session has run out.
	SignInsOfBrowser(ctx context.Context, token string) ([]BrowserSignIn, error)

	AddQuestion(ctx context.Context, question Question) error
	// AnswerQuestion does nothing unless this very question is stored.
	AnswerQuestion(ctx context.Context, question Question) error
	// UseAnswer removes the session's answered questions about a request. It reports whether one was answered within maxAge.
	UseAnswer(ctx context.Context, sessionID uuid.UUID, request string, maxAge time.Duration) (bool, error)

	// Begin stores a sign-in that lasts only as long as its code, and returns that code.
	Begin(ctx context.Context, at *App, from *Session, binding Binding, usedSecondFactor bool) (code string, err error)
	// WithCode and WithRefreshToken lock the sign-in that they find.
	WithCode(ctx context.Context, code string) (*SignIn, error)
	WithRefreshToken(ctx context.Context, token string) (*SignIn, error)
	WithAccessToken(ctx context.Context, token string) (*SignIn, error)
	// Open gives a sign-in its whole lifetime, and Keep stores a grant's tokens.
	Open(ctx context.Context, grant *Grant) error
	Keep(ctx context.Context, grant *Grant) error
	// EndAndTell ends a sign-in, and so stores a logout notice for its app. It is false if the sign-in had ended already.
	EndAndTell(ctx context.Context, signInID uuid.UUID) (hasEnded bool, err error)
	DropNotice(ctx context.Context, signInID uuid.UUID) error
}

// SignIns are the steps of a sign-in at an app. They stand in authorize.go, grant.go and leave.go, in that order.
type SignIns struct {
	Storage Storage
	Policy  Policy
}
