package account

import (
	"slices"
	"time"

	"flsusers/internal/refusal"
)

// A caller who sends back a whole record may have read that copy long ago. Whatever has changed since then looks like
// an edit that reverts the change. If the caller names the copy's version, merge.go finds the real edits exactly.
// The legacy routes carry no such version, so this file tells edits from outdated values where it can.
// Both files leave out of the patch whatever is not an edit.
//
// Two clues show when a copy was read. First, the FLS web client reads the caller's own record at sign-in. Second, every record
// has the time of the last password change, so an outdated time shows that the copy is older than the next password change.

// Past is what a user's recent history says about the values that a caller has sent.
type Past struct {
	// Held lists the fields whose new value the user has had before.
	Held []Field
	// HasNewPassword is set if a password was ever set here.
	HasNewPassword bool
	// Steps are the earlier changes, oldest first. There are none if the caller has named the user's current version,
	// which shows that the copy is up to date.
	Steps []Step
}

// Step is one earlier change to one field. It leaves out the values, since they may be long.
type Step struct {
	Field   Field
	Version int32
	// FromSent and ToSent say whether the value before the step, or after it, equals the value that the caller is sending.
	// If the caller does not change LastPasswordChangeOn, its values are compared with null instead.
	FromSent, ToSent bool
	// IsOwnSave marks a change that the caller made through the legacy routes. The caller's copy includes such changes,
	// and misses all others.
	IsOwnSave bool
	// IsByUser marks a change that the user made to their own account, either directly or through a link.
	IsByUser bool
	// IsSinceSignIn marks a change that was made after the caller signed in. It is never set if the caller is a script.
	IsSinceSignIn bool
	IsNewPassword bool
}

// MayBeFromOldCopy reports whether the change may come from an outdated copy, so that the user's Past could alter the decision.
// It lets an ordinary save skip reading the history.
func (c *Change) MayBeFromOldCopy(caller Caller) bool {
	switch {
	case len(c.Fields) == 0:
		return false
	case c.Sets(LastPasswordChangeOn), c.takesConfirmationBack():
		return true
	}
	isOwn := c.After.ID == caller.ID
	return isOwn && (c.Problems.Has(refusal.Forbidden) || c.Sets(ForcePasswordChangeNextLogon))
}

func (c *Change) takesConfirmationBack() bool {
	return c.Sets(EmailConfirmed) && !c.After.EmailConfirmed
}

// UpdateFromCopy is like Update, but first drops the values that differ from the stored user only because the caller's copy is old.
func (r Rules) UpdateFromCopy(caller Caller, user *User, patch Patch, past Past) Change {
	sentDate := pointerTo[time.Time](patch[LastPasswordChangeOn])
	var outdated []Field
	if user.ID == caller.ID {
		outdated = past.outdatedInOwnRecord(caller, user, sentDate)
	} else {
		asSent := r.Update(caller, user, patch)
		outdated = past.outdatedInOthersRecord(&asSent, sentDate)
	}
	isOutdated := func(field Field) bool { return slices.Contains(outdated, field) }
	return r.Update(caller, user, patch.without(isOutdated))
}

// passwordFields are the fields that a new password changes.
var passwordFields = []Field{LastPasswordChangeOn, ForcePasswordChangeNextLogon}

// outdatedInOwnRecord lists the fields to ignore when callers save their own record: fields whose sent value was replaced since the
// sign-in, fields that the caller may not edit and sends a former value for, and the passwordFields if
// the copy predates the password.
func (p Past) outdatedInOwnRecord(caller Caller, user *User, sentDate *time.Time) []Field {
	outdated := replacedIn(p.stepsWhere(func(step Step) bool { return step.IsSinceSignIn }))
	for _, field := range p.Held {
		if !caller.mayEdit(field, user) {
			outdated = append(outdated, field)
		}
	}
	storedDate := user.LastPasswordChangeOn
	if p.HasNewPassword && storedDate != nil && (sentDate == nil || sentDate.Before(*storedDate)) {
		outdated = append(outdated, passwordFields...)
	}
	return outdated
}

