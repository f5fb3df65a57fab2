package account

import (
	"slices"
	"strings"

	"flsusers/internal/refusal"
)

// Problem is a refusal that the caller can mend.
type Problem struct {
	Code   refusal.Code
	Reason refusal.Reason
	// Field is empty when the request as a whole is refused.
	Field Field
	// Limit is the number that was passed or missed, or nil.
	Limit   *int32
	Message string
}

// Problems is every reason why one request is refused.
type Problems []Problem

// Refuse makes a list of one problem.
func Refuse(reason refusal.Reason, field Field) Problems {
	return problemOf(reason, field, nil)
}

// RefuseAt is Refuse for a reason that has a number.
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

// Has reports whether one of the problems is of the kind.
func (ps Problems) Has(code refusal.Code) bool {
	return slices.ContainsFunc(ps, func(p Problem) bool { return p.Code == code })
}

// AreOfTheToken reports whether one of the problems is a limit of the caller's API token.
func (ps Problems) AreOfTheToken() bool {
	return slices.ContainsFunc(ps, func(p Problem) bool { return p.Reason == refusal.MembersOnlyToken || p.Reason == refusal.NeedsSignIn })
}

// NoSuchUser is the answer for a missing user and for one out of sight alike.
func NoSuchUser() Problems {
	return Refuse(refusal.NoSuchUser, "id")
}

// Stale refuses a writer who expected another version.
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

// NoSuchClub is that refusal for a change. The caller of an undo has named no club, and needs other words.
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

// NameTaken refuses a change that would give its user a name that another one has.
func (c *Change) NameTaken() Problems {
	if c.Action == Restored {
		return Refuse(refusal.FormerNameTaken, "id")
	}
	return Refuse(refusal.NameTaken, UserName)
}

// Blocked refuses a password unseen, after too many wrong ones.
func Blocked() Problems {
	return Refuse(refusal.NameBlocked, "")
}
