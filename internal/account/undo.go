package account

import (
	"slices"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// Undo decides on reverting one entry of a user's history. An update is reverted except for the parts that have changed since.
// A creation is reverted by deleting the user, and only if nothing has happened to the user since.
// aftermath is nil if there is no such entry.
//
// With pastUndos, later changes are ignored as far as they have been undone, and a restore can be reverted like a creation.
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
		change = r.Update(caller, user, aftermath.BeforeMisuse.withoutRegainedAccess(user, aftermath.revertPatch(since)))
	case len(since) > 0 || aftermath.HasOtherActions || user.HasPassword:
		return refused(refusal.NotUndoable, "")
	case aftermath.Action == Restored:
		change = r.deleteAgain(caller, user, aftermath.revertPatch(since))
	default:
		change = Delete(caller, user)
	}
	change.UndoneVersion, change.skipsTakenNumber = &aftermath.Version, pastUndos
	return change
}

// deleteAgain reverts a restore by deleting the user. It also reverts the values that a member list set in the same change.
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

// revertPatch returns a patch that gives the entry's fields their former values. It skips the parts that have changed since,
// the fields that depend on a field that has changed since, and deleted roles.
func (a *Aftermath) revertPatch(since touchedParts) Patch {
	patch := Patch{}
	for _, changed := range a.Fields {
		spec := specOf(changed.Field)
		switch {
		case spec == nil: // Not a field of Profile. A second factor, for example, can be set up again only by its user.
		case since.hasField(dependsOn[changed.Field]):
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

// The functions below report what an undo has done. They look at the resulting user rather than at the patch,
// because a move to another club also drops the member number and some roles.

// deletedAt is the field that the undo of a creation or a restore reports.
const deletedAt Field = "deletedAt"

// Undone lists the entry's fields that an undo has reverted, wholly or in part. before and after are the user around that undo.
func (a *Aftermath) Undone(before, after *User) (undone []Field) {
	if a.Action != Updated {
		return []Field{deletedAt}
	}
	for _, now := range Diff(&before.Profile, &after.Profile) {
		i := slices.IndexFunc(a.Fields, func(changed FieldChange) bool { return changed.Field == now.Field })
		if i >= 0 && (hasFormerValue(after, a.Fields[i]) || revertsARole(before, after, a.Fields[i])) {
			undone = append(undone, now.Field)
		}
	}
	return undone
}

// UndoneEarlier replaces Undone when a retried request is replayed, and the undo has happened earlier.
// It lists the entry's fields that any undo of the entry has changed.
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
		case specOf(changed.Field) == nil || hasFormerValue(after, changed):
		case changed.Field == RoleIDs && !hasMoved && len(rolesNotBack(after, changed)) == 0: // Only other roles differ.
		default:
			skipped = append(skipped, changed.Field)
		}
	}
	return skipped
}

// StillStands reports whether the user still has the value that the entry gave a field. For the roles, it is enough that
// one addition or removal still holds. It is false if the field has its value from before a misuse, even if the thief set it last.
func (a *Aftermath) StillStands(user *User, field Field) bool {
	if a.BeforeMisuse.hasValueAgain(user, field) {
		return false
	}
	return slices.ContainsFunc(a.Fields, func(changed FieldChange) bool {
		if changed.Field == RoleIDs {
			return field == RoleIDs && len(rolesNotBack(user, changed)) > 0
		}
		return changed.Field == field && hasFormerValue(user, FieldChange{Field: field, Before: changed.After})
	})
}

// hasFormerValue reports whether the user's field has the value that it had before the change.
func hasFormerValue(user *User, changed FieldChange) bool {
	former := Base{changed.Field: changed.Before}.profileOf(user)
	return agreeOn(changed.Field, &user.Profile, &former)
}

// rolesNotBack lists the roles that the change gave and the user still holds, and those that it took and the user still lacks.
func rolesNotBack(user *User, changed FieldChange) []uuid.UUID {
	former := rolesIn(changed.Before)
	return slices.DeleteFunc(rolesTouchedBy(changed), func(role uuid.UUID) bool { return user.holds(role) == slices.Contains(former, role) })
}

// revertsARole reports whether the undo that led from before to after has reverted at least one of the change's roles.
func revertsARole(before, after *User, changed FieldChange) bool {
	return changed.Field == RoleIDs && len(rolesWithout(rolesNotBack(before, changed), rolesNotBack(after, changed))) > 0
}
