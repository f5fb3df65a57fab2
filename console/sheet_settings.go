package console

import (
	"cmp"
	"errors"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
	"flsusers/internal/sheet"
)

// This file is about how a list is read: which sheet, in which encoding, for which club, and what its columns hold.

var columnChoices = []option{
	option{"", "Not used"}, option{"name", "Whole name"}, option{"first", "First name"}, option{"last", "Last name"},
	option{"email", "Email"}, option{"number", "Member number"}, option{"user", "User name"}, option{"remarks", "Remarks"}, option{"club", "Club"},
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

func (v *visit) readSheet(data []byte, settings url.Values) (*sheetPlan, error) {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return nil, err
	}
	p := &sheetPlan{settings: settings, catalog: c, locale: v.localeForNewUsers()}
	source := sheet.Source{Encoding: settings.Get("encoding")}
	source.Sheet, _ = strconv.Atoi(settings.Get("sheet")) // Anything else chooses none.
	p.table, err = sheet.Read(data, source, roster.Score)
	if problem, isProblem := errors.AsType[sheet.Problem](err); isProblem { // Only the chosen sheet can have one.
		p.problems = []string{v.t("The sheet that you chose cannot be taken.") + " " + v.t(string(problem))}
		p.table, err = sheet.Read(data, sheet.Source{}, roster.Score)
	}
	if err != nil {
		return nil, errBadRequest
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
	p.clubID = cmp.Or(settings.Get("clubId"), p.onlyClub(), v.viewer.ClubId)
	if !slices.ContainsFunc(c.Clubs, func(club api.Club) bool { return club.Id == p.clubID }) {
		return nil, errBadRequest
	}
	return p, nil
}

// clubsNamed lists the ids of the clubs that a cell means.
func (p *sheetPlan) clubsNamed(name string) (ids []string) {
	if p.clubsByName == nil {
		p.clubsByName = map[string][]string{}
		for _, club := range p.catalog.Clubs {
			key := asSearched(club.Name)
			p.clubsByName[key] = append(p.clubsByName[key], club.Id)
		}
	}
	if name == "" {
		return nil
	}
	return p.clubsByName[asSearched(name)]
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

func (v *visit) headingOf(p *sheetPlan, column int) string {
	heading := v.t("Column %d", column+1)
	if p.table.Header != nil {
		return cmp.Or(p.table.Header[column], heading)
	}
	return heading
}

// sampleOf is a column's first cell that is filled.
func (p *sheetPlan) sampleOf(column int) string {
	for _, row := range p.table.Rows {
		if cell := row.Cells[column]; cell != "" {
			sample, _ := inBrief(cell, "")
			return sample
		}
	}
	return ""
}

// mainSettings are always in sight, since a wrong one makes the whole preview wrong.
func (v *visit) mainSettings(p *sheetPlan) (fields []*field) {
	if v.viewer.ManagesClubs() {
		fields = append(fields, &field{Name: "clubId", Label: v.t("Club"), Kind: selectKind, Value: p.clubID, Options: clubOptions(p.catalog.Clubs)})
	}
	if len(p.table.Sheets) > 1 {
		sheets := &field{Name: "sheet", Label: v.t("Sheet"), Kind: selectKind, Value: strconv.Itoa(p.table.Sheet)}
		for i, name := range p.table.Sheets {
			sheets.Options = append(sheets.Options, option{strconv.Itoa(i + 1), name})
		}
		fields = append(fields, sheets, &field{Name: shownSheetField, Kind: hiddenKind, Value: sheets.Value})
	}
	if p.table.Encoding != "" {
		encodings := &field{
			Name: "encoding", Label: v.t("Encoding"), Hint: v.t("If names with accents look wrong, try another."), Kind: selectKind, Value: p.table.Encoding,
		}
		for _, encoding := range sheet.Encodings {
			encodings.Options = append(encodings.Options, option{encoding, encoding})
		}
		fields = append(fields, encodings)
	}
	return fields
}

func (v *visit) otherSettings(p *sheetPlan) (fields []*field) {
	var choices []option
	for _, choice := range columnChoices {
		choices = append(choices, option{choice.Value, v.t(choice.Label)})
	}
	for i, column := range p.layout.Columns {
		chooser := &field{Name: columnField(i), Label: v.headingOf(p, i), Hint: p.sampleOf(i), Kind: selectKind, Value: string(column), Options: choices}
		if p.layout.IsInDoubt(i) {
			chooser.Value, chooser.Options = undecided, append([]option{{undecided, v.t("Not chosen")}}, choices...)
		}
		fields = append(fields, chooser)
	}
	return append(fields, &field{
		Name: "locale", Label: v.t("Language"), Hint: v.t("For the new members."),
		Kind: selectKind, Value: p.locale, Options: localeChoices.listed(v, p.catalog),
	})
}

// remark is a line about how the file was read.
type remark struct {
	Text    string
	IsGuess bool
}

func (v *visit) remarksOn(p *sheetPlan) (remarks []remark) {
	addList := func(label string, items []string) {
		if len(items) > 0 {
			brief, _ := inBrief(strings.Join(items, " · "), "")
			remarks = append(remarks, remark{Text: v.t("%s:", label) + " " + brief})
		}
	}
	var unused, titles []string
	for i, column := range p.layout.Columns {
		at := slices.IndexFunc(columnChoices, func(choice option) bool { return choice.Value == string(column) })
		if at > 0 {
			label := v.t("%s:", v.t(columnChoices[at].Label))
			source := v.t("the column “%s”", v.headingOf(p, i))
			remarks = append(remarks, remark{label + " " + source, p.layout.IsGuess[i]})
		} else if p.sampleOf(i) != "" {
			unused = append(unused, v.headingOf(p, i))
		}
	}
	for _, title := range p.table.Titles {
		titles = append(titles, sheet.Plain(strings.Join(title.Cells, " ")))
	}
	addList(v.t("Columns that are not used"), unused)
	addList(v.t("Skipped at the top"), titles)
	if sheets := p.table.Sheets; len(sheets) > 1 {
		addList(v.t("Sheets that are not used"), slices.Delete(slices.Clone(sheets), p.table.Sheet-1, p.table.Sheet))
	}
	if !p.hasNumbers {
		remarks = append(remarks, remark{Text: v.t("Without member numbers, the list cannot tell who has left.")})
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

func (v *visit) doubtsAbout(p *sheetPlan) (doubts []doubt) {
	for _, column := range slices.Sorted(maps.Keys(p.layout.Doubts)) {
		asked := doubt{Question: v.t(columnQuestions[column].Question)}
		answer := func(label, sample string, chosen int) {
			settings := maps.Clone(p.settings)
			for _, likely := range p.layout.Doubts[column] {
				settings.Set(columnField(likely), when(likely == chosen, string(column)))
			}
			asked.Answers = append(asked.Answers, linkedAnswer{label, sample, v.root + sheetPage + "?" + settings.Encode()})
		}
		for _, likely := range p.layout.Doubts[column] {
			answer(v.headingOf(p, likely), p.sampleOf(likely), likely)
		}
		answer(v.t("None of these"), "", -1)
		doubts = append(doubts, asked)
	}
	return doubts
}
