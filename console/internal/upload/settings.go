package upload

import (
	"cmp"
	"errors"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/sheet"
)

// This file is about how a list is read: which sheet, in which encoding, for which club, and what its columns hold.

var columnChoices = []page.Option{
	page.Option{Value: "", Label: "Not used"}, page.Option{Value: "name", Label: "Whole name"}, page.Option{Value: "first", Label: "First name"}, page.Option{Value: "last", Label: "Last name"},
	page.Option{Value: "email", Label: "Email"}, page.Option{Value: "number", Label: "Member number"}, page.Option{Value: "user", Label: "User name"}, page.Option{Value: "remarks", Label: "Remarks"}, page.Option{Value: "club", Label: "Club"},
}

// undecided is the choice for a column that is still in doubt.
const undecided = "?"

// shownSheetField names the sheet that a form's columns and ticks are about.
const shownSheetField = "columnsOf"

func columnField(index int) string {
	return "column" + strconv.Itoa(index+1)
}

func settingsIn(values url.Values) url.Values {
	settings := url.Values{}
	for name := range values {
		isAboutColumn := strings.HasPrefix(name, "column") && name != shownSheetField && !hasAnotherSheet(values)
		if isAboutColumn || slices.Contains([]string{fileField, "sheet", "encoding", "clubId", "locale"}, name) {
			settings.Set(name, values.Get(name))
		}
	}
	return settings
}

func hasAnotherSheet(form url.Values) bool {
	return form.Has(shownSheetField) && form.Get(shownSheetField) != form.Get("sheet")
}

func readSheet(v *page.Visit, data []byte, settings url.Values) (*sheetPlan, error) {
	c, err := v.ReadCatalog()
	if err != nil {
		return nil, err
	}
	p := &sheetPlan{settings: settings, catalog: c, locale: v.LocaleForNewUsers()}
	source := sheet.Source{Encoding: settings.Get("encoding")}
	source.Sheet, _ = strconv.Atoi(settings.Get("sheet")) // Anything else chooses none.
	p.table, err = sheet.Read(data, source, roster.Score)
	if problem, isProblem := errors.AsType[sheet.Problem](err); isProblem { // Only the chosen sheet can have one.
		p.problems = []string{v.T("The sheet that you chose cannot be taken.") + " " + v.T(string(problem))}
		p.table, err = sheet.Read(data, sheet.Source{}, roster.Score)
	}
	if err != nil {
		return nil, page.ErrBadRequest
	}
	p.layout = roster.Match(p.table)
	for i := range p.layout.Columns {
		if name := columnField(i); settings.Has(name) && settings.Get(name) != undecided {
			p.layout.Choose(i, roster.Column(settings.Get(name)))
		}
	}
	if settings.Has("locale") {
		p.locale = settings.Get("locale")
	}
	p.clubID = cmp.Or(settings.Get("clubId"), p.onlyClub(), v.Viewer.ClubId)
	if !slices.ContainsFunc(c.Clubs, func(club page.Club) bool { return club.Id == p.clubID }) {
		return nil, page.ErrBadRequest
	}
	return p, nil
}

