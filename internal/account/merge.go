package account

import (
	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

// This file does a three-way merge. A form sends back all of its fields, with the version from which it was filled: its base.
// Merging finds the fields that the caller has edited, and passes only those to Update, so merging itself grants no right.
// copy.go does the same for a caller who names no version.

// Base holds the values that a user had at an earlier version, as the history records them. It holds only the fields that have
// changed since that version, so it is empty for the current version.
type Base map[Field]any

// profileOf returns the user's profile as it was at the base.
func (b Base) profileOf(user *User) Profile {
	profile := user.Profile
	for field, recorded := range b {
		if spec := specOf(field); spec != nil { // The history also records things outside the Profile, such as a block.
			spec.value.set(&profile, spec.value.fromHistory(recorded))
		}
	}
	return profile
}

// Merge is Update for a patch that was filled in from the base. It keeps what others have changed since,
// and refuses each field in which the caller's edit would overwrite someone else's change.
func (r Rules) Merge(caller Caller, user *User, patch Patch, base Base) Change {
	if problems := patch.contradictions(); problems != nil { // Check first: dropping unedited inputs could hide a contradiction.
		return Change{Problems: problems}
	}
	m := merge{base: base.profileOf(user), stored: user.Profile, sent: patch.withoutIgnoredFields(caller, user)}
	edits := m.edits()
	change := r.updateFrom(caller, user, edits, &m.base)
	for _, field := range fields {
		input := change.inputs.of(field.name)
		_, isEdited := edits[input]
		if isEdited && m.conflicts(field.name) && !change.Problems.Names(input) {
			change.Problems = append(change.Problems, Refuse(refusal.FieldChanged, input)...)
		}
	}
	return change
}

// merge holds the three sides of a merge: the profile at the base, the stored profile, and the caller's patch.
type merge struct {
	base, stored Profile
	sent         Patch
}

// edits returns the inputs that differ from the base.
func (m *merge) edits() Patch {
	edits := m.sent.without(func(input Field) bool { return m.sent.matchesProfile(&m.base, input) })
	if roles, isEdited := edits[RoleIDs]; isEdited {
		edits[RoleIDs] = m.mergeRoles(orZero(pointerTo[[]uuid.UUID](roles)))
	}
	return edits
}

// mergeRoles finds the roles that the caller has added and removed compared with the base, and applies that to the stored roles.
func (m *merge) mergeRoles(sent []uuid.UUID) []uuid.UUID {
	if agreeOn(RoleIDs, &m.base, &m.stored) {
		return sent // Nobody else has changed the roles, so keep the caller's order.
	}
	return editBetween(m.base.RoleIDs, sent).apply(m.stored.RoleIDs)
}

// conflicts reports whether an edit of the field clashes with a change since the base.
func (m *merge) conflicts(field Field) bool {
	if dependency, hasOne := dependsOn[field]; hasOne && m.hasUnseenValue(dependency) {
		return true
	}
	return field != RoleIDs && m.hasUnseenValue(field)
}

// hasUnseenValue reports whether the field's stored value differs both from its value at the base and from the value that was sent.
func (m *merge) hasUnseenValue(field Field) bool {
	input := m.sent.inputs().of(field)
	return !agreeOn(field, &m.base, &m.stored) && !m.sent.matchesProfile(&m.stored, input)
}

// ConflictError is a refusal because of another writer's change.
type ConflictError struct {
	Problems
	// Current is the user as read when the conflict was found.
	// Reading the user again could show a change that Problems does not name.
	Current *User
}

func (e *ConflictError) Unwrap() error {
	return e.Problems
}
