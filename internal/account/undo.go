package account

import (
	"slices"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// Undo decides on taking back an update, but for what has been touched since, or a creation after which nothing has happened.
// The aftermath is nil if there is no such entry. With pastUndos, a later change does not count as far as it has been undone,
// and a restore is taken back like a creation.
func (r Rules) Undo(caller Caller, user *User, aftermath *Aftermath, pastUndos bool) Change {
	if aftermath == nil || !aftermath.isUndoable(pastUndos) {
		return refused(refusal.NotUndoable, "")
	}
	if aftermath.UserVersion != user.Version {
		return Change{Problems: Stale(user)}
	}
	since := aftermath.touchedSince(pastUndos)
	var change Change
	switch {
	case aftermath.Action == Updated:
		change = r.Update(caller, user, aftermath.BeforeMisuse.keepClosed(user, aftermath.patchAround(since)))
	case len(since) > 0 || aftermath.HasOtherActions || user.HasPassword:
		return refused(refusal.NotUndoable, "")
	case aftermath.Action == Restored:
		change = r.deleteAgain(caller, user, aftermath.patchAround(since))
	default:
		change = Delete(caller, user)
	}
	change.UndoneVersion, change.skipsTakenNumber = &aftermath.Version, pastUndos
	return change
}

// deleteAgain takes back a restore, together with the values that a member list has given the user in the same change.
func (r Rules) deleteAgain(caller Caller, user *User, formerValues Patch) Change {
	reverted := r.Update(caller, user, formerValues)
	if reverted.Problems != nil {
		return reverted
	}
	change := Delete(caller, &reverted.After)
	change.Before, change.Fields = user, reverted.Fields
	return change
}

func (a *Aftermath) isUndoable(pastUndos bool) bool {
	return a.Action == Updated || a.Action == Created || a.Action == Restored && pastUndos
}

// patchAround gives the entry's fields their former values, but for what has been touched since.
func (a *Aftermath) patchAround(since touched) Patch {
	patch := Patch{}
	for _, changed := range a.Fields {
		spec := specOf(changed.Field)
		switch {
		case spec == nil: // Such as a second factor, which only its user can bring back.
		case since.hasField(meansSomethingElseAfter[changed.Field]):
		case changed.Field == RoleIDs && (since.hasField(RoleIDs) || len(a.DeletedRoles) > 0):
			edit := editBetween(rolesIn(changed.After), rolesIn(changed.Before))
			mustStay := func(role uuid.UUID) bool { return since[rolePart(role)] || slices.Contains(a.DeletedRoles, role) }
			patch[AddRoleIDs] = slices.DeleteFunc(edit.add, mustStay)
			patch[RemoveRoleIDs] = slices.DeleteFunc(edit.remove, mustStay)
		case !since.hasField(changed.Field):
			patch[changed.Field] = spec.value.fromHistory(changed.Before)
		}
	}
	return patch
}

// The functions below report on an undo. They go by the user afterwards and not by the patch,
// because a move also drops the number and some roles.

// deletedAt is the field that the undo of a creation or a restore reports.
const deletedAt Field = "deletedAt"

// Undone lists the entry's fields that an undo has taken back, wholly or in part.
func (a *Aftermath) Undone(before, after *User) (undone []Field) {
	if a.Action != Updated {
		return []Field{deletedAt}
	}
	for _, now := range Diff(&before.Profile, &after.Profile) {
		i := slices.IndexFunc(a.Fields, func(changed FieldChange) bool { return changed.Field == now.Field })
		if i >= 0 && (isBackAt(after, a.Fields[i]) || revertsARole(before, after, a.Fields[i])) {
			undone = append(undone, now.Field)
		}
	}
	return undone
}

// UndoneEarlier is Undone for a retry that is replayed. It lists the entry's fields that undos of it have changed.
func (a *Aftermath) UndoneEarlier() (undone []Field) {
	if a.Action != Updated {
		return []Field{deletedAt}
	}
	for _, changed := range a.Fields {
		isItsUndo := func(later LaterChange) bool { return later.UndoneVersion == a.Version && later.Field == changed.Field }
		if slices.ContainsFunc(a.Later, isItsUndo) {
			undone = append(undone, changed.Field)
		}
	}
	return undone
}

// Skipped lists the entry's fields that are not back at their former values after an undo.
func (a *Aftermath) Skipped(after *User, pastUndos bool) (skipped []Field) {
	if a.Action != Updated {
		return nil
	}
	hasMoved := a.touchedSince(pastUndos).hasField(ClubID)
	for _, changed := range a.Fields {
		switch {
		case specOf(changed.Field) == nil || isBackAt(after, changed):
		case changed.Field == RoleIDs && !hasMoved && len(rolesNotBack(after, changed)) == 0: // Other roles have changed since.
		default:
			skipped = append(skipped, changed.Field)
		}
	}
	return skipped
}

// StillStands reports whether the user has the value that the entry gave a field, or for the roles a part of it.
// The value from before a misuse never counts, even if the thief was the last to set it.
func (a *Aftermath) StillStands(user *User, field Field) bool {
	if a.BeforeMisuse.isBack(user, field) {
		return false
	}
	return slices.ContainsFunc(a.Fields, func(changed FieldChange) bool {
		if changed.Field == RoleIDs {
			return field == RoleIDs && len(rolesNotBack(user, changed)) > 0
		}
		return changed.Field == field && isBackAt(user, FieldChange{Field: field, Before: changed.After})
	})
}

func isBackAt(user *User, changed FieldChange) bool {
	former := Base{changed.Field: changed.Before}.profileOf(user)
	return agreeOn(changed.Field, &user.Profile, &former)
}

// rolesNotBack lists the roles that the change gave and the user still holds, and those that it took and the user still lacks.
func rolesNotBack(user *User, changed FieldChange) []uuid.UUID {
	former := rolesIn(changed.Before)
	return slices.DeleteFunc(rolesTouchedBy(changed), func(role uuid.UUID) bool { return user.holds(role) == slices.Contains(former, role) })
}

// revertsARole reports whether one of the change's roles is back afterwards, and was not before.
func revertsARole(before, after *User, changed FieldChange) bool {
	return changed.Field == RoleIDs && len(rolesWithout(rolesNotBack(before, changed), rolesNotBack(after, changed))) > 0
}
