package account

import (
	"maps"
	"reflect"

	"flsusers/internal/refusal"
)

// Patch is what a caller asks to change in a Profile. A field that is left out is kept.
// An entry has the type of its field, or is a pointer to that. Nil stands for null.
type Patch map[Field]any

// without returns a copy that leaves out the fields for which the function is true.
func (p Patch) without(isUnwanted func(Field) bool) Patch {
	kept := maps.Clone(p)
	maps.DeleteFunc(kept, func(field Field, _ any) bool { return isUnwanted(field) })
	return kept
}

// withoutIgnoredFields drops the ignoredFromOwner fields if the caller edits their own record without an administrator's rights.
func (p Patch) withoutIgnoredFields(caller Caller, user *User) Patch {
	if user.ID == caller.ID && !caller.Manages(user) {
		return p.without(Field.isIgnoredFromOwner)
	}
	return p
}

// apply writes the patch into the profile. It returns the problems that validating the profile afterwards could not find:
// inputs that contradict each other, and a null for a field that has no empty value.
func (p Patch) apply(profile *Profile) Problems {
	problems := p.contradictions()
	if roles := p.roleEdit(); problems == nil && roles.isSent() {
		profile.RoleIDs = roles.apply(profile.RoleIDs)
	}
	if p.sendsState() && !problems.Names(StateInput) {
		problems = append(problems, p.applyState(profile)...)
	}
	for _, field := range fields {
		if sent, isSent := p[field.name]; isSent && !field.value.set(profile, sent) {
			problems = append(problems, required(field.name)...)
		}
	}
	return problems
}

// contradictions finds the inputs that cannot be sent together.
func (p Patch) contradictions() Problems {
	_, hasWholeList := p[RoleIDs]
	problems := p.roleEdit().check(hasWholeList)
	if _, hasNumber := p[AccountState]; hasNumber && p.sendsState() {
		problems = append(problems, Refuse(refusal.StateSentTwice, StateInput)...)
	}
	return problems
}

// inputs records which inputs a patch uses for the two fields that can be set in more than one way: the roles and the state.
// A problem can then name the input that the caller has sent.
type inputs struct {
	roles      roleEdit
	sendsState bool
}

func (p Patch) inputs() inputs {
	return inputs{roles: p.roleEdit(), sendsState: p.sendsState()}
}

// of names the input that gives the field its value.
func (in inputs) of(field Field) Field {
	switch {
	case field == RoleIDs:
		return in.roles.inputFor(false)
	case field == AccountState && in.sendsState:
		return StateInput
	}
	return field
}

// matchesProfile reports whether the profile already has the value that the patch sends for this input.
func (p Patch) matchesProfile(profile *Profile, input Field) bool {
	sent, isSent := p[input]
	switch input {
	case StateInput:
		return orZero(pointerTo[Status](sent)) == profile.State()
	case AddRoleIDs, RemoveRoleIDs: // These are operations, not values, so they count as edits whatever the profile holds.
		return p.roleEdit().isEmpty()
	}
	spec, changed := specOf(input), *profile
	return isSent && spec.value.set(&changed, sent) && agreeOn(input, profile, &changed)
}

// agreeOn reports whether two profiles have the same value in a field. The order of roles does not count.
func agreeOn(field Field, a, b *Profile) bool {
	if field == RoleIDs {
		return len(a.RoleIDs) == len(b.RoleIDs) && editBetween(a.RoleIDs, b.RoleIDs).isEmpty()
	}
	get := specOf(field).value.get
	return reflect.DeepEqual(get(a), get(b))
}

// FieldChange is one field before and after a change. Its JSON form is stored in the history.
type FieldChange struct {
	Field  Field `json:"field"`
	Before any   `json:"before"`
	After  any   `json:"after"`
}

// Name is the field's name as plain text.
func (c FieldChange) Name() string {
	return string(c.Field)
}

// Diff lists the fields that differ. A nil before stands for a user that did not exist.
func Diff(before, after *Profile) []FieldChange {
	changes := []FieldChange{}
	for _, field := range fields {
		change := FieldChange{Field: field.name, After: field.value.get(after)}
		if before != nil {
			change.Before = field.value.get(before)
		}
		if !reflect.DeepEqual(change.Before, change.After) {
			changes = append(changes, change)
		}
	}
	return changes
}
