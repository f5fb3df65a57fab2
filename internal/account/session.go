package account

import (
	"time"

	"flsusers/internal/refusal"

	"github.com/google/uuid"
)

// SessionKind says whether a token comes from a sign-in, or was created as an API token.
type SessionKind string

// The kinds.
const (
	SignIn   SessionKind = "SIGN_IN"
	APIToken SessionKind = "API_TOKEN"
)

// Session describes a token, without its secret.
type Session struct {
	ID          uuid.UUID
	Kind        SessionKind
	Name        *string
	ReadOnly    bool
	MembersOnly bool
	Device      *string
	// AppName is set for a sign-in at an app.
	AppName *string
	// BrowserSessionID is the browser session from which a sign-in at an app was made. That session may have ended since.
	BrowserSessionID *uuid.UUID
	CreatedAt        time.Time
	// LastUsedAt may be up to an hour behind. It is nil until the first use.
	LastUsedAt *time.Time
	// ExpiresAt is nil for the demo's token.
	ExpiresAt *time.Time
	// IsCurrent marks the session with which the caller makes this request.
	IsCurrent bool
	// Total counts all of the user's sessions, including those that a list leaves out.
	Total int32
}

// Label returns an API token's name, or "" for a session without a name.
func (s *Session) Label() string {
	return orZero(s.Name)
}

// EndSession returns the change that revokes one of the user's tokens. The caller's right to do so must have been checked already.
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

// SignOutAtApps returns the change that revokes a browser's session, and the sign-ins at apps that end when the user signs out.
func SignOutAtApps(userID, sessionID uuid.UUID, appSignIns []uuid.UUID) Change {
	change := EndWithApps(userID, sessionID, appSignIns)
	change.cause = signOutAtApps
	return change
}

// EndWithApps returns the change that revokes a browser's session, and all sign-ins at apps that were made from that session.
func EndWithApps(userID, sessionID uuid.UUID, appSignIns []uuid.UUID) Change {
	change := unchanged(Updated, &User{ID: userID})
	change.cause, change.endedToken, change.endedAppSignIns = endWithApps, sessionID, appSignIns
	return change
}

// CheckSignedIn refuses a script. It guards what only a user who has signed in may do.
func (c Caller) CheckSignedIn() Problems {
	if c.IsScript {
		return Refuse(refusal.NeedsSignIn, "")
	}
	return nil
}

// CheckAPIToken checks the name and expiry of a new API token, and that the caller may create one.
func CheckAPIToken(caller Caller, name string, expiresAt time.Time) Problems {
	const longestName = 100
	problems := append(caller.CheckSignedIn(), CheckText("name", name, longestName)...)
	if !expiresAt.After(time.Now()) {
		problems = append(problems, Refuse(refusal.NotInTheFuture, "expiresAt")...)
	}
	return problems
}

// MaxAPITokens is how many API tokens one user may have.
const MaxAPITokens = 100

// TooManyAPITokens refuses a new API token for a user who already has MaxAPITokens.
func TooManyAPITokens() Problems {
	return RefuseAt(refusal.TooManyAPITokens, "", MaxAPITokens)
}

// CheckEndingSessionOf checks the caller's right to revoke a session of this user. user is nil if the session does not exist.
// A session that the caller may not see gets the same refusal as a missing one.
func (c Caller) CheckEndingSessionOf(user *User) Problems {
	if user == nil || !c.SeesSessionsOf(user) {
		return Refuse(refusal.NoSuchSession, "id")
	}
	return c.CheckTokenReaches(user)
}

// RunsInstallation reports whether the caller is a system administrator who has signed in with a password. Managing things such as
// apps and webhooks needs that, and not just an API token, because they remain after the token is revoked.
func (c Caller) RunsInstallation() bool {
	return c.Reach() == Everyone && !c.IsScript
}
