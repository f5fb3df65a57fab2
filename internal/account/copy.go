package account

import (
	"slices"
	"time"

	"flsusers/internal/refusal"
)

// A caller who sends back a whole record may have read it long ago. What has changed
// since then looks like an edit that undoes it. A caller who names the copy's version gets an exact answer: see merge.go.
// The legacy routes have no version, so this file tells the two apart where it can. Both leave out of the patch what is no edit.
//
// Two things show when a copy was taken. The FLS web client reads the caller's own record at sign-in.
// Any record has the time of the last password change, so an outdated time shows that the copy is older than the next change.

// Past is what a user's recent history says about the values of a change.
type Past struct {
	// Held lists the fields whose new value the user has had before.
	Held []Field
	// HasNewPassword is set if a password was ever set here.
	HasNewPassword bool
	// Steps are oldest first. There are none if the caller has named the present version, which shows that the copy is fresh.
	Steps []Step
}

// Step is one earlier change to one field. It holds no values, which may be long.
type Step struct {
	Field   Field
	Version int32
	// FromSent and ToSent say whether the value before, or after, is the one that the caller now asks for.
	// For a LastPasswordChangeOn that the caller does not change, they compare with null.
	FromSent, ToSent bool
	// IsOwnSave marks the caller's change through the legacy routes. The caller's copy has those, and lacks all others.
	IsOwnSave bool
	// IsByUser marks a change by the user whose field it is, also through a link.
	IsByUser bool
	// IsSinceSignIn is about the caller's sign-in. It is never set for a script.
	IsSinceSignIn bool
	IsNewPassword bool
}

// MayBeFromOldCopy reports whether the user's Past could change the decision. It spares an ordinary save the look at the history.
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

// UpdateFromCopy is Update without the values that only show the copy's age.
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

// aboutPassword are the fields that a new password changes.
var aboutPassword = []Field{LastPasswordChangeOn, ForcePasswordChangeNextLogon}

// outdatedInOwnRecord lists what was replaced since the sign-in, former values that the caller
// may not edit, and what was known about a former password.
func (p Past) outdatedInOwnRecord(caller Caller, user *User, sentDate *time.Time) []Field {
	outdated := replacedIn(p.stepsWhere(func(step Step) bool { return step.IsSinceSignIn }))
	for _, field := range p.Held {
		if !caller.mayEdit(field, user) {
			outdated = append(outdated, field)
		}
	}
	storedDate := user.LastPasswordChangeOn
	if p.HasNewPassword && storedDate != nil && (sentDate == nil || sentDate.Before(*storedDate)) {
		outdated = append(outdated, aboutPassword...)
	}
	return outdated
}

// outdatedInOthersRecord lists a confirmation that the copy has missed, and what was replaced with or after a password that it has missed.
func (p Past) outdatedInOthersRecord(asSent *Change, sentDate *time.Time) (outdated []Field) {
	storedDate := asSent.Before.LastPasswordChangeOn
	taken := p.whenTaken(sentDate, storedDate)
	missesConfirmation := p.missesConfirmation(asSent, taken)
	if missesConfirmation {
		outdated = append(outdated, EmailConfirmed)
	}
	// A missing date alone shows nothing, since some programs never send one. With a missed confirmation it
	// is still only a hint, so it protects what the user has done, and never keeps a role that someone else has given.
	if taken.missesPassword() && (sentDate != nil || missesConfirmation) {
		missed := p.stepsWhere(func(step Step) bool { return step.Version >= taken.before && (sentDate != nil || step.IsByUser) })
		outdated = append(outdated, replacedIn(missed)...)
	}
	goesBack := sentDate != nil && storedDate != nil && sentDate.Before(*storedDate)
	if p.HasNewPassword && goesBack && slices.Contains(p.Held, LastPasswordChangeOn) {
		outdated = append(outdated, aboutPassword...)
	}
	return outdated
}

// period is when a copy can have been taken: at the version since or later, and earlier than the version before, unless that is 0.
type period struct {
	since, before int32
}

func (p period) missesPassword() bool {
	return p.before != 0
}

// whenTaken dates a copy by its LastPasswordChangeOn. A date that no new password has replaced counts as the present one.
func (p Past) whenTaken(sentDate, storedDate *time.Time) period {
	isPresent := orZero(sentDate).Equal(orZero(storedDate))
	var present, former period
	for _, step := range p.stepsOf(LastPasswordChangeOn) {
		if step.FromSent && step.IsNewPassword {
			former = period{since: present.since, before: step.Version}
		}
		present.since = step.Version
	}
	if former.missesPassword() && !isPresent {
		return former
	}
	return present
}

// missesConfirmation reports whether the change takes a confirmation back only because the copy is older than that confirmation.
func (p Past) missesConfirmation(asSent *Change, taken period) bool {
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
	// The user has just confirmed, and has set no password that would date the copy. A save that is about
	// something else must not lock the user out, and neither must the same save when it comes a second time.
	isLaterSave := func(step Step) bool { return step.IsOwnSave && step.Version > confirmation.Version }
	return len(asSent.Fields) > 1 || slices.ContainsFunc(p.Steps, isLaterSave)
}

// replacedIn takes the steps since a copy was taken. It lists the fields whose sent value
// the copy had, from the start or from an own save, before another change replaced it.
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
