package account

import (
	"cmp"
	"time"

	"flsusers/internal/refusal"
)

// Each function here decides on a user whom the caller sees.

// Delete frees the name and ends the password and the tokens.
func Delete(caller Caller, user *User) Change {
	if !caller.Manages(user) {
		return refused(refusal.MayNotDelete, "")
	}
	change := unchanged(Deleted, user)
	change.After.DeletedAt = new(time.Now().UTC().Truncate(time.Microsecond))
	change.After.HasPassword = false
	change.After.SignInBlockedUntil = nil
	return change
}

// Restore undoes a deletion, but for the password.
func Restore(caller Caller, user *User) Change {
	switch {
	case !caller.outranks(user):
		return refused(refusal.MayNotRestore, "")
	case user.DeletedAt == nil:
		return refused(refusal.UserNotDeleted, "id")
	case user.ErasedAt != nil:
		return refused(refusal.UserErased, "id")
	}
	change := unchanged(Restored, user)
	change.After.DeletedAt = nil
	return change
}

// Erase removes a deleted user's personal values for good.
func Erase(caller Caller, user *User) Change {
	switch {
	case !caller.outranks(user):
		return refused(refusal.MayNotErase, "")
	case user.DeletedAt == nil:
		return refused(refusal.EraseNeedsDeletion, "id")
	}
	change := unchanged(Erased, user)
	after := &change.After
	after.ErasedAt = cmp.Or(user.ErasedAt, new(time.Now().UTC().Truncate(time.Microsecond)))
	for _, field := range fields {
		if field.privacy == personal {
			field.value.erase(&after.Profile)
		}
	}
	change.Fields = Diff(&user.Profile, &after.Profile)
	// A second erasure only finds something if an older binary made the first, and did not know a field.
	if user.ErasedAt != nil && len(change.Fields) == 0 {
		return unchanged(Updated, user)
	}
	for i := range change.Fields {
		change.Fields[i].Before = nil
	}
	return change
}

// Unblock forgets the wrong passwords that block a user's name.
func Unblock(caller Caller, user *User) Change {
	if !caller.Manages(user) || caller.isScriptOf(user) && user.SignInBlockedUntil != nil {
		return refused(refusal.MayNotUnblock, "")
	}
	if user.SignInBlockedUntil == nil {
		return unchanged(Updated, user)
	}
	change := unchanged(Unblocked, user)
	change.After.SignInBlockedUntil, change.liftsBlock = nil, true
	return change
}

// signInBlockedUntil is a field in the history, though no input. One commit has room for only one entry about a user.
const signInBlockedUntil Field = "signInBlockedUntil"

// AlsoUnblock has an update lift the block on a user who stays active, if the caller may do that.
func AlsoUnblock(caller Caller, update Change) Change {
	if update.After.Status() != StatusBlocked || update.Problems != nil {
		return update
	}
	unblocking := Unblock(caller, update.Before)
	switch {
	case unblocking.Problems != nil:
		return update
	case update.Empty():
		return unblocking
	}
	lifted := FieldChange{Field: signInBlockedUntil, Before: update.Before.SignInBlockedUntil.Format(time.RFC3339Nano)}
	update.Fields = append(update.Fields, lifted)
	update.After.SignInBlockedUntil, update.liftsBlock = nil, true
	return update
}

// SignOutEverywhere ends all of a user's tokens.
func SignOutEverywhere(caller Caller, user *User) Change {
	if !caller.CanUpdate(user) {
		return refused(refusal.MayNotSignOut, "")
	}
	return unchanged(SignedOut, user)
}
