package upload

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/sheet"
)

// plan is a table, how it is read, and what follows from it.
type plan struct {
	settings url.Values
	table    *sheet.Table
	// footers are the rows that were taken out of the table.
	footers        []sheet.Row
	layout         *roster.Layout
	catalog        *page.Catalog
	clubsByName    map[string][]string
	clubID, locale string
	problems       []string
	reminder       string

	members    []api.Member
	rows       []*listRow
	hasNumbers bool
	leavers    []*api.Member
	// lacksMostMembers means that the API would not disable so many leavers unasked.
	lacksMostMembers bool
}

// key tells whether a preview still shows what would happen.
func (p *plan) key() string {
	var facts strings.Builder
	facts.WriteString(p.clubID)
	for _, member := range p.members {
		fmt.Fprint(&facts, member.Id, member.Version)
	}
	for _, row := range p.rows {
		fmt.Fprintf(&facts, "%#v %d %q", row.Person, row.status, row.newUserName)
		if row.deleted != nil {
			fmt.Fprint(&facts, row.deleted.Id, row.deleted.Version)
		}
	}
	return page.Fingerprint(facts.String())
}

func (p *plan) rowsThatAre(wanted ...rowStatus) []*listRow {
	return slices.DeleteFunc(slices.Clone(p.rows), func(row *listRow) bool { return !slices.Contains(wanted, row.status) })
}

// warn adds a problem to the top of the preview, unless there are enough.
func (p *plan) warn(problem string) {
	const most = 10
	if len(p.problems) < most && !slices.Contains(p.problems, problem) {
		p.problems = append(p.problems, problem)
	}
}
