package console

import (
	"fmt"
	"net/url"
	"strings"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
	"flsusers/internal/refusal"
	"flsusers/internal/sheet"
)

// sheetRow is one of a spreadsheet's people, and what would become of it.
type sheetRow struct {
	roster.Person
	Badge badge
	Note  string
	// isProposed marks a user name that the table did not have.
	isProposed bool
}

var (
	newRow   = badge{Word: "New", Tone: "good"}
	knownRow = badge{Word: "Already here", Tone: "quiet"}
	wrongRow = badge{Word: "Left out", Tone: "bad"}
)

// sheetPlan is a table, with the choices that were made for it.
type sheetPlan struct {
	table          *sheet.Table
	columns        []roster.Column
	clubID, locale string
	rows           []*sheetRow
}

func (p *sheetPlan) rowsThatAre(wanted badge) (rows []*sheetRow) {
	for _, row := range p.rows {
		if row.Badge == wanted {
			rows = append(rows, row)
		}
	}
	return rows
}

func (p *sheetPlan) inputs() []input {
	inputs := []input{}
	for _, row := range p.rowsThatAre(newRow) {
		inputs = append(inputs, input{
			"friendlyName": row.Name, "userName": row.UserName, "notificationEmail": row.Email, "remarks": row.Remarks,
			"clubId": p.clubID, "locale": p.locale,
		})
	}
	return inputs
}

// key tells whether the same people would be added as a preview has shown.
func (p *sheetPlan) key() string {
	var people strings.Builder
	for _, row := range p.rowsThatAre(newRow) {
		fmt.Fprintf(&people, "%q", row.Person)
	}
	return fingerprint(people.String())
}

func (v *visit) membersOf(clubID, view string) (*roster.Members, error) {
	members := roster.NewMembers()
	return members, v.eachPage(search{url.Values{"club": {clubID}, "show": {view}}}, func(users []api.ListedUser) bool {
		for _, u := range users {
			members.Add(roster.Person{Name: u.FriendlyName, UserName: u.UserName, Email: u.NotificationEmail})
		}
		return true
	})
}

// judge sorts the rows into new, already here and wrong.
func (v *visit) judge(p *sheetPlan) error {
	members, err := v.membersOf(p.clubID, "")
	if err != nil {
		return err
	}
	deleted, err := v.membersOf(p.clubID, "deleted")
	if err != nil {
		return err
	}
	earlierRows := roster.NewMembers()
	for _, cells := range p.table.Rows {
		row := &sheetRow{Person: roster.PersonIn(cells, p.columns), Badge: newRow}
		switch {
		case members.Has(row.Person):
			row.Badge = knownRow
		case deleted.Has(row.Person):
			row.Badge, row.Note = wrongRow, v.t("This member was deleted. You can restore the account from the list of deleted members.")
		case row.Email != "" && earlierRows.Has(row.Person):
			row.Badge, row.Note = wrongRow, v.t("The table has this person twice.")
		case members.HasNamesake(row.Person):
			row.Note = v.t("A member with another email has the same name.")
		}
		earlierRows.Add(roster.Person{Name: row.Name, Email: row.Email})
		members.Reserve(row.UserName)
		p.rows = append(p.rows, row)
	}
	for _, row := range p.rowsThatAre(newRow) {
		if row.UserName == "" {
			row.UserName, row.isProposed = members.Propose(row.Person), true
		}
	}
	return v.tryRows(p, members)
}

// tryRows makes dry runs until no proposed name is taken. Only those can tell of the names in other clubs.
func (v *visit) tryRows(p *sheetPlan, members *roster.Members) error {
	const mostProposals = 20
	for round, isSettled := 1, false; !isSettled; round++ {
		rows := p.rowsThatAre(newRow)
		tried, err := api.CreateUsers(v, p.inputs(), false, true)
		if err != nil {
			return err
		}
		isSettled = true
		for position, errs := range byPosition(tried.CreateUsers.UserErrors) {
			row := rows[position]
			if len(errs) == 1 && reasonOf(errs[0]) == refusal.NameTaken && row.isProposed && round < mostProposals {
				row.UserName, isSettled = "", false
				continue
			}
			row.Badge, row.Note = wrongRow, v.explainRow(errs[0])
			if row.isProposed {
				row.UserName = ""
			}
		}
		for _, row := range p.rowsThatAre(newRow) { // In their order, so that each preview proposes the same.
			if row.UserName == "" {
				row.UserName = members.Propose(row.Person)
			}
		}
	}
	return nil
}

func (v *visit) explainRow(e userError) string {
	if reasonOf(e) == refusal.ValueRequired {
		return v.t("The column “%s” is empty.", v.texts.Label(argumentOf(e)))
	}
	return e.Text
}
