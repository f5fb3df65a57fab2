package app

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/security"
)

// Session is a user's sign-in here, from which those at apps begin.
type Session struct {
	ID, UserID uuid.UUID
	// Now is the database's, like AuthTime.
	AuthTime, Now time.Time
}

// Session returns the session that a browser has here, or nil if it has none.
func (s *SignIns) Session(ctx context.Context, token string) (*Session, error) {
	return s.Storage.Session(ctx, token)
}

// Authorize begins a sign-in for the session's user, and returns its code. If the user must do something first, the error says what.
func (s *SignIns) Authorize(ctx context.Context, token string, userID, appID uuid.UUID, binding Binding) (code string, err error) {
	var refused *security.Event
	err = s.Storage.WithUserLocked(ctx, userID, func(tx Storage) error {
		at, err := tx.Hold(ctx, appID)
		if at == nil {
			return cmp.Or(err, ErrNotAdmitted)
		}
		session, err := tx.Session(ctx, token)
		if session == nil {
			return cmp.Or(err, ErrNeedsSignIn)
		}
		member, err := tx.Member(ctx, session.UserID)
		if err != nil {
			return err
		}
		if err := s.Policy.checkMember(at, member); err != nil {
			refused = at.refusalOf(member, err)
			return err
		}
		if at.needsConfirmation(binding) {
			isConfirmed, err := tx.UseAnswer(ctx, session.ID, binding.Request, answerLifetime)
			if !isConfirmed {
				return cmp.Or(err, ErrNeedsConfirmation)
			}
		}
		if code, err = tx.Begin(ctx, at, session, binding, member.HasSecondFactor); err != nil {
			return err
		}
		return tx.Record(ctx, security.AppSignedIn.By(member.ID).With(at.ID, at.Name))
	})
	if refused != nil { // The transaction was rolled back.
		err = cmp.Or(s.Storage.Record(ctx, *refused), err)
	}
	return code, err
}

// refusalOf returns the event for an error of checkMember. It is nil for a step on the way, such as choosing a new password.
func (a *App) refusalOf(member Member, err error) *security.Event {
	var cause security.Cause
	switch {
	case errors.Is(err, ErrNeedsProvedAddress):
		cause = security.NotProved
	case !errors.Is(err, ErrNotAdmitted):
		return nil
	case a.admitsClub(member.ClubID):
		cause = security.LacksRole
	default:
		cause = security.OtherClub
	}
	return new(cause.About(member.ID).With(a.ID, a.Name))
}

// needsConfirmation always holds for a private-use scheme, since any app on a phone can claim one.
func (a *App) needsConfirmation(binding Binding) bool {
	return a.ConfirmsAccount || HasPrivateUseScheme(binding.RedirectURI)
}

// answerLifetime leaves time for a step that comes between the password and the app, such as choosing a new password.
const answerLifetime = 10 * time.Minute

// Question asks the user of a session whether to go on with one request. The answer lets that request through once.
type Question struct {
	ID, SessionID uuid.UUID
	Request       string
	IsAnswered    bool
}

// Ask stores a question about a request, and returns its id for the page that shows it.
func (s *SignIns) Ask(ctx context.Context, token string, binding Binding) (uuid.UUID, error) {
	id := uuid.New()
	return id, s.withQuestion(ctx, token, Question{ID: id, Request: binding.Request}, Storage.AddQuestion)
}

// Confirm records the user's yes. It counts for nothing if the question was another session's, or about another request.
func (s *SignIns) Confirm(ctx context.Context, token string, binding Binding, questionID uuid.UUID) error {
	return s.withQuestion(ctx, token, Question{ID: questionID, Request: binding.Request}, Storage.AnswerQuestion)
}

// NotePassword records that the session has just begun with a password that was typed for this request. That stands for an answer.
func (s *SignIns) NotePassword(ctx context.Context, token string, at *App, binding Binding) error {
	if !at.needsConfirmation(binding) {
		return nil
	}
	return s.withQuestion(ctx, token, Question{ID: uuid.New(), Request: binding.Request, IsAnswered: true}, Storage.AddQuestion)
}

// withQuestion gives the question to the token's session, and stores it. Without a session it does nothing, and Authorize asks for one.
func (s *SignIns) withQuestion(ctx context.Context, token string, q Question, store func(Storage, context.Context, Question) error) error {
	session, err := s.Storage.Session(ctx, token)
	if session == nil {
		return err
	}
	q.SessionID = session.ID
	return store(s.Storage, ctx, q)
}

// Needs are the club and the role that an app's users must have. Each is nil if the app needs none.
type Needs struct {
	Club *account.Club
	Role *account.Role
}

// Needs reads them, for a user who is not admitted.
func (s *SignIns) Needs(ctx context.Context, at *App) (Needs, error) {
	catalog, err := s.Storage.Catalog(ctx, []uuid.UUID{at.ClubID.UUID}, []uuid.UUID{at.RoleID.UUID})
	return Needs{catalog.Clubs[at.ClubID.UUID], catalog.Roles[at.RoleID.UUID]}, err
}
