package upload

import (
	"maps"
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/internal/refusal"
)

// findLeavers asks the API who has left, and whether those are too many for a whole list.
func findLeavers(v *page.Visit, p *plan, isListed map[string]bool) error {
	p.leavers, p.lacksMostMembers = nil, false
	if !p.hasNumbers {
		return nil
	}
	listed := slices.AppendSeq([]string{}, maps.Keys(isListed))
	answer, err := api.FindLeavers(v, p.clubID, listed, api.LeaverActionDisable)
	if err != nil {
		return err
	}
	isTooMany := func(e page.UserError) bool { return page.ReasonOf(e) == refusal.TooManyLeavers }
	if p.lacksMostMembers = slices.ContainsFunc(answer.SyncUsers.UserErrors, isTooMany); p.lacksMostMembers {
		if answer, err = api.FindLeavers(v, p.clubID, listed, api.LeaverActionKeep); err != nil {
			return err
		}
	}
	for _, e := range answer.SyncUsers.UserErrors {
		p.warn(e.Text)
	}
	hasLeft := map[string]bool{}
	for _, leaver := range answer.SyncUsers.Leavers {
		hasLeft[leaver.Id] = true
	}
	for i := range p.members {
		if hasLeft[p.members[i].Id] {
			p.leavers = append(p.leavers, &p.members[i])
		}
	}
	return nil
}

func mayDisable(leaver *api.Member) bool {
	return leaver.ListGuard != api.ListGuardAccount
}

func leaverGroup(v *page.Visit, p *plan, t ticks) rowGroup {
	group := rowGroup{
		Badge: page.Badge{Word: "No longer listed", Tone: "waiting"}, ID: "leavers", TicksAll: true,
		Hint: "Tick those whose accounts should be disabled. The others stay as they are.",
	}
	if p.lacksMostMembers {
		group.TicksAll = false
		group.Hint = "More than half of the members are missing, so this may be only a part of the list. Tick only those whose accounts should be disabled."
	}
	unsureLines := map[*api.Member]int{}
	for _, row := range p.rowsThatAre(unsureRow) {
		for _, member := range row.members {
			unsureLines[member] = row.line
		}
	}
	for _, leaver := range p.leavers {
		shown := shownRow{Name: leaver.FriendlyName, Details: memberDetails(v, leaver)}
		if mayDisable(leaver) {
			shown.Tick = t.disable(leaver)
		} else {
			shown.Notes = append(shown.Notes, v.T("An administrator is disabled only on that member's page."))
		}
		if line, isUnsure := unsureLines[leaver]; isUnsure {
			shown.Notes = append(shown.Notes, v.T("Row %d has this member's number or address, with another name.", line))
		}
		group.Rows = append(group.Rows, shown)
	}
	return group
}
