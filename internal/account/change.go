package account

import (
	"slices"
	"time"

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
)

// Change is a decision about one user: what to store, or why not.
type Change struct {
	Action Action
	// Before is nil for a new user.
	Before   *User
	After    User
	Fields   []FieldChange
	Problems Problems
}

// Empty reports whether there is nothing to store.
func (c *Change) Empty() bool {
	return c.Action == Updated && len(c.Fields) == 0
}

// Sets reports whether the change gives the field a new value that is not refused already.
func (c *Change) Sets(field Field) bool {
	return slices.ContainsFunc(c.Fields, func(f FieldChange) bool { return f.Field == field }) && !c.Problems.Names(field)
}

// RemovesSystemAdministrator reports whether the change leaves one active system administrator fewer.
func (c *Change) RemovesSystemAdministrator() bool {
	return c.Before != nil && c.Before.isActiveSystemAdministrator() && !c.After.isActiveSystemAdministrator()
}

// LastSystemAdministrator is the refusal of such a change when no other one is left.
func (c *Change) LastSystemAdministrator() Problems {
	var field Field
	switch {
	case c.Sets(AccountState):
		field = AccountState
	case c.Sets(RoleIDs):
		field = RoleIDs
	}
	return Refuse(Forbidden, field, "The last active system administrator cannot be demoted, disabled or deleted.")
}

// Create decides on a new user. What the patch leaves out defaults to an active user of the caller's club.
func (r Rules) Create(caller Caller, id uuid.UUID, patch Patch) Change {
	blank := User{ID: id, Profile: Profile{ClubID: caller.ClubID, AccountState: Active, LanguageID: defaultLanguage}}
	change := Change{Action: Created, After: blank}
	if !caller.Manages(&blank) {
		change.Problems = Refuse(Forbidden, "", "Only an administrator may create a user.")
		return change
	}
	change.After.Profile, change.Problems = patch.apply(&blank.Profile)
	change.Fields = Diff(nil, &change.After.Profile)
	r.check(caller, &blank, &change)
	return change
}

// Update decides on a patch to a user whom the caller sees.
func (r Rules) Update(caller Caller, user *User, patch Patch) Change {
	if user.ID == caller.ID && !caller.Manages(user) {
		// The FLS web client sends these back from a copy that it took at sign-in.
		patch.EmailConfirmed.Sent = false
		patch.LastPasswordChangeOn.Sent = false
		patch.ForcePasswordChangeNextLogon.Sent = false
	}
	change := Change{Action: Updated, Before: user, After: *user}
	change.After.Profile, change.Problems = patch.apply(&user.Profile)
	change.Fields = Diff(&user.Profile, &change.After.Profile)
	r.check(caller, user, &change)
	return change
}

// check finds at most one problem with each changed field.
func (r Rules) check(caller Caller, user *User, change *Change) {
	for _, changed := range change.Fields {
		problems := r.validate(changed.Field, &change.After.Profile)
		if problems == nil {
			problems = caller.permit(changed.Field, user, &change.After.Profile)
		}
		change.Problems = append(change.Problems, problems...)
	}
}

// Delete decides on the deletion of a user whom the caller sees.
func Delete(caller Caller, user *User) Change {
	if !caller.Manages(user) {
		return Change{Problems: Refuse(Forbidden, "", "You may not delete this user.")}
	}
	change := Change{Action: Deleted, Before: user, After: *user, Fields: []FieldChange{}}
	change.After.DeletedAt = new(time.Now())
	return change
}
