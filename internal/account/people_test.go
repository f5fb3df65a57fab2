package account

import (
	"fmt"
	"strings"
	"time"

	"github.com/google/uuid"
)

// The people of these tests. All but the stranger are in one club.
var (
	ourClub, otherClub = uuid.New(), uuid.New()

	systemAdmin     = person(ourClub, SystemAdministrator)
	clubAdmin       = person(ourClub, ClubAdministrator)
	secondClubAdmin = person(ourClub, ClubAdministrator)
	member          = person(ourClub)
	secondMember    = person(ourClub, flightOperator)
	scheduledJobs   = person(ourClub, WorkflowExecutor)
	stranger        = person(otherClub)
)

func person(club uuid.UUID, roles ...uuid.UUID) *User {
	return &User{ID: uuid.New(), Version: 1, HasPassword: true, Profile: Profile{
		ClubID: club, UserName: "name", FriendlyName: "Name", NotificationEmail: "name@example.org", Remarks: new("two\nlines"),
		RoleIDs: WithoutRepeats(roles), AccountState: Active, EmailConfirmed: true, LanguageID: German,
	}}
}

// like is a copy of the user with some changes.
func like(user *User, changes ...func(*User)) *User {
	changed := *user
	for _, change := range changes {
		change(&changed)
	}
	return &changed
}

func deleted(u *User)         { u.DeletedAt = new(time.Now()) }
func erased(u *User)          { u.DeletedAt, u.ErasedAt = new(time.Now()), new(time.Now()) }
func disabled(u *User)        { u.AccountState = 10 }
func blocked(u *User)         { u.SignInBlockedUntil = new(time.Now()) }
func withoutPassword(u *User) { u.HasPassword = false }
func unconfirmed(u *User)     { u.EmailConfirmed = false }

// outcome is a decision's problems, such as "FORBIDDEN remarks", or else the fields that it changes, such as "sets remarks".
func outcome(change Change) string {
	var parts []string
	for _, problem := range change.Problems {
		parts = append(parts, strings.TrimSpace(fmt.Sprint(problem.Code, " ", problem.Field)))
	}
	if parts != nil {
		return strings.Join(parts, ", ")
	}
	for _, changed := range change.Fields {
		parts = append(parts, changed.Name())
	}
	if parts == nil {
		return "ok"
	}
	return "sets " + strings.Join(parts, ", ")
}
