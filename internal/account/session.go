package account

import (
	"time"

	"flsusers/internal/refusal"

	"github.com/google/uuid"
)

// SessionKind is how a token came about.
type SessionKind string

// The kinds.
const (
	SignIn   SessionKind = "SIGN_IN"
	APIToken SessionKind = "API_TOKEN"
)

// Session is a token, without its secret.
type Session struct {
	ID          uuid.UUID
	Kind        SessionKind
	Name        *string
	ReadOnly    bool
	MembersOnly bool
	Device      *string
	// AppName is set for a sign-in at an app.
	AppName *string
	// BrowserSessionID is the sign-in from which one at an app was made. That may have ended since.
	BrowserSessionID *uuid.UUID
	CreatedAt        time.Time
	// LastUsedAt may be up to an hour behind. It is nil until the first use.
	LastUsedAt *time.Time
	// ExpiresAt is nil for the demo's token.
	ExpiresAt *time.Time
	// IsCurrent marks the caller's own.
	IsCurrent bool
	// Total counts all of its user's, also those that a list leaves out.
	Total int32
}

// Label is an API token's name, or else empty.
func (s *Session) Label() string {
	return orZero(s.Name)
}

// EndSession decides on the end of one of the user's tokens, for a caller who may end it.
func EndSession(userID uuid.UUID, session *Session) Change {
	change := unchanged(Updated, &User{ID: userID})
	change.endedToken = session.ID
	switch {
	case session.AppName != nil:
		change.cause = endOfAppSignIn
	case session.Kind == SignIn:
		change.cause = endOfSignIn
	case session.ReadOnly:
		change.cause = endOfReadOnlyToken
	default:
		change.cause = endOfAPIToken
	}
	return change
}

// SignOutAtApps decides on the end of a browser's session, and of the sign-ins at apps that follow a sign-out.
func SignOutAtApps(userID, sessionID uuid.UUID, appSignIns []uuid.UUID) Change {
	change := EndWithApps(userID, sessionID, appSignIns)
	change.cause = signOutAtApps
	return change
}

// EndWithApps decides on the end of a browser's session, and of all sign-ins at apps that were made from it.
func EndWithApps(userID, sessionID uuid.UUID, appSignIns []uuid.UUID) Change {
	change := unchanged(Updated, &User{ID: userID})
	change.cause, change.endedToken, change.endedAppSignIns = endWithApps, sessionID, appSignIns
	return change
}

// CheckSignedIn refuses an API token what only its user may do.
func (c Caller) CheckSignedIn() Problems {
	if c.IsScript {
		return Refuse(refusal.NeedsSignIn, "")
	}
	return nil
}

// CheckAPIToken checks a new one.
func CheckAPIToken(caller Caller, name string, expiresAt time.Time) Problems {
	const longestName = 100
	problems := append(caller.CheckSignedIn(), CheckText("name", name, longestName)...)
	if !expiresAt.After(time.Now()) {
		problems = append(problems, Refuse(refusal.NotInTheFuture, "expiresAt")...)
	}
	return problems
}

// MaxAPITokens is how many one user may have.
const MaxAPITokens = 100

// TooManyAPITokens refuses one more.
func TooManyAPITokens() Problems {
	return RefuseAt(refusal.TooManyAPITokens, "", MaxAPITokens)
}

// CheckEndingSessionOf takes a user who is nil if there is no such session. Another person's gets the same answer.
func (c Caller) CheckEndingSessionOf(user *User) Problems {
	if user == nil || !c.SeesSessionsOf(user) {
		return Refuse(refusal.NoSuchSession, "id")
	}
	return c.CheckTokenReaches(user)
}

// RunsInstallation holds for a system administrator who has signed in with a password. What such a one sets up outlasts any token.
func (c Caller) RunsInstallation() bool {
	return c.Reach() == Everyone && !c.IsScript
}
