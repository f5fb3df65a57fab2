package account

import (
	"fmt"
	"slices"
	"strings"
)

// Code is the kind of a Problem.
type Code string

// The kinds of problem. Each transport maps them once.
const (
	Required  Code = "REQUIRED"
	TooLong   Code = "TOO_LONG"
	Invalid   Code = "INVALID"
	Taken     Code = "TAKEN"
	NotFound  Code = "NOT_FOUND"
	Forbidden Code = "FORBIDDEN"
	Conflict  Code = "CONFLICT"
	// NotConfigured means that the operator has not set up what the request needs.
	NotConfigured Code = "NOT_CONFIGURED"
	// SecondFactorRequired means that the password was right, and a code is missing.
	SecondFactorRequired Code = "SECOND_FACTOR_REQUIRED"
	// Failed and Skipped are for a request of several changes, of which one met a fault.
	Failed  Code = "FAILED"
	Skipped Code = "SKIPPED"
)

// Problem is a refusal that the caller can mend.
type Problem struct {
	Code Code
	// Field is empty when the request as a whole is refused.
	Field   Field
	Message string
}

// Problems is every reason why one request is refused.
type Problems []Problem

// Refuse makes a list of one problem.
func Refuse(code Code, field Field, format string, args ...any) Problems {
	return Problems{{code, field, fmt.Sprintf(format, args...)}}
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
func (ps Problems) Has(code Code) bool {
	return slices.ContainsFunc(ps, func(p Problem) bool { return p.Code == code })
}

// NoSuchUser is the answer for a missing user and for one out of sight alike.
func NoSuchUser() Problems {
	return Refuse(NotFound, "id", "There is no user with this id.")
}

// Stale refuses a writer who expected another version.
func Stale(user *User) Problems {
	return Refuse(Conflict, "expectedVersion", "Someone else has changed the user, who is now at version %d.", user.Version)
}

// NoSuchClub refuses a club that does not exist.
func NoSuchClub() Problems {
	return Refuse(NotFound, ClubID, "The %s field names a club that does not exist.", ClubID)
}

// NoSuchRole refuses a role that does not exist.
func (c *Change) NoSuchRole() Problems {
	input := c.inputOf(RoleIDs)
	return Refuse(NotFound, input, "The %s field names a role that does not exist.", input)
}

// NameTaken refuses a change that would give its user a name that another one has.
func (c *Change) NameTaken() Problems {
	if c.Action == Restored {
		return Refuse(Taken, "id", "Another user now has this user's name. Rename that one first.")
	}
	return Refuse(Taken, UserName, "Another user already has this %s.", UserName)
}

// Blocked refuses a password unseen, after too many wrong ones.
func Blocked() Problems {
	return Refuse(Forbidden, "", "There were five wrong passwords for this user name, so it is blocked for ten minutes.")
}
