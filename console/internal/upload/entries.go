package upload

import (
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
)

// This file turns a list's rows, and what is ticked in its preview, into the entries of syncUsers.

// batch is the entries of one call.
type batch struct {
	entries []api.MemberInput
	// rows has the row that each entry comes from, or nil for a leaver's.
	rows []*listRow
	// positions says where each member's entry is, by id.
	positions map[string]int
}

func (b *batch) add(row *listRow, entry api.MemberInput) {
	b.positions[entry.Id] = len(b.entries)
	b.entries, b.rows = append(b.entries, entry), append(b.rows, row)
}

// freeNumbers has each member give up the number that a row's entry takes over. It comes last, because a member can have only one entry.
func (b *batch) freeNumbers() {
	for i, row := range b.rows {
		if row == nil || !row.canTakeNumber || b.entries[i].MemberNumber == "" {
			continue
		}
		if _, hasEntry := b.positions[row.holder.Id]; !hasEntry {
			b.add(row, updateOf(row.holder, roster.Person{}))
		}
		b.entries[b.positions[row.holder.Id]].ReleaseNumber = true
	}
}

// entryOf leaves out what is empty.
func entryOf(p roster.Person) api.MemberInput {
	entry := api.MemberInput{MemberNumber: p.Number, Values: page.Input{}}
	values := map[string]string{"friendlyName": p.Name, "userName": p.UserName, "notificationEmail": p.Email, "remarks": p.Remarks}
	for name, value := range values {
		if value != "" {
			entry.Values[name] = value
		}
	}
	return entry
}

func updateOf(m *api.Member, changed roster.Person) api.MemberInput {
	entry := entryOf(changed)
	entry.Id, entry.ExpectedVersion = m.Id, m.Version
	return entry
}

// addition creates the row's member, or restores the deleted account.
func (p *plan) addition(row *listRow, t ticks) api.MemberInput {
	if row.deleted == nil {
		entry := entryOf(row.Person)
		entry.Values["userName"], entry.Values["locale"] = row.newUserName, p.locale
		return entry
	}
	entry := updateOf(row.deleted.Member, row.tickedChanges(row.deleted.Member, t))
	entry.MemberNumber = row.Number
	entry.Restore, entry.ReleaseNumber = true, row.Number != "" || row.deleted.dropsNumber
	if row.deleted.wasUndone { // The wrong language may have been the reason for the undo.
		entry.Values["locale"] = p.locale
	}
	return entry
}

// tickedBatch returns the entries for all that is ticked. It also returns the leavers who were ticked, though a row was said to be them.
func (p *plan) tickedBatch(t ticks) (b *batch, contradicted []*api.Member) {
	b = &batch{positions: map[string]int{}}
	isChosen := map[*api.Member]bool{}
	for _, row := range p.rows {
		if row.isToBeAdded(t) {
			b.add(row, p.addition(row, t))
		} else if member := row.memberToUpdate(t); member != nil {
			isChosen[member] = true
			if changed := row.tickedChanges(member, t); changed != (roster.Person{}) {
				b.add(row, updateOf(member, changed))
			}
		}
	}
	for _, leaver := range p.leavers {
		switch {
		case !mayDisable(leaver) || !t.disable(leaver).IsOn:
		case isChosen[leaver]:
			contradicted = append(contradicted, leaver)
		default:
			b.add(nil, api.MemberInput{Id: leaver.Id, ExpectedVersion: leaver.Version, Values: page.Input{"state": "DISABLED"}})
		}
	}
	b.freeNumbers()
	return b, contradicted
}

func (row *listRow) isToBeAdded(t ticks) bool {
	switch row.status {
	case newRow:
		return t.take(row).IsOn
	case deletedRow:
		return t.restore(row).IsOn
	case unsureRow:
		return row.newUserName != "" && t.answer(row, asNew).IsOn
	}
	return false
}

// memberToUpdate returns the member whom the row is, or nil if the row is left out.
func (row *listRow) memberToUpdate(t ticks) *api.Member {
	switch row.status {
	case respelledRow, suspendedRow: // Only a spelling can change, which has its own tick.
		return row.members[0]
	case changedRow:
		if t.take(row).IsOn {
			return row.members[0]
		}
	case unsureRow:
		if at := slices.IndexFunc(row.members, func(m *api.Member) bool { return t.answer(row, m.Id).IsOn }); at >= 0 {
			return row.members[at]
		}
	}
	return nil
}
