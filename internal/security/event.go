package security

import (
	"cmp"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/texts"
)

const (
	// Retention is how long an event is kept.
	Retention = 400 * 24 * time.Hour
	// BackupPatience is how long after the last backup the next one counts as overdue.
	BackupPatience = 3 * 24 * time.Hour
)

// Event is something to record. The log itself adds the time, the device, the request, and the actor's name.
type Event struct {
	Kind Kind
	// ActorID is who did it. If it is nil, that is the caller of the transaction, who is nobody for the operator.
	ActorID *uuid.UUID
	// UserID is whom it is about. The event then belongs to that user's club, and otherwise to ClubID. Both may be nil.
	UserID, ClubID *uuid.UUID
	// SubjectID and SubjectName are those of an app, a webhook, a role, a club or an API token.
	SubjectID   *uuid.UUID
	SubjectName *string
	Cause       *Cause
	// Fields are the subject's values before and after. They hold no secret.
	Fields []account.FieldChange `bun:"type:jsonb"`
}

// About returns an event that is about a user.
func (k Kind) About(userID uuid.UUID) Event {
	return Event{Kind: k, UserID: &userID}
}

// By returns an event of a user's own doing, such as a sign-in.
func (k Kind) By(userID uuid.UUID) Event {
	return Event{Kind: k, ActorID: &userID, UserID: &userID}
}

// On returns an event that is about no user, such as a change to an app.
func (k Kind) On(subjectID uuid.UUID, name string, fields ...account.FieldChange) Event {
	return Event{Kind: k, Fields: fields}.With(subjectID, name)
}

// About returns the failure or refusal of a user's sign-in.
func (c Cause) About(userID uuid.UUID) Event {
	return Event{Kind: causes[c].kind, UserID: &userID, Cause: &c}
}

// With adds the subject.
func (e Event) With(subjectID uuid.UUID, name string) Event {
	e.SubjectID, e.SubjectName = &subjectID, &name
	return e
}

// OnClub returns an event about a club, which its administrators see.
func (k Kind) OnClub(club account.Club) Event {
	return Event{Kind: k, ClubID: &club.ID}.With(club.ID, club.Name)
}

// OnRole returns an event about a role. That of a club's own role is seen by the club's administrators.
func (k Kind) OnRole(role account.Role) Event {
	event := k.On(role.ID, role.Name)
	if role.Club != nil {
		event.ClubID = &role.Club.ID
	}
	return event
}

// RenamedFrom adds the subject's former name.
func (e Event) RenamedFrom(name string) Event {
	e.Fields = []account.FieldChange{{Field: "name", Before: name, After: *e.SubjectName}}
	return e
}

// EndOf returns the event for a session that someone has ended.
func EndOf(userID uuid.UUID, session *account.Session) Event {
	if session.Kind == account.APIToken {
		return APITokenRevoked.About(userID).With(session.ID, session.Label())
	}
	return SignInEnded.About(userID)
}

// EventsOf returns what the log records of some changes to users, beside their history.
func EventsOf(changes []*account.Change) (events []Event) {
	for _, change := range changes {
		if change.NewCode == account.HandedOver {
			events = append(events, LinkHandedOver.About(change.After.ID))
		}
	}
	return events
}

// Entry is an event as the log has stored it.
type Entry struct {
	Event
	ID int64
	// At, Device and RequestID are those of the last time, if Count is more than 1.
	At    time.Time
	Count int32
	// ActorUserName is the one of that moment, and UserFriendlyName is the present one.
	ActorUserName, UserFriendlyName *string
	Device, RequestID               *string
}

// TextSize is what counts against an allowance.
func (e *Entry) TextSize() (bytes int) {
	for _, change := range e.Fields {
		bytes += sizeOf(change.Before) + sizeOf(change.After)
	}
	return bytes
}

func sizeOf(value any) (bytes int) {
	switch value := value.(type) {
	case string:
		return len(value)
	case []any:
		for _, item := range value {
			bytes += sizeOf(item)
		}
	}
	return bytes
}

// Describe says what has happened, and for a refusal also why.
func (e Event) Describe(language *texts.Language) string {
	name := language.T(account.ErasedText)
	if e.SubjectName != nil {
		name = *e.SubjectName
	}
	what := e.Kind.describe(language, name)
	if e.Cause == nil {
		return what
	}
	return what + ". " + language.T(causes[*e.Cause].text)
}

func (k Kind) describe(language *texts.Language, subjectName string) string {
	text := cmp.Or(definitions[k].text, string(k))
	return strings.Replace(language.T(text), "%s", subjectName, 1)
}
