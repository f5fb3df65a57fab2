package account

import (
	"cmp"
	"slices"

	"github.com/google/uuid"
)

// Aftermath is an entry of a user's history, and what has happened since. Undo goes by that, and not by the values:
// a colleague may have set the same value again, for a reason of their own.
type Aftermath struct {
	Version int32
	Action  Action
	Fields  []FieldChange
	// Later holds each field that a later change has touched, in any order.
	Later []LaterChange
	// HasOtherActions is set if a later entry is no update, such as a new password or a restore.
	HasOtherActions bool
	// DeletedRoles are those of the roles before the entry that have been deleted since.
	DeletedRoles []uuid.UUID
	// UserVersion is the last one that Later knows of.
	UserVersion int32
	// BeforeMisuse is nil unless the undo is part of tidying up after a misuse.
	BeforeMisuse *BeforeMisuse
}

// LaterChange is one field of a later entry. Only the roles have their values.
type LaterChange struct {
	FieldChange
	// Version is 0 unless the entry is an undo, or has been undone.
	Version int32 `json:"version"`
	// UndoneVersion is 0 unless the entry is an undo.
	UndoneVersion int32 `json:"undoneVersion"`
}

// TextSize is what counts against an allowance: the entry's values, and the undos, whose number has no limit.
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

// part is the least that an undo can take back: a field, or one role. RoleIDs without a role stands for the order of the roles.
type part struct {
	field Field
	role  uuid.UUID
	// isRole tells a role whose id is all zeros from none.
	isRole bool
}

func rolePart(role uuid.UUID) part {
	return part{field: RoleIDs, role: role, isRole: true}
}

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

// touched is a set of the parts that have changed since an entry.
type touched map[part]bool

func (t touched) hasField(field Field) bool {
	for p := range t {
		if p.field == field {
			return true
		}
	}
	return false
}

// touchedSince finds what later changes have touched. With pastUndos, an undo and the later change that it took back
// cancel out, in each part that both have changed.
//
// It goes from the newest change to the oldest. So an undo that has itself been undone is gone before it can cancel anything.
func (a *Aftermath) touchedSince(pastUndos bool) touched {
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
	parts := touched{}
	for t := range remaining {
		parts[t.part] = true
	}
	return parts
}

func rolesTouchedBy(change FieldChange) []uuid.UUID {
	edit := editBetween(rolesIn(change.Before), rolesIn(change.After))
	return slices.Concat(edit.remove, edit.add)
}

func rolesIn(recorded any) []uuid.UUID {
	return orZero(pointerTo[[]uuid.UUID](fromHistory[[]uuid.UUID](recorded)))
}
