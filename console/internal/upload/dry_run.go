package upload

import (
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/refusal"
)

// tryRows finds what the API would refuse. It repeats the dry run until no proposed user name is taken,
// because only the API knows of the names in other clubs.
func tryRows(v *page.Visit, p *plan) error {
	const mostRounds = 12
	taken := p.knownUserNames()
	rows := slices.DeleteFunc(p.rowsThatAre(newRow, deletedRow, changedRow, unsureRow), func(row *listRow) bool {
		return row.holder != nil && !row.canTakeNumber // It cannot be added, so there is nothing to try.
	})
	for round := 0; len(rows) > 0; round++ {
		var entries []api.MemberInput
		for _, row := range rows {
			entries = append(entries, p.trial(row, taken, round))
		}
		tried, err := api.SyncUsers(v, p.clubID, entries, false, true)
		if err != nil {
			return err
		}
		refusals := page.ByPosition(tried.SyncUsers.UserErrors)
		var again []*listRow
		for i, row := range rows {
			switch errs := refusals[i]; {
			case errs == nil:
			case len(errs) == 1 && isNameTaken(errs[0]) && row.UserName == "" && round < mostRounds:
				again = append(again, row)
			case row.status == unsureRow && row.members != nil:
				row.newUserName = "" // It can still be one of those members.
			default:
				row.refuse(explainRow(v, errs[0]))
			}
		}
		rows = again
	}
	return nil
}

func (p *plan) knownUserNames() roster.UserNames {
	taken := roster.UserNames{}
	for _, member := range p.members {
		taken.Reserve(member.UserName)
	}
	for _, row := range p.rows {
		taken.Reserve(row.UserName)
		if row.deleted != nil {
			taken.Reserve(row.deleted.UserName)
		}
	}
	return taken
}

// trial is the most that a row could ask for. It chooses the user name of a row that would be added.
func (p *plan) trial(row *listRow, taken roster.UserNames, round int) api.MemberInput {
	switch {
	case row.status == changedRow:
		return updateOf(row.members[0], row.Differences(personOf(row.members[0])))
	case row.UserName != "":
		row.newUserName = row.UserName
	case row.deleted != nil && round == 0:
		row.newUserName = row.deleted.UserName
	default:
		row.newUserName = taken.Propose(row.Person, round)
	}
	entry := p.addition(row, ticks{})
	if row.holder != nil { // Trying the number would take a second entry for the holder, and a list has room for only one a row.
		entry.MemberNumber = ""
	}
	return entry
}

func isNameTaken(e page.UserError) bool {
	return page.ReasonOf(e) == refusal.NameTaken || page.ReasonOf(e) == refusal.FormerNameTaken
}

func explainRow(v *page.Visit, e page.UserError) string {
	if page.ReasonOf(e) == refusal.ValueRequired {
		return v.T("The column “%s” is empty.", v.Texts.Label(page.ArgumentOf(e)))
	}
	return e.Text
}
