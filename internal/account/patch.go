package account

import (
	"maps"
	"reflect"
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

// apply changes the profile. It returns the problems that validation could not find in it later:
// inputs that contradict each other, and nulls that have no empty value.
func (p Patch) apply(profile *Profile) Problems {
	_, hasWholeList := p[RoleIDs]
	roles := p.roleEdit()
	problems := roles.check(hasWholeList)
	if problems == nil && roles.isSent() {
		profile.RoleIDs = roles.apply(profile.RoleIDs)
	}
	for _, field := range fields {
		if sent, isSent := p[field.name]; isSent && !field.value.set(profile, sent) {
			problems = append(problems, required(field.name)...)
		}
	}
	return problems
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
