package account

import (
	"slices"
	"time"

	"flsusers/internal/refusal"
)

// A caller who sends back a whole record may have read it long ago. What has changed
// since then looks like an edit that undoes it. This file tells the two apart where it can.

// Past is what a user's history says about the values of a change.
type Past struct {
	// Held lists the fields whose new value the user has had before.
	Held []Field
	// HasNewPassword is set if a password was ever set here.
	HasNewPassword bool
}

// MayBeFromOldCopy reports whether the user's Past could change the decision.
func (c *Change) MayBeFromOldCopy(caller Caller) bool {
	isOwn := c.After.ID == caller.ID
	return c.Sets(LastPasswordChangeOn) || isOwn && (c.Problems.Has(refusal.Forbidden) || c.Sets(ForcePasswordChangeNextLogon))
}

// UpdateFromCopy is Update without what only shows the copy's age: a former value of an own
// field that the caller may not edit, and what was known about a password that has been replaced.
func (r Rules) UpdateFromCopy(caller Caller, user *User, patch Patch, past Past) Change {
	isOwn := user.ID == caller.ID
	sent, stored := pointerTo[time.Time](patch[LastPasswordChangeOn]), user.LastPasswordChangeOn
	goesBack := sent != nil && stored != nil && sent.Before(*stored)
	isOlder := goesBack && slices.Contains(past.Held, LastPasswordChangeOn)
	if isOwn {
		isOlder = goesBack || sent == nil && stored != nil
	}
	isOutdated := func(field Field) bool {
		isFormerValue := isOwn && slices.Contains(past.Held, field) && !caller.mayEdit(field, user)
		isAboutPassword := field == LastPasswordChangeOn || field == ForcePasswordChangeNextLogon
		return isFormerValue || isAboutPassword && past.HasNewPassword && isOlder
	}
	return r.Update(caller, user, patch.without(isOutdated))
}
