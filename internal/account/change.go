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

// Change is a decision about one user: either what to store, or the Problems for which the request is refused.
// EffectsOf says what else must be stored with it.
type Change struct {
	Action Action
	// Before is nil for a new user.
	Before   *User
	After    User
	Fields   []FieldChange
	Problems Problems
	// Mail, if not nil, is queued with the change.
	Mail *Mail
	// NewCode is the purpose of the link that the change creates: HandedOver, or empty if there is no such link.
	NewCode Purpose
	// AwaitsPassword means that the change was made with a link's code, and that the same code can still set a password.
	AwaitsPassword bool
	// UndoneVersion is the version that an undo reverts. It is nil for any other change.
	UndoneVersion *int32

	inputs inputs
	// cause names an event that comparing Before and After cannot detect, such as a sign-out. It may be empty. If that event revokes
	// one token, endedToken is the token's id.
	cause      event
	endedToken uuid.UUID
	// endedAppSignIns are the sign-ins at apps that are revoked together with endedToken.
	endedAppSignIns []uuid.UUID
	isHardened      bool
	liftsBlock      bool
	// skipsTakenNumber lets an undo revert the other fields, instead of being refused, if another user has taken the former
	// member number.
	skipsTakenNumber bool
}

func refused(reason refusal.Reason, field Field) Change {
	return Change{Problems: Refuse(reason, field)}
}

// unchanged starts a decision about a user who exists.
func unchanged(action Action, user *User) Change {
	return Change{Action: action, Before: user, After: *user, Fields: []FieldChange{}}
}

// Empty reports whether the change leaves the user and the history as they are. It may still have effects, such as a mail.
func (c *Change) Empty() bool {
	return c.Action == Updated && len(c.Fields) == 0
}

// Sets reports whether the change gives the field a new value, and no problem has been found with that value so far.
func (c *Change) Sets(field Field) bool {
	return slices.ContainsFunc(c.Fields, func(f FieldChange) bool { return f.Field == field }) && !c.Problems.Names(c.inputs.of(field))
}

// recomputeFields brings Fields in line with a corrected After. It keeps the items that are not about a field of Profile,
// such as a lifted block.
func (c *Change) recomputeFields() {
	others := slices.DeleteFunc(slices.Clone(c.Fields), func(changed FieldChange) bool { return changed.Field.InProfile() })
	c.Fields = append(Diff(&c.Before.Profile, &c.After.Profile), others...)
}

// ChangesActivity reports whether the change disables or locks an active user, or activates an inactive one.
func (c *Change) ChangesActivity() bool {
	return c.Before != nil && (c.Before.AccountState == Active) != (c.After.AccountState == Active)
}

// TakesName reports whether the change claims a user name, through a new name or a restore. No other user may then have that name.
func (c *Change) TakesName() bool {
	return c.Sets(UserName) && c.After.DeletedAt == nil || c.Action == Restored
}

// RespellsName reports whether an update keeps the user's NameIdentity, and so changes at most the name's spelling. Two old users
// may have the same NameIdentity. Either may change the spelling, as long as their NameKeys stay different.
func (c *Change) RespellsName() bool {
	return c.Action == Updated && NameIdentity(c.Before.UserName) == NameIdentity(c.After.UserName)
}

// RemovesSystemAdministrator reports whether the change leaves one active system administrator fewer.
func (c *Change) RemovesSystemAdministrator() bool {
	return c.Before != nil && c.Before.IsActiveSystemAdministrator() && !c.After.IsActiveSystemAdministrator()
}

// LastSystemAdministrator returns the refusal for a change that would remove the last active system administrator.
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

// updateFrom is like Update. The parameter seen is the user's profile as the caller last saw it.
func (r Rules) updateFrom(caller Caller, user *User, patch Patch, seen *Profile) Change {
	patch = patch.withoutIgnoredFields(caller, user)
	change := Change{Action: Updated, Before: user, After: *user, inputs: patch.inputs(), isHardened: r.Hardened}
	change.Problems = patch.apply(&change.After.Profile)
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	r.check(caller, user, &change)
	change.dropNumberOfFormerClub(patch, seen)
	if change.Sets(NotificationEmail) {
		change.Mail = noticeMail(AddressChangedMail, user)
	}
	if change.Sets(UserName) && NameKey(user.UserName) != NameKey(change.After.UserName) {
		change.After.SignInBlockedUntil = nil // Wrong passwords block a name, not a user, so the block stays with the old name.
	}
	return change
}

// Harden marks a change as if it had been decided under Rules.Hardened, so that disabling, locking or activating revokes tokens.
func Harden(change *Change) {
	change.isHardened = true
}

// check validates each changed field, and then checks the caller's right to change it. It adds at most one problem per field.
func (r Rules) check(caller Caller, user *User, change *Change) {
	for _, changed := range change.Fields {
		problems := specOf(changed.Field).value.check(r, changed.Field, &change.After.Profile)
		if problems == nil {
			problems = caller.checkFieldRight(changed.Field, user, &change.After.Profile)
		}
		for _, problem := range problems {
			problem.Field = change.inputs.of(problem.Field)
			change.Problems = append(change.Problems, problem)
		}
	}
}
