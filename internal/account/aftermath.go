package account

import (
	"cmp"
	"slices"

	"github.com/google/uuid"
)

// Aftermath is an entry of a user's history, together with what has happened to the user since. Undo looks at the later changes
// rather than at the current values, because a colleague may have set the same value again, for a reason of their own.
type Aftermath struct {
	Version int32
	Action  Action
	Fields  []FieldChange
	// Later holds the field changes of all later entries, in any order.
	Later []LaterChange
	// HasOtherActions is set if any later entry is something other than an update, such as a new password or a restore.
	HasOtherActions bool
	// DeletedRoles are the roles that the user held before the entry, and that have been deleted since.
	DeletedRoles []uuid.UUID
	// UserVersion is the user's version when the aftermath was read. Later is complete up to this version.
	UserVersion int32
	// BeforeMisuse is the user's state before a misuse began. It is nil unless the undo is part of cleaning up after a misuse.
	BeforeMisuse *BeforeMisuse
}

// LaterChange is the change to one field in a later history entry. Before and After are filled in only for the roles.
type LaterChange struct {
	FieldChange
	// Version is the later entry's version if that entry is an undo or has been undone, and otherwise 0.
	Version int32 `json:"version"`
	// UndoneVersion is the version that the later entry has undone, or 0 if the entry is not an undo.
	UndoneVersion int32 `json:"undoneVersion"`
}

// TextSize estimates the aftermath's size in bytes, which counts against the limit on what a request may read.
// It adds up the entry's values and the later undos, of which there can be any number.
func (a *Aftermath) TextSize() int {
	const sizeOfOneUndo = 100
	size := (&HistoryEntry{Fields: a.Fields}).TextSize()
	for _, later := range a.Later {
		if later.UndoneVersion != 0 {
			size += sizeOfOneUndo
		}
	}
	return size
}

// part is the smallest unit that an undo can revert: one field, or one role.
// The field RoleIDs without a role stands for the order of the roles.
type part struct {
	field Field
	role  uuid.UUID
	// isRole distinguishes a role whose id is all zeros from no role at all.
	isRole bool
}

func rolePart(role uuid.UUID) part {
	return part{field: RoleIDs, role: role, isRole: true}
}

// partsOf splits a field change into parts: one for each role that was added or removed, or else one for the whole field.
func partsOf(change FieldChange) (parts []part) {
	if change.Field == RoleIDs {
		for _, role := range rolesTouchedBy(change) {
			parts = append(parts, rolePart(role))
		}
	}
	if parts == nil {
		return []part{{field: change.Field}}
	}
	return parts
}

// touchedParts is the set of parts that have changed since a history entry.
type touchedParts map[part]bool

func (t touchedParts) hasField(field Field) bool {
	for p := range t {
		if p.field == field {
			return true
		}
	}
	return false
}

// touchedSince returns the parts that later changes have touched. With pastUndos, an undo and the later change that it reverted
// cancel each other out, in each part that both have changed.
//
// It goes from the newest change to the oldest, so an undo that has itself been undone is removed before it can cancel anything.
func (a *Aftermath) touchedSince(pastUndos bool) touchedParts {
	type touch struct {
		version int32
		part    part
	}
	remaining := map[touch]bool{}
	for _, later := range a.Later {
		for _, p := range partsOf(later.FieldChange) {
			remaining[touch{later.Version, p}] = true
		}
	}
	newestFirst := slices.SortedFunc(slices.Values(a.Later), func(x, y LaterChange) int { return cmp.Compare(y.Version, x.Version) })
	for _, later := range newestFirst {
		if !pastUndos || later.UndoneVersion == 0 {
			continue
		}
		for _, p := range partsOf(later.FieldChange) {
			undo, undone := touch{later.Version, p}, touch{later.UndoneVersion, p}
			if remaining[undo] && remaining[undone] {
				delete(remaining, undo)
				delete(remaining, undone)
			}
		}
	}
	parts := touchedParts{}
	for t := range remaining {
		parts[t.part] = true
	}
	return parts
}

// rolesTouchedBy lists the roles that a change of RoleIDs has removed or added.
func rolesTouchedBy(change FieldChange) []uuid.UUID {
	edit := editBetween(rolesIn(change.Before), rolesIn(change.After))
	return slices.Concat(edit.remove, edit.add)
}

// rolesIn decodes a list of role ids as the history records it.
func rolesIn(recorded any) []uuid.UUID {
	return orZero(pointerTo[[]uuid.UUID](fromHistory[[]uuid.UUID](recorded)))
}
