package account

import (
	"slices"

	"flsusers/internal/refusal"

	"github.com/google/uuid"
)

// The inputs of a roleEdit.
const (
	AddRoleIDs    Field = "addRoleIds"
	RemoveRoleIDs Field = "removeRoleIds"
)

// roleEdit adds and removes single roles and leaves the others alone, so that two writers cannot overwrite each other's changes.
// A list that was not sent is nil.
type roleEdit struct {
	add, remove []uuid.UUID
}

func (p Patch) roleEdit() roleEdit {
	add, _ := p[AddRoleIDs].([]uuid.UUID)
	remove, _ := p[RemoveRoleIDs].([]uuid.UUID)
	return roleEdit{add, remove}
}

// editBetween returns the edit that turns one set of roles into another.
func editBetween(before, after []uuid.UUID) roleEdit {
	return roleEdit{add: rolesWithout(after, before), remove: rolesWithout(before, after)}
}

func rolesWithout(roles, unwanted []uuid.UUID) []uuid.UUID {
	return slices.DeleteFunc(slices.Clone(roles), func(role uuid.UUID) bool { return slices.Contains(unwanted, role) })
}

func (e roleEdit) isEmpty() bool {
	return len(e.add) == 0 && len(e.remove) == 0
}

func (e roleEdit) isSent() bool {
	return e.add != nil || e.remove != nil
}

func (e roleEdit) check(wholeListIsSent bool) Problems {
	switch {
	case wholeListIsSent && e.isSent():
		return Refuse(refusal.RolesSentTwice, RoleIDs)
	case len(e.add) > maxRoles:
		return tooManyRoles(AddRoleIDs)
	case len(e.remove) > maxRoles:
		return tooManyRoles(RemoveRoleIDs)
	case slices.ContainsFunc(e.add, e.removes):
		return Refuse(refusal.RoleAddedAndRemoved, RemoveRoleIDs)
	}
	return nil
}

func (e roleEdit) removes(role uuid.UUID) bool {
	return slices.Contains(e.remove, role)
}

// apply returns the held roles without the removed ones, followed by the added ones.
func (e roleEdit) apply(held []uuid.UUID) []uuid.UUID {
	return WithoutRepeats(rolesWithout(slices.Concat(held, e.add), e.remove))
}

// inputFor returns the input that a problem with the user's roles should name: roleIds, addRoleIds or removeRoleIds.
func (e roleEdit) inputFor(isAboutRemoval bool) Field {
	switch {
	case !e.isSent():
		return RoleIDs
	case isAboutRemoval || len(e.add) == 0:
		return RemoveRoleIDs
	}
	return AddRoleIDs
}
