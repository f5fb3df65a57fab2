package account

import (
	"slices"

	"github.com/google/uuid"
)

// The inputs of a RoleEdit.
const (
	AddRoleIDs    Field = "addRoleIds"
	RemoveRoleIDs Field = "removeRoleIds"
)

// RoleEdit changes single roles and leaves the others alone, so that two writers cannot lose each other's.
// A list that was not sent is nil.
type RoleEdit struct {
	Add, Remove []uuid.UUID
}

func (e RoleEdit) isSent() bool {
	return e.Add != nil || e.Remove != nil
}

func (e RoleEdit) check(wholeListIsSent bool) Problems {
	switch {
	case wholeListIsSent && e.isSent():
		return Refuse(Invalid, RoleIDs, "Send either %s, or %s and %s.", RoleIDs, AddRoleIDs, RemoveRoleIDs)
	case len(e.Add) > maxRoles:
		return tooManyRoles(AddRoleIDs)
	case len(e.Remove) > maxRoles:
		return tooManyRoles(RemoveRoleIDs)
	case slices.ContainsFunc(e.Add, e.removes):
		return Refuse(Invalid, RemoveRoleIDs, "A role cannot be in both %s and %s.", AddRoleIDs, RemoveRoleIDs)
	}
	return nil
}

func (e RoleEdit) removes(role uuid.UUID) bool {
	return slices.Contains(e.Remove, role)
}

// apply puts the added roles after those that are held.
func (e RoleEdit) apply(held []uuid.UUID) []uuid.UUID {
	return slices.DeleteFunc(slices.Concat(held, e.Add), e.removes)
}

// inputFor names the input to which a problem with the user's roles is due.
func (e RoleEdit) inputFor(isAboutRemoval bool) Field {
	switch {
	case !e.isSent():
		return RoleIDs
	case isAboutRemoval || len(e.Add) == 0:
		return RemoveRoleIDs
	}
	return AddRoleIDs
}
