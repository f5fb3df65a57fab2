package upload

import (
	"cmp"
	"errors"
	"net/url"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/sheet"
)

// A club's list takes two forms on one page. The first sends the file, which is kept for a day, and the second confirms its preview.
// The preview's address names the file and says how it is read, so Back and a reload show the page as it is now.

const (
	listPage  = "/users/sheet"
	listField = "list"
)

const uploadedList page.Shelf = "list "

func (u *uploads) showList(v *page.Visit) error {
	switch {
	case v.Query(listField) != "":
		return u.withPlan(v, v.Request.URL.Query(), showPreview)
	case v.Form.Has(listField):
		settings := settingsIn(v.Form)
		settings.Set("typed", v.Query("typed"))
		return v.Redirect(previewAddress(settings), "")
	}
	return showUploadForm(v, "")
}

func showUploadForm(v *page.Visit, reminder string, problems ...string) error {
	cells := &page.Field{
		Name: "cells", Label: v.T("Or paste the cells"), Kind: page.ParagraphKind, Value: v.Form.Get("cells"), IsTyped: v.Form.Has("cells"),
	}
	f := &page.Form{Fields: []*page.Field{cells}}
	return v.Show(templates, page.View{
		Template: "upload", Title: v.T("Upload the member list"), Section: "users", Problems: problems, Reminder: reminder, Content: f,
	})
}

func (u *uploads) takeList(v *page.Visit) error {
	if v.Form.Has(listField) {
		return u.withPlan(v, v.Form, save)
	}
	data := []byte(cmp.Or(v.Form.Get("file"), v.Form.Get("cells")))
	leave, err := u.awaitPlaceForList(v)
	if err != nil {
		return err
	}
	defer leave()
	_, err = sheet.Read(data, sheet.Source{}, roster.Score)
	if problem, isProblem := explainUnreadable(v, err); isProblem {
		return showUploadForm(v, "", problem)
	}
	key := page.Fingerprint(v.Token + string(data)) // The same for two clicks, so that neither replaces the other's.
	if err := v.Shelve(uploadedList, key, string(data)); err != nil {
		return err
	}
	return v.Redirect(previewAddress(url.Values{listField: {key}}), "")
}

// explainUnreadable words an error of sheet.Read. One that choosing an encoding can mend is no problem.
func explainUnreadable(v *page.Visit, err error) (problem string, isProblem bool) {
	if damage, isDamaged := errors.AsType[*sheet.DamagedError](err); isDamaged {
		return v.T("The file is in UTF-8, but line %d is not. Correct that line, or copy the cells and paste them.", damage.Line), true
	}
	if problem, isProblem := errors.AsType[sheet.Problem](err); isProblem {
		return v.T(string(problem)), true
	}
	return "", false
}

// withPlan reads the list that the settings name, compares it with the club, and hands the result to use.
func (u *uploads) withPlan(v *page.Visit, settings url.Values, use func(*page.Visit, *plan) error) error {
	leave, err := u.awaitPlaceForList(v)
	if err != nil {
		return err
	}
	defer leave()
	data, err := v.Shelved(uploadedList, settings.Get(listField))
	if err != nil {
		return err
	}
	if data == "" {
		return showUploadForm(v, v.T("Only your last list is kept, and for a day. To see this one, send it again."))
	}
	p, err := readList(v, []byte(data), settingsIn(settings))
	if errors.Is(err, sheet.ErrEncoding) {
		return askForEncoding(v, []byte(data), settingsIn(settings))
	}
	if problem, isProblem := explainUnreadable(v, err); isProblem {
		return showUploadForm(v, "", problem)
	}
	if err != nil {
		return err
	}
	if err := compare(v, p); err != nil {
		return err
	}
	return use(v, p)
}
