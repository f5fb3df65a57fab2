package upload

import (
	"maps"
	"slices"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
)

// deletedMember is a deleted account that a row would bring back.
type deletedMember struct {
	*api.Member
	// wasUndone means that only undos have deleted it, and never someone who wanted this member gone.
	wasUndone bool
	// roles and remarks come back with the account. The remarks are cut short.
	roles, remarks string
	// dropsNumber means that someone else has the account's former number, in the club or in the list.
	dropsNumber bool
}

// isRestoring reports whether the member is the row's deleted account.
func (row *listRow) isRestoring(m *api.Member) bool {
	return row.deleted != nil && row.deleted.Member == m
}

// findDeleted gives each row that could be added the deleted account that it had before, so that nobody gets a second one.
func findDeleted(v *page.Visit, p *plan) error {
	rows := p.rowsThatAre(newRow, unsureRow)
	if len(rows) == 0 {
		return nil
	}
	deleted, err := readMembers(v, p, true)
	if err != nil {
		return err
	}
	deleted = slices.DeleteFunc(deleted, func(member api.Member) bool { return !member.CanRestore })
	slices.SortStableFunc(deleted, func(a, b api.Member) int { return b.DeletedAt.Compare(a.DeletedAt) })
	numbersInUse := roster.NumbersOf(slices.Concat(peopleIn(p.rows), peopleOf(p.members)))
	accounts := map[string]*deletedMember{}
	for i, found := range roster.FindDeleted(peopleIn(rows), peopleOf(deleted)) {
		if found >= 0 {
			row, member := rows[i], &deleted[found]
			row.deleted = &deletedMember{Member: member, dropsNumber: row.Number == "" && numbersInUse.Has(member.MemberNumber)}
			accounts[member.Id] = row.deleted
		}
	}
	if err := readPast(v, accounts); err != nil {
		return err
	}
	for _, row := range rows {
		switch account := row.deleted; {
		case account == nil:
		case !account.wasUndone && roster.HaveOtherNumbers(row.Person, personOf(account.Member)): // This may be a son of the same name.
			row.deleted = nil
			const note = "A deleted member of this name has the number %s. If this is the same person, restore that member first."
			row.notes = append(row.notes, v.T(note, account.MemberNumber))
		case row.status == newRow:
			row.status = deletedRow
		}
	}
	return nil
}

// readPast reads why the accounts were deleted, and what would come back with them. It takes few at a time, since remarks can be long.
func readPast(v *page.Visit, accounts map[string]*deletedMember) error {
	const atOnce = 25
	for ids := range slices.Chunk(slices.Collect(maps.Keys(accounts)), atOnce) {
		read, err := api.ReadRestorable(v, ids)
		if err != nil {
			return err
		}
		for _, past := range read.Users.Nodes {
			account := accounts[past.Id]
			account.remarks, _ = page.InBrief(past.Remarks, "")
			account.wasUndone = wasOnlyUndone(past)
			var roles []string
			for _, role := range past.Roles {
				roles = append(roles, role.Label)
			}
			account.roles = strings.Join(roles, ", ")
		}
	}
	return nil
}

func wasOnlyUndone(past api.Restorable) bool {
	for _, change := range past.History.Nodes {
		if change.Action == api.UserActionDeleted && change.UndoneVersion == 0 {
			return false
		}
	}
	return !past.History.PageInfo.HasNextPage
}

// bringsUnlistedRemarks reports whether the row's deleted account would come back with remarks that the list does not have.
func (row *listRow) bringsUnlistedRemarks() bool {
	listed, _ := page.InBrief(row.Remarks, "")
	return row.deleted.remarks != "" && row.deleted.remarks != listed
}

// notesOnRestoring say what comes back with the row's deleted account, and what does not.
func notesOnRestoring(v *page.Visit, row *listRow) (notes []string) {
	account := row.deleted
	if account.dropsNumber {
		notes = append(notes, v.T("Someone else now has the number %s, so this member comes back without it.", account.MemberNumber))
	}
	if account.roles != "" {
		notes = append(notes, v.T("The account comes back with these roles: %s.", account.roles))
	}
	if row.bringsUnlistedRemarks() {
		const note = "The member can read the account's earlier remarks: “%s”. To avoid that, first erase the deleted member."
		notes = append(notes, v.T(note, account.remarks))
	}
	return notes
}