// outdatedInOthersRecord lists the fields to ignore when a caller saves another user's record: EmailConfirmed if the copy has
// missed the confirmation, and, if the copy has missed a new password, the fields that were replaced with or after that
// password.
func (p Past) outdatedInOthersRecord(asSent *Change, sentDate *time.Time) (outdated []Field) {
	storedDate := asSent.Before.LastPasswordChangeOn
	taken := p.copyVersionRange(sentDate, storedDate)
	missesConfirmation := p.missesConfirmation(asSent, taken)
	if missesConfirmation {
		outdated = append(outdated, EmailConfirmed)
	}
	// A missing date alone shows nothing, since some programs never send one. Together with a missed confirmation it is still only
	// a hint. So we then protect only the user's own changes, and never keep a role that someone else has given.
	if taken.missesPassword() && (sentDate != nil || missesConfirmation) {
		missed := p.stepsWhere(func(step Step) bool { return step.Version >= taken.before && (sentDate != nil || step.IsByUser) })
		outdated = append(outdated, replacedIn(missed)...)
	}
	goesBack := sentDate != nil && storedDate != nil && sentDate.Before(*storedDate)
	if p.HasNewPassword && goesBack && slices.Contains(p.Held, LastPasswordChangeOn) {
		outdated = append(outdated, passwordFields...)
	}
	return outdated
}

// versionRange holds the versions at which a copy may have been read: since is the first, and before is one past the last.
// If before is 0, the range has no upper end.
type versionRange struct {
	since, before int32
}

// missesPassword reports whether a new password was set after the copy was read. Only a new password gives the range an upper end.
func (p versionRange) missesPassword() bool {
	return p.before != 0
}

// copyVersionRange works out when a copy was read, from the LastPasswordChangeOn that it holds.
// A date that was never replaced by a new password is treated like the stored date.
func (p Past) copyVersionRange(sentDate, storedDate *time.Time) versionRange {
	isPresent := orZero(sentDate).Equal(orZero(storedDate))
	var present, former versionRange
	for _, step := range p.stepsOf(LastPasswordChangeOn) {
		if step.FromSent && step.IsNewPassword {
			former = versionRange{since: present.since, before: step.Version}
		}
		present.since = step.Version
	}
	if former.missesPassword() && !isPresent {
		return former
	}
	return present
}

// missesConfirmation reports whether the change takes a confirmation back only because the copy is older than that confirmation.
func (p Past) missesConfirmation(asSent *Change, taken versionRange) bool {
	steps := p.stepsOf(EmailConfirmed)
	if !asSent.takesConfirmationBack() || len(steps) == 0 {
		return false
	}
	confirmation := steps[len(steps)-1]
	switch {
	case confirmation.IsOwnSave, confirmation.Version <= taken.since:
		return false
	case taken.missesPassword():
		return true
	case !confirmation.IsByUser, !confirmation.IsSinceSignIn, asSent.Sets(NotificationEmail):
		return false
	}
	// The user has just confirmed the address, and has set no password by which we could date the copy. A save that edits
	// another field must not lock the user out, and neither must a repeat of that save.
	isLaterSave := func(step Step) bool { return step.IsOwnSave && step.Version > confirmation.Version }
	return len(asSent.Fields) > 1 || slices.ContainsFunc(p.Steps, isLaterSave)
}

// replacedIn lists the fields whose sent value is outdated, given the steps since the copy was read. A value is outdated if the
// copy had it, either from the start or from one of the caller's own saves, and another change has replaced it since.
func replacedIn(steps []Step) (replaced []Field) {
	for _, field := range fields {
		isInCopy, isReplaced, isFirst := false, false, true
		for _, step := range steps {
			if step.Field != field.name {
				continue
			}
			if isFirst && step.FromSent || step.IsOwnSave && step.ToSent {
				isInCopy = true
			}
			switch {
			case step.ToSent:
				isReplaced = false
			case !step.IsOwnSave:
				isReplaced = isInCopy
			}
			isFirst = false
		}
		if isReplaced {
			replaced = append(replaced, field.name)
		}
	}
	return replaced
}

func (p Past) stepsOf(field Field) []Step {
	return p.stepsWhere(func(step Step) bool { return step.Field == field })
}

func (p Past) stepsWhere(isWanted func(Step) bool) []Step {
	return slices.DeleteFunc(slices.Clone(p.Steps), func(step Step) bool { return !isWanted(step) })
}
