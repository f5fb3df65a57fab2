package console

import (
	"errors"
	"net/url"
	"strconv"
	"strings"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
	"flsusers/internal/refusal"
	"flsusers/internal/sheet"
)

// A club's list takes two forms on one page. The first sends the file, which is kept for a day, and the second confirms its preview.
// The preview's address names the file and says how it is read, so Back and a reload show the page as it is now.

const (
	sheetPage = "/users/sheet"
	fileField = "list"
)

func showSheet(v *visit) error {
	switch {
	case v.query(fileField) != "":
		return v.withPlan(v.r.URL.Query(), v.showPreview)
	case v.form.Has(fileField):
		settings := settingsIn(v.form)
		settings.Set("typed", v.query("typed"))
		return v.redirect(sheetPage+"?"+settings.Encode(), "")
	}
	return v.showSheetForm()
}

func (v *visit) showSheetForm(problems ...string) error {
	cells := &field{
		Name: "cells", Label: v.t("Or paste the cells"), Kind: paragraphKind, Value: v.form.Get("cells"), IsTyped: v.form.Has("cells"),
	}
	f := &form{Fields: []*field{cells}}
	return v.show(page{Template: "sheet", Title: v.t("Upload the member list"), Section: "users", Problems: problems, Content: f})
}

func takeSheet(v *visit) error {
	if v.form.Has(fileField) {
		return v.withPlan(v.form, v.saveSheet)
	}
	data := v.upload
	if data == nil {
		data = []byte(v.form.Get("cells"))
	}
	leave, err := v.awaitPlaceForList()
	if err != nil {
		return err
	}
	defer leave()
	_, err = sheet.Read(data, sheet.Source{}, roster.Score)
	if problem, isProblem := errors.AsType[sheet.Problem](err); isProblem {
		return v.showSheetForm(v.t(string(problem)))
	}
	key := fingerprint(v.token + string(data)) // The same for two clicks, so that neither replaces the other's.
	if err := v.shelve(uploadedList, key, string(data)); err != nil {
		return err
	}
	return v.redirect(sheetPage+"?"+url.Values{fileField: {key}}.Encode(), "")
}

func (v *visit) withPlan(settings url.Values, use func(*sheetPlan) error) error {
	leave, err := v.awaitPlaceForList()
	if err != nil {
		return err
	}
	defer leave()
	data, err := v.shelved(uploadedList, settings.Get(fileField))
	if err != nil {
		return err
	}
	if data == "" {
		v.reminder = v.t("Only your last list is kept, and for a day. To see this one, send it again.")
		return v.showSheetForm()
	}
	p, err := v.readSheet([]byte(data), settingsIn(settings))
	if err == nil {
		err = v.judge(p)
	}
	if err != nil {
		return err
	}
	return use(p)
}

// saveSheet does what is ticked in the preview, if that is still true. Otherwise it shows it anew.
func (v *visit) saveSheet(p *sheetPlan) error {
	v.reminder = v.t("The members or the columns have changed since that preview, so nothing was saved. Please check it again.")
	if p.key() != v.form.Get("previewed") || len(p.layout.Doubts) > 0 {
		return v.showPreview(p)
	}
	rows, entries := p.tickedEntries(ticks{v.form})
	if len(entries) == 0 {
		return v.redirectToList(p.view(v), result{Notice: v.t("Nothing was changed.")})
	}
	answer, err := api.SyncUsers(v, p.clubID, entries, v.form.Has("invite"), false)
	if err != nil {
		return err
	}
	if errs := answer.SyncUsers.UserErrors; len(errs) > 0 {
		return v.showRefusedPlan(p, rows, errs)
	}
	created, updated := answer.SyncUsers.Created, answer.SyncUsers.Updated
	disabled := len(entries) - len(rows)
	notice := v.sayCounts(len(created), len(updated)-disabled, disabled)
	var changes []api.UserChangeInput
	for _, u := range append(created, updated...) {
		changes = append(changes, api.UserChangeInput{UserId: u.Id, Version: u.Version})
	}
	v.offerUndo(notice, changes)
	if v.form.Has("invite") && len(created) > 0 {
		notice += " " + v.n("%d invitations are on their way.", len(created))
	}
	return v.redirectToList(p.view(v), result{Notice: notice})
}

func (v *visit) sayCounts(created, changed, disabled int) string {
	return sheet.Plain(strings.Join([]string{
		when(created > 0, v.n("%d members were added.", created)),
		when(changed > 0, v.n("%d members were changed.", changed)),
		when(disabled > 0, v.n("%d accounts were disabled.", disabled)),
	}, " "))
}

// showRefusedPlan takes the row of each entry that has one.
func (v *visit) showRefusedPlan(p *sheetPlan, rows []*sheetRow, errs []userError) error {
	const mostShown = 10
	for _, e := range errs[:min(len(errs), mostShown)] {
		if reasonOf(e) == refusal.VersionChanged {
			return v.judgeAgain(p)
		}
		problem := e.Text
		if len(e.Field) > 1 {
			if position, _ := strconv.Atoi(e.Field[1]); position < len(rows) { // The API has written it.
				problem = v.t("%s:", v.t("Row %d", rows[position].line)) + " " + problem
			}
		}
		p.problems = append(p.problems, problem)
	}
	v.reminder = v.t("Nothing has been saved yet.")
	return v.showPreview(p)
}

// judgeAgain compares the table with the members once more.
func (v *visit) judgeAgain(p *sheetPlan) error {
	if err := v.judge(p); err != nil {
		return err
	}
	return v.showPreview(p)
}

// view is the list of the plan's club, with those first who were changed last.
func (p *sheetPlan) view(v *visit) search {
	return searchIn(url.Values{"sort": {"changed"}, "down": {"1"}, "club": {when(v.viewer.ManagesClubs(), p.clubID)}})
}
