package account

import (
	"slices"

	"flsusers/internal/refusal"

	"github.com/google/uuid"
)

// Action is what a change does to a user.
type Action string

// The actions.
const (
	Created         Action = "CREATED"
	Updated         Action = "UPDATED"
	PasswordChanged Action = "PASSWORD_CHANGED"
	Deleted         Action = "DELETED"
	Unblocked       Action = "UNBLOCKED"
	SignedOut       Action = "SIGNED_OUT"
	Restored        Action = "RESTORED"
	Erased          Action = "ERASED"
)

// Change is a decision about one user: what to store, or why not. EffectsOf says what follows from it.
type Change struct {
	Action Action
	// Before is nil for a new user.
	Before   *User
	After    User
	Fields   []FieldChange
	Problems Problems
	// Mail, if not nil, is queued with the change.
	Mail *Mail
	// NewCode is HandedOver if the change hands over a link, and otherwise empty.
	NewCode Purpose
	// AwaitsPassword means that the code which asked for the change can still choose a password.
	AwaitsPassword bool
	// UndoneVersion is the version that an undo takes back, and nil for any other change.
	UndoneVersion *int32

	inputs inputs
	// cause is the event that Before and After do not show, if there is one. endedToken goes with the end of a token.
	cause      event
	endedToken uuid.UUID
	// endedAppSignIns are those that end together with endedToken.
	endedAppSignIns []uuid.UUID
	isHardened      bool
	liftsBlock      bool
	// skipsTakenNumber has an undo take back the other fields, if someone else now has the former member number.
	skipsTakenNumber bool
}

func refused(reason refusal.Reason, field Field) Change {
	return Change{Problems: Refuse(reason, field)}
}

// unchanged starts a decision about a user who exists.
func unchanged(action Action, user *User) Change {
	return Change{Action: action, Before: user, After: *user, Fields: []FieldChange{}}
}

// Empty reports whether the user and the history stay as they are.
func (c *Change) Empty() bool {
	return c.Action == Updated && len(c.Fields) == 0
}

// Sets reports whether the change gives the field a new value that is not refused already.
func (c *Change) Sets(field Field) bool {
	return slices.ContainsFunc(c.Fields, func(f FieldChange) bool { return f.Field == field }) && !c.Problems.Names(c.inputs.of(field))
}

// diffAgain follows a correction of After. It keeps what the history records beside the profile.
func (c *Change) diffAgain() {
	others := slices.DeleteFunc(slices.Clone(c.Fields), func(changed FieldChange) bool { return changed.Field.InProfile() })
	c.Fields = append(Diff(&c.Before.Profile, &c.After.Profile), others...)
}

// ChangesActivity reports whether the user is disabled or locked by it, or activated.
func (c *Change) ChangesActivity() bool {
	return c.Before != nil && (c.Before.AccountState == Active) != (c.After.AccountState == Active)
}

// TakesName reports whether the user's name must be free afterwards.
func (c *Change) TakesName() bool {
	return c.Sets(UserName) && c.After.DeletedAt == nil || c.Action == Restored
}

// RespellsName reports whether the name stays the same one. Of two users who have always shared it, each may respell it, though not as the other does.
func (c *Change) RespellsName() bool {
	return c.Action == Updated && NameIdentity(c.Before.UserName) == NameIdentity(c.After.UserName)
}

// RemovesSystemAdministrator reports whether the change leaves one active system administrator fewer.
func (c *Change) RemovesSystemAdministrator() bool {
	return c.Before != nil && c.Before.IsActiveSystemAdministrator() && !c.After.IsActiveSystemAdministrator()
}

// LastSystemAdministrator is the refusal of such a change when no other one is left.
func (c *Change) LastSystemAdministrator() Problems {
	var field Field
	switch {
	case c.Sets(AccountState):
		field = c.inputs.of(AccountState)
	case c.Sets(RoleIDs):
		field = c.inputs.roles.inputFor(true)
	}
	return Refuse(refusal.LastSystemAdministrator, field)
}

// Create decides on a new user. What the patch leaves out defaults to an active user of the caller's club.
func (r Rules) Create(caller Caller, id uuid.UUID, patch Patch) Change {
	blank := User{ID: id, Profile: Profile{ClubID: caller.ClubID, RoleIDs: []uuid.UUID{}, AccountState: Active, LanguageID: German}}
	change := Change{Action: Created, After: blank}
	if !caller.Manages(&blank) {
		change.Problems = Refuse(refusal.MayNotCreateUser, "")
		return change
	}
	change.Problems = patch.apply(&change.After.Profile)
	change.Fields = Diff(nil, &change.After.Profile)
	r.check(caller, &blank, &change)
	return change
}

// Update decides on a patch to a user whom the caller sees.
func (r Rules) Update(caller Caller, user *User, patch Patch) Change {
	return r.updateFrom(caller, user, patch, &user.Profile)
}

// updateFrom is Update for a caller who has last seen the user with this profile.
func (r Rules) updateFrom(caller Caller, user *User, patch Patch, seen *Profile) Change {
	patch = patch.heededFrom(caller, user)
	change := Change{Action: Updated, Before: user, After: *user, inputs: patch.inputs(), isHardened: r.Hardened}
	change.Problems = patch.apply(&change.After.Profile)
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	r.check(caller, user, &change)
	change.dropNumberOfFormerClub(patch, seen)
	if change.Sets(NotificationEmail) {
		change.Mail = notice(AddressChangedMail, user)
	}
	if change.Sets(UserName) && NameKey(user.UserName) != NameKey(change.After.UserName) {
		change.After.SignInBlockedUntil = nil // A block belongs to the name.
	}
	return change
}

// Harden has a change count as decided under Rules.Hardened.
func Harden(change *Change) {
	change.isHardened = true
}

// check finds at most one problem with each changed field.
func (r Rules) check(caller Caller, user *User, change *Change) {
	for _, changed := range change.Fields {
		problems := specOf(changed.Field).value.check(r, changed.Field, &change.After.Profile)
		if problems == nil {
			problems = caller.permit(changed.Field, user, &change.After.Profile)
		}
		for _, problem := range problems {
			problem.Field = change.inputs.of(problem.Field)
			change.Problems = append(change.Problems, problem)
		}
	}
}
