package upload

import (
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/xlsx"
)

// rowStatus is what a row of a club's list turns out to be.
type rowStatus int

const (
	newRow rowStatus = iota
	// deletedRow is a member who was deleted, and can be restored.
	deletedRow
	changedRow
	// respelledRow differs from its member only in the case or the order of the name.
	respelledRow
	sameRow
	// suspendedRow is the same as a member who is disabled or locked, such as one who has come back.
	suspendedRow
	unsureRow
	wrongRow
)

// listRow is one of a list's people.
type listRow struct {
	roster.Person
	line   int
	status rowStatus
	notes  []string

	// members is the one whom the row is, or for an unsureRow those whom it may be.
	members []*api.Member
	// holder has the row's number, but may be someone else. canTakeNumber means that the list lacks the holder, so the number can pass on.
	holder        *api.Member
	canTakeNumber bool
	// deleted is the account that comes back in place of a new one, or nil.
	deleted *deletedMember
	// newUserName is the user name with which the row would be added or restored. It is empty if the row cannot be.
	newUserName string
}

func (row *listRow) refuse(reason string) {
	row.status, row.newUserName = wrongRow, ""
	row.notes = append(row.notes, reason)
}

func peopleIn(rows []*listRow) []roster.Person {
	people := make([]roster.Person, len(rows))
	for i, row := range rows {
		people[i] = row.Person
	}
	return people
}

// readRows turns the table's rows into people. It also returns those who are in the plan's club, wrong rows included.
func readRows(v *page.Visit, p *plan) (all, ofTheClub []*listRow) {
	for _, cells := range p.table.Rows {
		entry := roster.EntryIn(cells.Cells, p.layout.Columns)
		row := &listRow{Person: entry.Person, line: cells.Number}
		all = append(all, row)
		if clubs := p.clubsNamed(entry.Club); clubs != nil && !slices.Contains(clubs, p.clubID) {
			row.refuse(v.T("This row is about another club."))
			continue
		}
		ofTheClub = append(ofTheClub, row)
		if entry.HasMoreAddresses {
			row.notes = append(row.notes, v.T("The cell holds several addresses. The first is taken."))
		}
		if entry.HasOthersAddress {
			row.notes = append(row.notes, v.T("The cell says that this is somebody else's address."))
		}
		if cells.MayHoldOthers {
			p.warn(v.T("A cell in row %d runs over several lines that look like other members. Check its quotation marks.", row.line))
		}
		switch at := entry.ErrorAt; {
		case at >= 0 && cells.Cells[at] == xlsx.NoResult:
			row.refuse(v.T("The formula in the column “%s” has no result. Open the workbook and save it again.", headingOf(v, p, at)))
		case at >= 0:
			row.refuse(v.T("The column “%s” shows the error %s.", headingOf(v, p, at), cells.Cells[at]))
		}
	}
	return all, ofTheClub
}
