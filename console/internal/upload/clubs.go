package upload

import (
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/sheet"
)

// This file is about a list's column of clubs.

// clubsNamed lists the ids of the clubs that a cell means.
func (p *plan) clubsNamed(name string) (ids []string) {
	if p.clubsByName == nil {
		p.clubsByName = map[string][]string{}
		for _, club := range p.catalog.Clubs {
			key := page.SearchKey(club.Name)
			p.clubsByName[key] = append(p.clubsByName[key], club.Id)
		}
	}
	if name == "" {
		return nil
	}
	return p.clubsByName[page.SearchKey(name)]
}

// onlyClub is empty unless all rows name the same one, as in the CSV of a club.
func (p *plan) onlyClub() string {
	at := slices.Index(p.layout.Columns, roster.Club)
	if at < 0 {
		return ""
	}
	name := p.table.Rows[0].Cells[at]
	isOther := func(row sheet.Row) bool { return row.Cells[at] != name }
	if ids := p.clubsNamed(name); len(ids) == 1 && !slices.ContainsFunc(p.table.Rows, isOther) {
		return ids[0]
	}
	return ""
}
