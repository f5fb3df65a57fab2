package console

import (
	"cmp"
	"errors"
	"net/url"
	"strconv"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
	"flsusers/internal/sheet"
)

// Adding members from a spreadsheet takes two forms on one page. The first sends the cells, and the second confirms their preview.

const sheetPage = "/users/sheet"

var columnChoices = []option{
	option{"", "Not used"}, option{"name", "Whole name"}, option{"first", "First name"}, option{"last", "Last name"},
	option{"email", "Email"}, option{"user", "User name"}, option{"remarks", "Remarks"},
}

func showSheet(v *visit) error {
	if !v.form.Has("table") {
		if v.form == nil && v.query("typed") != "" {
			v.reminder = v.t("That preview has been used or has expired. To see it again, send the table again.")
		}
		return v.showSheetForm()
	}
	p, err := v.planSheet()
	if err != nil {
		return err
	}
	return v.showPreview(p)
}

func (v *visit) showSheetForm(problems ...string) error {
	cells := &field{
		Name: "cells", Label: v.t("Or paste the cells"), Kind: paragraphKind, Value: v.form.Get("cells"), IsTyped: v.form.Has("cells"),
	}
	f := &form{Fields: []*field{cells}}
	return v.show(page{Template: "sheet", Title: v.t("Add from a spreadsheet"), Section: "users", Problems: problems, Content: f})
}

func takeSheet(v *visit) error {
	if v.form.Has("table") {
		return addFromSheet(v)
	}
	data := v.upload
	if data == nil {
		data = []byte(v.form.Get("cells"))
	}
	table, err := sheet.Read(data, roster.Score)
	if problem, isProblem := errors.AsType[sheet.Problem](err); isProblem {
		return v.showSheetForm(v.t(string(problem)))
	}
	return v.returnToForm(sheetPage, url.Values{"table": {table.Text()}})
}

func (v *visit) planSheet() (*sheetPlan, error) {
	table, err := sheet.Read([]byte(v.form.Get("table")), roster.Score)
	if err != nil {
		return nil, errBadRequest
	}
	p := &sheetPlan{table: table, columns: roster.Match(table), locale: v.localeForNewUsers()}
	p.clubID = cmp.Or(v.form.Get("clubId"), v.viewer.ClubId)
	if v.form.Has("locale") {
		p.locale = v.form.Get("locale")
	}
	for i := range p.columns {
		if name := columnField(i); v.form.Has(name) {
			p.columns[i] = roster.Column(v.form.Get(name))
		}
	}
	return p, v.judge(p)
}

func columnField(index int) string {
	return "column" + strconv.Itoa(index+1)
}

// preview is what that page shows.
type preview struct {
	Fields            []*field
	Titles            [][]string
	Rows              []*sheetRow
	New, Known, Wrong int
	SendsMail         bool
}

func (v *visit) showPreview(p *sheetPlan) error {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	fields := v.columnFields(p)
	fields = append(fields,
		&field{Name: "table", Kind: hiddenKind, Value: p.table.Text()},
		&field{Name: "previewed", Kind: hiddenKind, Value: p.key()},
		&field{
			Name: "locale", Label: v.t("Language"), Hint: v.t("For these pages, and for mails."),
			Kind: selectKind, Value: p.locale, Options: localeChoices.listed(v, c),
		},
	)
	if v.viewer.ManagesClubs() {
		fields = append(fields, &field{Name: "clubId", Label: v.t("Club"), Kind: selectKind, Value: p.clubID, Options: clubOptions(c.Clubs)})
	}
	content := preview{
		Fields: fields, Titles: p.table.Titles, Rows: p.rows, SendsMail: c.Service.SendsMail,
		New: len(p.rowsThatAre(newRow)), Known: len(p.rowsThatAre(knownRow)), Wrong: len(p.rowsThatAre(wrongRow)),
	}
	return v.show(page{Template: "preview", Title: v.t("Check the new members"), Section: "users", Content: content})
}

func (v *visit) columnFields(p *sheetPlan) (fields []*field) {
	var choices []option
	for _, choice := range columnChoices {
		choices = append(choices, option{choice.Value, v.t(choice.Label)})
	}
	for i, column := range p.columns {
		label := v.t("Column %d", i+1)
		if p.table.Header != nil {
			label = cmp.Or(p.table.Header[i], label)
		}
		fields = append(fields, &field{
			Name: columnField(i), Label: label, Hint: p.table.Rows[0][i], Kind: selectKind, Value: string(column), Options: choices,
		})
	}
	return fields
}

// addFromSheet adds exactly those whom the preview has shown as new, or else shows it anew.
func addFromSheet(v *visit) error {
	p, err := v.planSheet()
	if err != nil {
		return err
	}
	inputs, invite := p.inputs(), v.form.Has("invite")
	v.reminder = v.t("The preview has changed, so nobody was added. Please check it again.")
	if p.key() != v.form.Get("previewed") || len(inputs) == 0 {
		return v.showPreview(p)
	}
	created, err := api.CreateUsers(v, inputs, invite, false)
	if err != nil {
		return err
	}
	if len(created.CreateUsers.UserErrors) > 0 {
		return showSheet(v)
	}
	notice := v.n("%d members were added.", len(inputs))
	if invite {
		notice += " " + v.n("%d invitations are on their way.", len(inputs))
	}
	return v.redirectToList(search{url.Values{"sort": {"created"}, "down": {"1"}}}, result{Notice: notice})
}
