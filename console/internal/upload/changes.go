package upload

import (
	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
)

// changes are what a row has that a member lacks.
type changes struct {
	// plain are taken along with the row.
	plain roster.Person
	// address and spelling each need a tick of their own. The address would hand over an account that is in use,
	// and the spelling is the same name in another case or order.
	address, spelling string
	// refusedAddress is one that the API does not take from a list.
	refusedAddress string
}

func (row *listRow) changesTo(m *api.Member) changes {
	c := changes{plain: row.Differences(personOf(m)), spelling: row.RespelledName(personOf(m))}
	switch m.ListGuard {
	case api.ListGuardNone:
	case api.ListGuardAddress:
		c.address, c.plain.Email = c.plain.Email, ""
	case api.ListGuardAccount:
		c.refusedAddress, c.plain.Email = c.plain.Email, ""
	}
	if row.holder != nil && !row.canTakeNumber {
		c.plain.Number = ""
	}
	if row.isRestoring(m) { // The account comes back with the list's number and a free user name.
		c.plain.Number = page.When(row.Number != m.MemberNumber, row.Number)
		c.plain.UserName = page.When(row.newUserName != m.UserName, row.newUserName)
		if row.deleted.wasUndone && c.spelling != "" { // The wrong spelling may have been the reason for the undo.
			c.plain.Name, c.spelling = c.spelling, ""
		}
	}
	return c
}

// tickedChanges returns the plain changes to a member, and those others that are ticked.
func (row *listRow) tickedChanges(m *api.Member, t ticks) roster.Person {
	offered := row.changesTo(m)
	taken := offered.plain
	if offered.address != "" && t.newAddress(row, m).IsOn {
		taken.Email = offered.address
	}
	if offered.spelling != "" && t.newSpelling(row, m).IsOn {
		taken.Name = offered.spelling
	}
	return taken
}
