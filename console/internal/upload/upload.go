package upload

import (
	"cmp"
	"errors"
	"net/url"
	"strconv"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/refusal"
	"flsusers/internal/sheet"
)

func offerTemplate(v *page.Visit) error {
	v.StartCSV(v.T("members"), v.T("First name"), v.T("Last name"), v.T("Email"), v.T("User name"), v.T("Remarks"), v.T("Member number"))
	return nil
}

// A club's list takes two forms on one page. The first sends the file, which is kept for a day, and the second confirms its preview.
// The preview's address names the file and says how it is read, so Back and a reload show the page as it is now.

const (
	sheetPage = "/users/sheet"
	fileField = "list"
)

const uploadedList page.Shelf = "list "

func (u *uploads) showSheet(v *page.Visit) error {
	switch {
	case v.Query(fileField) != "":
		return u.withPlan(v, v.Request.URL.Query(), showPreview)
	case v.Form.Has(fileField):
		settings := settingsIn(v.Form)
		settings.Set("typed", v.Query("typed"))
		return v.Redirect(sheetPage+"?"+settings.Encode(), "")
	}
	return showSheetForm(v, "")
}

func showSheetForm(v *page.Visit, reminder string, problems ...string) error {
	cells := &page.Field{
		Name: "cells", Label: v.T("Or paste the cells"), Kind: page.ParagraphKind, Value: v.Form.Get("cells"), IsTyped: v.Form.Has("cells"),
	}
	f := &page.Form{Fields: []*page.Field{cells}}
	return v.Show(templates, page.View{
		Template: "sheet", Title: v.T("Upload the member list"), Section: "users", Problems: problems, Reminder: reminder, Content: f,
	})
}

func (u *uploads) takeSheet(v *page.Visit) error {
	if v.Form.Has(fileField) {
		return u.withPlan(v, v.Form, saveSheet)
	}
	data := []byte(cmp.Or(v.Form.Get("file"), v.Form.Get("cells")))
	leave, err := u.awaitPlaceForList(v)
	if err != nil {
		return err
	}
	defer leave()
	_, err = sheet.Read(data, sheet.Source{}, roster.Score)
	if problem, isProblem := errors.AsType[sheet.Problem](err); isProblem {
		return showSheetForm(v, "", v.T(string(problem)))
	}
	key := page.Fingerprint(v.Token + string(data)) // The same for two clicks, so that neither replaces the other's.
	if err := v.Shelve(uploadedList, key, string(data)); err != nil {
		return err
	}
	return v.Redirect(sheetPage+"?"+url.Values{fileField: {key}}.Encode(), "")
}

func (u *uploads) withPlan(v *page.Visit, settings url.Values, use func(*page.Visit, *sheetPlan) error) error {
	leave, err := u.awaitPlaceForList(v)
	if err != nil {
		return err
	}
	defer leave()
	data, err := v.Shelved(uploadedList, settings.Get(fileField))
	if err != nil {
		return err
	}
	if data == "" {
		return showSheetForm(v, v.T("Only your last list is kept, and for a day. To see this one, send it again."))
	}
	p, err := readSheet(v, []byte(data), settingsIn(settings))
	if err == nil {
		err = judge(v, p)
	}
	if err != nil {
		return err
	}
	return use(v, p)
}

// saveSheet does what is ticked in the preview, if that is still true. Otherwise it shows it anew.
func saveSheet(v *page.Visit, p *sheetPlan) error {
	p.reminder = v.T("The members or the columns have changed since that preview, so nothing was saved. Please check it again.")
	if p.key() != v.Form.Get("previewed") || len(p.layout.Doubts) > 0 {
		return showPreview(v, p)
	}
	rows, entries := p.tickedEntries(ticks{v.Form})
	if len(entries) == 0 {
		return redirectToList(v, p, page.Result{Notice: v.T("Nothing was changed.")})
	}
	answer, err := api.SyncUsers(v, p.clubID, entries, v.Form.Has("invite"), false)
	if err != nil {
		return err
	}
	if errs := answer.SyncUsers.UserErrors; len(errs) > 0 {
		return showRefusedPlan(v, p, rows, errs)
	}
	created, updated := answer.SyncUsers.Created, answer.SyncUsers.Updated
	disabled := len(entries) - len(rows)
	notice := sayCounts(v, len(created), len(updated)-disabled, disabled)
	var changes []page.Change
	for _, u := range append(created, updated...) {
		changes = append(changes, page.Change{UserID: u.Id, Version: u.Version})
	}
	v.OfferUndo(notice, changes)
	if v.Form.Has("invite") && len(created) > 0 {
		notice += " " + v.N("%d invitations are on their way.", len(created))
	}
	return redirectToList(v, p, page.Result{Notice: notice})
}

func sayCounts(v *page.Visit, created, changed, disabled int) string {
	return sheet.Plain(strings.Join([]string{
		page.When(created > 0, v.N("%d members were added.", created)),
		page.When(changed > 0, v.N("%d members were changed.", changed)),
		page.When(disabled > 0, v.N("%d accounts were disabled.", disabled)),
	}, " "))
}

// showRefusedPlan takes the row of each entry that has one.
func showRefusedPlan(v *page.Visit, p *sheetPlan, rows []*sheetRow, errs []page.UserError) error {
	const mostShown = 10
	for _, e := range errs[:min(len(errs), mostShown)] {
		if page.ReasonOf(e) == refusal.VersionChanged {
			return judgeAgain(v, p)
		}
		problem := e.Text
		if len(e.Field) > 1 {
			if position, _ := strconv.Atoi(e.Field[1]); position < len(rows) { // The API has written it.
				problem = v.T("%s:", v.T("Row %d", rows[position].line)) + " " + problem
			}
		}
		p.problems = append(p.problems, problem)
	}
	p.reminder = v.T("Nothing has been saved yet.")
	return showPreview(v, p)
}

// judgeAgain compares the table with the members once more.
func judgeAgain(v *page.Visit, p *sheetPlan) error {
	if err := judge(v, p); err != nil {
		return err
	}
	return showPreview(v, p)
}

// redirectToList leads to the members of the plan's club, with those first who were changed last.
func redirectToList(v *page.Visit, p *sheetPlan, done page.Result) error {
	query := url.Values{"sort": {"changed"}, "down": {"1"}, "result": {v.KeepResult(done)}}
	if v.Viewer.ManagesClubs() {
		query.Set("club", p.clubID)
	}
	return v.Redirect("/users?"+query.Encode(), "")
}
