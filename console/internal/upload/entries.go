package upload

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/refusal"
)

// This file turns a list's rows, and what is ticked in its preview, into the entries of syncUsers.

// tick is a checkbox or a radio button of the preview.
type tick struct {
	Type, Name, Value string
	IsOn              bool
}

// ticks is the preview's form, or nil before that was sent.
type ticks struct{ form url.Values }

const (
	// takeField has the rows that are taken, of those in offeredField. Any other row is taken too, until it is unticked.
	takeField, offeredField = "take", "offered"
	// alsoField has what is never ticked in advance. Its values say what exactly, so that a tick cannot come to mean something else.
	alsoField = "also"
	// asNew is the answer that a row is none of its candidates.
	asNew = "new"
)

func (t ticks) take(row *sheetRow) *tick {
	line := strconv.Itoa(row.line)
	wasOffered := strings.Contains(" "+t.form.Get(offeredField)+" ", " "+line+" ")
	return &tick{"checkbox", takeField, line, !wasOffered || slices.Contains(t.form[takeField], line)}
}

func (t ticks) also(what ...string) *tick {
	value := page.Fingerprint(fmt.Sprintf("%q", what))
	return &tick{"checkbox", alsoField, value, slices.Contains(t.form[alsoField], value)}
}

func (t ticks) addAgain(row *sheetRow) *tick { return t.also("add", row.Name, row.Email, row.Number) }
func (t ticks) disable(m *api.Member) *tick  { return t.also("disable", m.Id) }

func (t ticks) newAddress(row *sheetRow, m *api.Member) *tick {
	return t.also("address", m.Id, row.Email)
}

// answer takes a member's id, asNew, or "" for leaving the row out.
func (t ticks) answer(row *sheetRow, value string) *tick {
	name := "row" + strconv.Itoa(row.line)
	return &tick{"radio", name, value, t.form.Get(name) == value}
}

// leads marks those whom the API's lists neither disable nor give another address.
func leads(m *api.Member) bool {
	return m.IsAdministrator || slices.ContainsFunc(m.Roles, func(role api.MemberRolesRole) bool { return role.Key == "WorkflowExecutor" })
}

// changesTo keeps a new address apart if that would hand over an account which is in use.
func (row *sheetRow) changesTo(m *api.Member) (plain roster.Person, guardedAddress string) {
	plain = row.Differences(personOf(m))
	if m.HasPassword || leads(m) {
		guardedAddress, plain.Email = plain.Email, ""
	}
	return plain, guardedAddress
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

func (p *sheetPlan) creation(row *sheetRow) api.MemberInput {
	entry := entryOf(row.Person)
	entry.Values["userName"], entry.Values["locale"] = row.newUserName, p.locale
	return entry
}

func updateOf(m *api.Member, changes roster.Person) api.MemberInput {
	entry := entryOf(changes)
	entry.Id, entry.ExpectedVersion = m.Id, m.Version
	return entry
}

// tickedEntries has those of the rows first, in the order of the rows that it returns, and then those of the leavers.
func (p *sheetPlan) tickedEntries(t ticks) (rows []*sheetRow, entries []api.MemberInput) {
	for _, row := range p.rows {
		if entry, isTicked := p.tickedEntry(row, t); isTicked {
			rows, entries = append(rows, row), append(entries, entry)
		}
	}
	for _, leaver := range p.leavers {
		if !leads(leaver) && t.disable(leaver).IsOn {
			disabled := page.Input{"state": "DISABLED"}
			entries = append(entries, api.MemberInput{Id: leaver.Id, ExpectedVersion: leaver.Version, Values: disabled})
		}
	}
	return rows, entries
}

func (p *sheetPlan) tickedEntry(row *sheetRow, t ticks) (_ api.MemberInput, isTicked bool) {
	var member *api.Member
	switch row.verdict {
	case newRow:
		return p.creation(row), t.take(row).IsOn
	case deletedRow:
		return p.creation(row), t.addAgain(row).IsOn
	case changedRow:
		member, isTicked = row.members[0], t.take(row).IsOn
	case unsureRow:
		if at := slices.IndexFunc(row.members, func(m *api.Member) bool { return t.answer(row, m.Id).IsOn }); at >= 0 {
			member, isTicked = row.members[at], true
		}
	}
	if !isTicked {
		return p.creation(row), row.verdict == unsureRow && row.newUserName != "" && t.answer(row, asNew).IsOn
	}
	changes, address := row.changesTo(member)
	if address != "" && !leads(member) && t.newAddress(row, member).IsOn {
		changes.Email = address
	}
	return updateOf(member, changes), changes != roster.Person{}
}

// tryRows makes dry runs until no proposed user name is taken. Only those can tell of the names in other clubs.
func tryRows(v *page.Visit, p *sheetPlan) error {
	taken := roster.UserNames{}
	for _, known := range slices.Concat(peopleOf(p.members), peopleIn(p.rows)) {
		taken.Reserve(known.UserName)
	}
	const mostRounds = 12
	rows := p.rowsThatAre(newRow, deletedRow, changedRow, unsureRow)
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
		var again []*sheetRow
		for i, row := range rows {
			switch errs := refusals[i]; {
			case errs == nil:
			case len(errs) == 1 && page.ReasonOf(errs[0]) == refusal.NameTaken && row.UserName == "" && round < mostRounds:
				again = append(again, row)
			case row.verdict == unsureRow && row.members != nil:
				row.newUserName = "" // It can still be one of those.
			default:
				row.refuse(explainRow(v, errs[0]))
			}
		}
		rows = again
	}
	return nil
}

// trial is the most that a row could ask for.
func (p *sheetPlan) trial(row *sheetRow, taken roster.UserNames, round int) api.MemberInput {
	if row.verdict == changedRow {
		return updateOf(row.members[0], row.Differences(personOf(row.members[0])))
	}
	if row.newUserName = row.UserName; row.UserName == "" {
		row.newUserName = taken.Propose(row.Person, round)
	}
	return p.creation(row)
}

func explainRow(v *page.Visit, e page.UserError) string {
	if page.ReasonOf(e) == refusal.ValueRequired {
		return v.T("The column “%s” is empty.", v.Texts.Label(page.ArgumentOf(e)))
	}
	return e.Text
}
