package account

import (
	"slices"
	"strings"

	"flsusers/internal/refusal"
)

// Problem is one reason for refusing a request, which the caller can fix.
type Problem struct {
	Code   refusal.Code
	Reason refusal.Reason
	// Field is empty when the request as a whole is refused.
	Field Field
	// Limit is the number in the message, such as a maximum that was exceeded, or nil if the reason has none.
	Limit   *int32
	Message string
}

// Problems is every reason why one request is refused.
type Problems []Problem

// Refuse makes a list of one problem.
func Refuse(reason refusal.Reason, field Field) Problems {
	return problemOf(reason, field, nil)
}

// RefuseAt is Refuse for a reason whose message includes a number, such as a limit.
func RefuseAt(reason refusal.Reason, field Field, limit int32) Problems {
	return problemOf(reason, field, &limit)
}

func problemOf(reason refusal.Reason, field Field, limit *int32) Problems {
	return Problems{{reason.Code(), reason, field, limit, reason.Message(string(field), limit)}}
}

func (ps Problems) Error() string {
	messages := make([]string, len(ps))
	for i, p := range ps {
		messages[i] = p.Message
	}
	return strings.Join(messages, " ")
}

// Names reports whether one of the problems is about the field.
func (ps Problems) Names(field Field) bool {
	return slices.ContainsFunc(ps, func(p Problem) bool { return p.Field == field })
}

// Has reports whether one of the problems has this code.
func (ps Problems) Has(code refusal.Code) bool {
	return slices.ContainsFunc(ps, func(p Problem) bool { return p.Code == code })
}

// AreOfTheToken reports whether one of the problems is due to a restriction of the caller's API token, not to the caller's roles.
func (ps Problems) AreOfTheToken() bool {
	return slices.ContainsFunc(ps, func(p Problem) bool { return p.Reason == refusal.MembersOnlyToken || p.Reason == refusal.NeedsSignIn })
}

// NoSuchUser returns the refusal for a user who does not exist. A user whom the caller may not see gets the same refusal.
func NoSuchUser() Problems {
	return Refuse(refusal.NoSuchUser, "id")
}

// Stale refuses a write whose expectedVersion is not the user's current version.
func Stale(user *User) Problems {
	return RefuseAt(refusal.VersionChanged, "expectedVersion", user.Version)
}

// UnknownBase refuses a merge from a version that the user never had, or that is too far back.
func UnknownBase(user *User) Problems {
	return RefuseAt(refusal.VersionChanged, "baseVersion", user.Version)
}

// NoSuchClub refuses a club that does not exist, or is deleted.
func NoSuchClub() Problems {
	return Refuse(refusal.UnknownClub, ClubID)
}

// NoSuchClub returns the refusal for a change whose club does not exist, or is deleted.
// An undo gets a different message, since its caller has not named a club.
func (c *Change) NoSuchClub() Problems {
	if c.UndoneVersion != nil {
		return Refuse(refusal.FormerClubDeleted, ClubID)
	}
	return NoSuchClub()
}

// NoSuchRole refuses a role that does not exist, is deleted, or belongs to another club.
func (c *Change) NoSuchRole() Problems {
	return Refuse(refusal.UnknownRole, c.inputs.of(RoleIDs))
}

// NameTaken refuses a change that would give its user a name that another user has.
func (c *Change) NameTaken() Problems {
	if c.Action == Restored {
		return Refuse(refusal.FormerNameTaken, "id")
	}
	return Refuse(refusal.NameTaken, UserName)
}

// Blocked refuses a password without checking it, because too many wrong passwords have blocked the user name.
func Blocked() Problems {
	return Refuse(refusal.NameBlocked, "")
}
