package account

import (
	"cmp"
	"time"

	"flsusers/internal/refusal"
)

// This file decides on deleting, restoring, erasing, unblocking and signing out a user.
// Each function assumes that the caller is allowed to see the user.

// Delete decides on deleting a user. A deletion frees the user's name, removes the password and revokes the tokens.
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

// Restore decides on undoing a deletion. The user does not get the password back.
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

// Erase decides on permanently removing a deleted user's personal values.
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
	// Erasing a user again changes nothing, unless the first erasure was made by an older binary that did not know some field.
	if user.ErasedAt != nil && len(change.Fields) == 0 {
		return unchanged(Updated, user)
	}
	for i := range change.Fields {
		change.Fields[i].Before = nil
	}
	return change
}

// Unblock decides on lifting the block on a user's name, by resetting its count of wrong passwords.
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

// signInBlockedUntil records in an update's history entry that the update also lifted a block. It is not an input.
// The unblocking cannot have an entry of its own, because one commit can write only one entry per user.
const signInBlockedUntil Field = "signInBlockedUntil"

// AlsoUnblock extends an update so that it also lifts the block on the user's name. It returns the update unchanged
// unless the user is active afterwards, and the caller may unblock the user.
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

// SignOutEverywhere decides on revoking all of a user's tokens.
func SignOutEverywhere(caller Caller, user *User) Change {
	if !caller.CanUpdate(user) {
		return refused(refusal.MayNotSignOut, "")
	}
	return unchanged(SignedOut, user)
}
