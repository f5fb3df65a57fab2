package upload

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
	"flsusers/graph"
	"flsusers/internal/sheet"
	"flsusers/internal/xlsx"
)

// verdict is what a row of a club's list turns out to be.
type verdict int

const (
	newRow verdict = iota
	// deletedRow is new, but a member like it was deleted.
	deletedRow
	changedRow
	sameRow
	// suspendedRow is the same as a member who is disabled or locked, such as one who has come back.
	suspendedRow
	unsureRow
	wrongRow
)

// sheetRow is one of a list's people.
type sheetRow struct {
	roster.Person
	line    int
	verdict verdict
	// members is the one whom the row is, or for an unsureRow those whom it may be.
	members []*api.Member
	// newUserName is empty unless the row may become a new member.
	newUserName string
	notes       []string
}

func (row *sheetRow) refuse(reason string) {
	row.verdict, row.newUserName = wrongRow, ""
	row.notes = append(row.notes, reason)
}

// sheetPlan is a table, how it is read, and what follows from it.
type sheetPlan struct {
	settings       url.Values
	table          *sheet.Table
	layout         *roster.Layout
	catalog        *page.Catalog
	clubsByName    map[string][]string
	clubID, locale string
	problems       []string
	reminder       string

	members    []api.Member
	rows       []*sheetRow
	hasNumbers bool
	leavers    []*api.Member
}

// key tells whether a preview still shows what would happen.
func (p *sheetPlan) key() string {
	var facts strings.Builder
	facts.WriteString(p.clubID)
	for _, member := range p.members {
		fmt.Fprint(&facts, member.Id, member.Version)
	}
	for _, row := range p.rows {
		fmt.Fprintf(&facts, "%#v %d %q", row.Person, row.verdict, row.newUserName)
	}
	return page.Fingerprint(facts.String())
}

func personOf(m *api.Member) roster.Person {
	return roster.Person{Name: m.FriendlyName, UserName: m.UserName, Email: m.NotificationEmail, Number: m.MemberNumber, Remarks: m.Remarks}
}

func peopleOf(members []api.Member) []roster.Person {
	people := make([]roster.Person, len(members))
	for i := range members {
		people[i] = personOf(&members[i])
	}
	return people
}

var errTooManyRemarks = page.Fail(
	http.StatusUnprocessableEntity, "This club's remarks are too long to be compared. Please send the list without that column.",
)

func membersOf(v *page.Visit, p *sheetPlan, deleted bool) (members []api.Member, err error) {
	const most, mostRemarks = 20_000, 16 << 20
	withRemarks := !deleted && slices.Contains(p.layout.Columns, roster.Remarks)
	remarks := 0
	for after := ""; len(members) < most; {
		read, err := api.ReadMembers(v, p.clubID, deleted, withRemarks, after)
		for _, member := range read.Users.Nodes {
			remarks += len(member.Remarks)
		}
		if remarks > mostRemarks || graph.CodeOf(err) == graph.CodeLimitExceeded {
			return nil, errTooManyRemarks
		}
		if members = append(members, read.Users.Nodes...); err != nil || !read.Users.PageInfo.HasNextPage {
			return members, err
		}
		after = *read.Users.PageInfo.EndCursor
	}
	return nil, page.Fail(http.StatusUnprocessableEntity, "This club has too many accounts to be compared with a list.")
}

// judge finds who each row is, who has left, and what the API would refuse.
func judge(v *page.Visit, p *sheetPlan) (err error) {
	if p.members, err = membersOf(v, p, false); err != nil {
		return err
	}
	var listed []*sheetRow
	p.rows, listed = readRows(v, p)
	isListed := make([]bool, len(p.members))
	for i, found := range roster.Find(peopleIn(listed), peopleOf(p.members)) {
		judgeRow(v, p, listed[i], found)
		for _, member := range append(found.Candidates, found.Member, found.Renumbered) {
			if member >= 0 {
				isListed[member] = true
			}
		}
	}
	p.hasNumbers, p.leavers = slices.ContainsFunc(listed, func(row *sheetRow) bool { return row.Number != "" }), nil
	for i := range p.members {
		if member := &p.members[i]; p.hasNumbers && !isListed[i] && member.MemberNumber != "" && member.State == api.UserStateActive {
			p.leavers = append(p.leavers, member)
		}
	}
	if err := markDeleted(v, p); err != nil {
		return err
	}
	return tryRows(v, p)
}

func peopleIn(rows []*sheetRow) []roster.Person {
	people := make([]roster.Person, len(rows))
	for i, row := range rows {
		people[i] = row.Person
	}
	return people
}

// readRows also returns those that are about the plan's club. A wrong one among them still shows that its member has not left.
func readRows(v *page.Visit, p *sheetPlan) (all, ofTheClub []*sheetRow) {
	for _, cells := range p.table.Rows {
		entry := roster.EntryIn(cells.Cells, p.layout.Columns)
		row := &sheetRow{Person: entry.Person, line: cells.Number}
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

func (p *sheetPlan) warn(problem string) {
	const most = 10
	if len(p.problems) < most && !slices.Contains(p.problems, problem) {
		p.problems = append(p.problems, problem)
	}
}

func judgeRow(v *page.Visit, p *sheetPlan, row *sheetRow, found roster.Finding) {
	for _, candidate := range found.Candidates {
		row.members = append(row.members, &p.members[candidate])
	}
	switch {
	case row.verdict == wrongRow:
	case found.IsRepeat:
		row.refuse(v.T("Another row has the same number, or is the same person."))
	case found.Member >= 0:
		member := &p.members[found.Member]
		row.members, row.verdict = []*api.Member{member}, row.verdictAs(member)
	case found.Renumbered >= 0:
		other := &p.members[found.Renumbered]
		row.verdict = unsureRow
		row.notes = append(row.notes,
			v.T("%s has the number %s. If this is the same person, change the number on that member's page.", other.FriendlyName, other.MemberNumber))
	case found.Candidates != nil:
		row.verdict = unsureRow
		if holder := row.members[0]; row.Number != "" && holder.MemberNumber != "" {
			row.notes = append(row.notes,
				v.T("%s has this number. To give it to someone else, first remove it on that member's page.", holder.FriendlyName))
		}
	}
}

func (row *sheetRow) verdictAs(member *api.Member) verdict {
	switch {
	case row.Differences(personOf(member)) != roster.Person{}:
		return changedRow
	case member.State != api.UserStateActive:
		return suspendedRow
	}
	return sameRow
}

func (p *sheetPlan) rowsThatAre(wanted ...verdict) []*sheetRow {
	return slices.DeleteFunc(slices.Clone(p.rows), func(row *sheetRow) bool { return !slices.Contains(wanted, row.verdict) })
}

func markDeleted(v *page.Visit, p *sheetPlan) error {
	deleted, err := membersOf(v, p, true)
	rows := p.rowsThatAre(newRow)
	for i, found := range roster.Find(peopleIn(rows), peopleOf(deleted)) {
		if found.Member >= 0 {
			rows[i].verdict = deletedRow
		}
	}
	return err
}
