package upload

import (
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
)

// compare finds who each row is, who has left, and what the API would refuse.
func compare(v *page.Visit, p *plan) (err error) {
	if p.members, err = readMembers(v, p, false); err != nil {
		return err
	}
	var rows []*listRow
	p.rows, rows = readRows(v, p)
	p.hasNumbers = slices.ContainsFunc(rows, func(row *listRow) bool { return row.Number != "" })
	findings := roster.Find(peopleIn(rows), peopleOf(p.members))
	isListed := p.listedMembers(rows, findings)
	for i, row := range rows {
		p.applyFinding(v, row, findings[i], isListed)
	}
	if err := findLeavers(v, p, isListed); err != nil {
		return err
	}
	if err := findDeleted(v, p); err != nil {
		return err
	}
	return tryRows(v, p)
}

// listedMembers returns the ids of the members whom the list has. Nobody is asked about a wrong row, so it stands for all whom it may be.
func (p *plan) listedMembers(rows []*listRow, findings []roster.Finding) map[string]bool {
	isListed := map[string]bool{}
	for i, found := range findings {
		listed := found.Listed
		if rows[i].status == wrongRow {
			listed = slices.Concat(listed, found.Candidates)
		}
		for _, member := range listed {
			isListed[p.members[member].Id] = true
		}
	}
	return isListed
}

// applyFinding gives a row its status, and the notes that explain it.
func (p *plan) applyFinding(v *page.Visit, row *listRow, found roster.Finding, isListed map[string]bool) {
	switch {
	case row.status == wrongRow:
		return
	case found.IsRepeat:
		row.refuse(v.T("Another row has the same number, or is the same person."))
		return
	case found.Member >= 0:
		member := &p.members[found.Member]
		row.members, row.status = []*api.Member{member}, row.statusAs(member)
		return
	}
	for _, candidate := range found.Candidates {
		row.members, row.status = append(row.members, &p.members[candidate]), unsureRow
	}
	if found.Renumbered >= 0 {
		other := &p.members[found.Renumbered]
		row.status = unsureRow
		row.notes = append(row.notes, v.T("%s has the number %s. If this is the same person, change the number on that member's page.",
			other.FriendlyName, other.MemberNumber))
	}
	if found.Holder < 0 {
		return
	}
	row.holder = &p.members[found.Holder]
	row.canTakeNumber = !isListed[row.holder.Id]
	note := "%s has this number. To give it to someone else, first remove it on that member's page."
	if row.canTakeNumber {
		note = "%s has this number, and loses it if this row is someone else."
	}
	row.notes = append(row.notes, v.T(note, row.holder.FriendlyName))
}

func (row *listRow) statusAs(member *api.Member) rowStatus {
	switch {
	case row.Differences(personOf(member)) != roster.Person{}:
		return changedRow
	case member.State != api.UserStateActive:
		return suspendedRow
	case row.RespelledName(personOf(member)) != "":
		return respelledRow
	}
	return sameRow
}
