package upload

import (
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
)

// deletedMember is a deleted account that a row would bring back.
type deletedMember struct {
	*api.Member
	// wasUndone means that an undo has deleted it, and not someone who wanted this member gone.
	wasUndone bool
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
	for i, found := range roster.FindDeleted(peopleIn(rows), peopleOf(deleted)) {
		if found < 0 {
			continue
		}
		row, member := rows[i], &deleted[found]
		lastChange := member.History.Nodes
		row.deleted = &deletedMember{
			Member:      member,
			wasUndone:   len(lastChange) > 0 && lastChange[0].UndoneVersion != 0,
			dropsNumber: row.Number == "" && numbersInUse.Has(member.MemberNumber),
		}
		if row.status == newRow {
			row.status = deletedRow
		}
	}
	return nil
}