// clubsNamed lists the ids of the clubs that a cell means.
func (p *sheetPlan) clubsNamed(name string) (ids []string) {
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
func (p *sheetPlan) onlyClub() string {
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

func headingOf(v *page.Visit, p *sheetPlan, column int) string {
	heading := v.T("Column %d", column+1)
	if p.table.Header != nil {
		return cmp.Or(p.table.Header[column], heading)
	}
	return heading
}

// sampleOf is a column's first cell that is filled.
func (p *sheetPlan) sampleOf(column int) string {
	for _, row := range p.table.Rows {
		if cell := row.Cells[column]; cell != "" {
			sample, _ := page.InBrief(cell, "")
			return sample
		}
	}
	return ""
}

// mainSettings are always in sight, since a wrong one makes the whole preview wrong.
func mainSettings(v *page.Visit, p *sheetPlan) (fields []*page.Field) {
	if v.Viewer.ManagesClubs() {
		fields = append(fields, &page.Field{Name: "clubId", Label: v.T("Club"), Kind: page.SelectKind, Value: p.clubID, Options: page.ClubOptions(p.catalog.Clubs)})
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
			Name: "encoding", Label: v.T("Encoding"), Hint: v.T("If names with accents look wrong, try another."), Kind: page.SelectKind, Value: p.table.Encoding,
		}
		for _, encoding := range sheet.Encodings {
			encodings.Options = append(encodings.Options, page.Option{Value: encoding, Label: encoding})
		}
		fields = append(fields, encodings)
	}
	return fields
}

func otherSettings(v *page.Visit, p *sheetPlan) (fields []*page.Field) {
	var choices []page.Option
	for _, choice := range columnChoices {
		choices = append(choices, page.Option{Value: choice.Value, Label: v.T(choice.Label)})
	}
	for i, column := range p.layout.Columns {
		chooser := &page.Field{Name: columnField(i), Label: headingOf(v, p, i), Hint: p.sampleOf(i), Kind: page.SelectKind, Value: string(column), Options: choices}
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

// remark is a line about how the file was read.
type remark struct {
	Text    string
	IsGuess bool
}

func remarksOn(v *page.Visit, p *sheetPlan) (remarks []remark) {
	addList := func(label string, items []string) {
		if len(items) > 0 {
			brief, _ := page.InBrief(strings.Join(items, " · "), "")
			remarks = append(remarks, remark{Text: v.T("%s:", label) + " " + brief})
		}
	}
	var unused, titles []string
	for i, column := range p.layout.Columns {
		at := slices.IndexFunc(columnChoices, func(choice page.Option) bool { return choice.Value == string(column) })
		if at > 0 {
			label := v.T("%s:", v.T(columnChoices[at].Label))
			source := v.T("the column “%s”", headingOf(v, p, i))
			remarks = append(remarks, remark{label + " " + source, p.layout.IsGuess[i]})
		} else if p.sampleOf(i) != "" {
			unused = append(unused, headingOf(v, p, i))
		}
	}
	for _, title := range p.table.Titles {
		titles = append(titles, sheet.Plain(strings.Join(title.Cells, " ")))
	}
	addList(v.T("Columns that are not used"), unused)
	addList(v.T("Skipped at the top"), titles)
	if sheets := p.table.Sheets; len(sheets) > 1 {
		addList(v.T("Sheets that are not used"), slices.Delete(slices.Clone(sheets), p.table.Sheet-1, p.table.Sheet))
	}
	if !p.hasNumbers {
		remarks = append(remarks, remark{Text: v.T("Without member numbers, the list cannot tell who has left.")})
	}
	return remarks
}

// doubt asks which column holds something. Each answer is a link to the preview that follows from it.
type doubt struct {
	Question string
	Answers  []linkedAnswer
}

type linkedAnswer struct{ Label, Sample, Link string }

var columnQuestions = map[roster.Column]doubt{
	roster.Email:  {Question: "Which column holds the members' own addresses? Whoever reads an address gets that account."},
	roster.Number: {Question: "Which column holds the member numbers? A member must keep the same one from year to year."},
}

func doubtsAbout(v *page.Visit, p *sheetPlan) (doubts []doubt) {
	for _, column := range slices.Sorted(maps.Keys(p.layout.Doubts)) {
		asked := doubt{Question: v.T(columnQuestions[column].Question)}
		answer := func(label, sample string, chosen int) {
			settings := maps.Clone(p.settings)
			for _, likely := range p.layout.Doubts[column] {
				settings.Set(columnField(likely), page.When(likely == chosen, string(column)))
			}
			asked.Answers = append(asked.Answers, linkedAnswer{label, sample, v.Root + sheetPage + "?" + settings.Encode()})
		}
		for _, likely := range p.layout.Doubts[column] {
			answer(headingOf(v, p, likely), p.sampleOf(likely), likely)
		}
		answer(v.T("None of these"), "", -1)
		doubts = append(doubts, asked)
	}
	return doubts
}
