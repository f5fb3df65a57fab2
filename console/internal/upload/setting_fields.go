package upload

import (
	"cmp"
	"strconv"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/sheet"
)

var columnChoices = []page.Option{
	{Value: "", Label: "Not used"},
	{Value: string(roster.FullName), Label: "Whole name"},
	{Value: string(roster.FirstName), Label: "First name"},
	{Value: string(roster.LastName), Label: "Last name"},
	{Value: string(roster.Email), Label: "Email"},
	{Value: string(roster.Number), Label: "Member number"},
	{Value: string(roster.UserName), Label: "User name"},
	{Value: string(roster.Remarks), Label: "Remarks"},
	{Value: string(roster.Club), Label: "Club"},
}

// mainSettings are always in sight, since a wrong one makes the whole preview wrong.
func mainSettings(v *page.Visit, p *plan) (fields []*page.Field) {
	if v.Viewer.ManagesClubs() {
		clubs := page.ClubOptions(p.catalog.Clubs)
		fields = append(fields, &page.Field{Name: "clubId", Label: v.T("Club"), Kind: page.SelectKind, Value: p.clubID, Options: clubs})
	}
	if len(p.table.Sheets) > 1 {
		sheets := &page.Field{Name: "sheet", Label: v.T("Sheet"), Kind: page.SelectKind, Value: strconv.Itoa(p.table.Sheet)}
		for i, name := range p.table.Sheets {
			sheets.Options = append(sheets.Options, page.Option{Value: strconv.Itoa(i + 1), Label: name})
		}
		fields = append(fields, sheets, &page.Field{Name: shownSheetField, Kind: page.HiddenKind, Value: sheets.Value})
	}
	if p.table.Encoding != "" {
		encodings := &page.Field{
			Name: "encoding", Label: v.T("Encoding"), Hint: v.T("If names with accents look wrong, try another."),
			Kind: page.SelectKind, Value: p.table.Encoding,
		}
		for _, encoding := range sheet.Encodings {
			encodings.Options = append(encodings.Options, page.Option{Value: encoding, Label: encoding})
		}
		fields = append(fields, encodings, &page.Field{Name: shownEncodingField, Kind: page.HiddenKind, Value: encodings.Value})
	}
	return fields
}

// otherSettings are what each column holds, and the language of the new members.
func otherSettings(v *page.Visit, p *plan) (fields []*page.Field) {
	var choices []page.Option
	for _, choice := range columnChoices {
		choices = append(choices, page.Option{Value: choice.Value, Label: v.T(choice.Label)})
	}
	for i, column := range p.layout.Columns {
		chooser := &page.Field{
			Name: columnField(i), Label: headingOf(v, p, i), Hint: p.sampleOf(i), Kind: page.SelectKind, Value: string(column), Options: choices,
		}
		if p.layout.IsInDoubt(i) {
			chooser.Value, chooser.Options = undecided, append([]page.Option{{Value: undecided, Label: v.T("Not chosen")}}, choices...)
		}
		fields = append(fields, chooser)
	}
	return append(fields, &page.Field{
		Name: "locale", Label: v.T("Language"), Hint: v.T("For the new members."),
		Kind: page.SelectKind, Value: p.locale, Options: v.LocaleOptions(),
	})
}

func headingOf(v *page.Visit, p *plan, column int) string {
	heading := v.T("Column %d", column+1)
	if p.table.Header != nil {
		return cmp.Or(p.table.Header[column], heading)
	}
	return heading
}

// sampleOf is a column's first cell that is filled.
func (p *plan) sampleOf(column int) string {
	for _, row := range p.table.Rows {
		if cell := row.Cells[column]; cell != "" {
			sample, _ := page.InBrief(cell, "")
			return sample
		}
	}
	return ""
}
