package account

import (
	"slices"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// Aftermath is an entry of a user's history, and what has happened since. Undo goes by that, and not by the values:
// a colleague may have set the same value again, for a reason of their own.
type Aftermath struct {
	Action Action
	Fields []FieldChange
	// Later holds each field that a later change has touched. Only the roles have their values.
	Later []FieldChange
	// DeletedRoles are those of the roles before the entry that have been deleted since.
	DeletedRoles []uuid.UUID
	// UserVersion is the last one that Later knows of.
	UserVersion int32
}

func (a *Aftermath) touches(field Field) bool {
	if field == RoleIDs && len(a.DeletedRoles) > 0 {
		return true
	}
	return slices.ContainsFunc(a.Later, func(later FieldChange) bool { return later.Field == field })
}

// touchedRoles lists the roles that were given, taken or deleted since.
func (a *Aftermath) touchedRoles() []uuid.UUID {
	touched := slices.Clone(a.DeletedRoles)
	for _, change := range a.Later {
		if change.Field == RoleIDs {
			touched = append(touched, rolesTouchedBy(change)...)
		}
	}
	return touched
}

// Undo decides on taking back an update, but for the fields that it skips, or a creation after which nothing has happened.
// The aftermath is nil if there is no such entry.
func (r Rules) Undo(caller Caller, user *User, aftermath *Aftermath) (change Change, skipped []Field) {
	switch {
	case aftermath != nil && aftermath.Action == Created && user.Version == 1 && !user.HasPassword:
		return Delete(caller, user), nil
	case aftermath == nil || aftermath.Action != Updated:
		return refused(refusal.NotUndoable, ""), nil
	case aftermath.UserVersion != user.Version:
		return Change{Problems: Stale(user)}, nil
	}
	patch := Patch{}
	for _, changed := range aftermath.Fields {
		spec := specOf(changed.Field)
		meansTheSame := !aftermath.touches(meansSomethingElseAfter[changed.Field])
		switch {
		case spec == nil: // Such as a second factor, which only its user can bring back.
		case meansTheSame && !aftermath.touches(changed.Field):
			patch[changed.Field] = spec.value.fromHistory(changed.Before)
		case meansTheSame && changed.Field == RoleIDs:
			if !undoSomeRoles(patch, user, changed, aftermath.touchedRoles()) {
				skipped = append(skipped, RoleIDs)
			}
		case !isBackAt(user, changed):
			skipped = append(skipped, changed.Field)
		}
	}
	return r.Update(caller, user, patch), skipped
}

func isBackAt(user *User, changed FieldChange) bool {
	former := Base{changed.Field: changed.Before}.profileOf(user)
	return agreeOn(changed.Field, &user.Profile, &former)
}

// undoSomeRoles takes back each role that has not been touched since. It reports whether all are then as before.
func undoSomeRoles(patch Patch, user *User, changed FieldChange, touched []uuid.UUID) (isWhole bool) {
	var given, taken []uuid.UUID
	former := rolesIn(changed.Before)
	isWhole = true
	for _, role := range rolesTouchedBy(changed) {
		wasHeld := slices.Contains(former, role)
		switch {
		case slices.Contains(touched, role):
			isWhole = isWhole && user.holds(role) == wasHeld
		case wasHeld:
			given = append(given, role)
		default:
			taken = append(taken, role)
		}
	}
	patch[AddRoleIDs], patch[RemoveRoleIDs] = given, taken
	return isWhole
}

func rolesTouchedBy(change FieldChange) []uuid.UUID {
	edit := editBetween(rolesIn(change.Before), rolesIn(change.After))
	return slices.Concat(edit.remove, edit.add)
}

func rolesIn(recorded any) []uuid.UUID {
	return orZero(pointerTo[[]uuid.UUID](fromHistory[[]uuid.UUID](recorded)))
}
