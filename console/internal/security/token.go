package security

import (
	"strconv"
	"time"

	"flsusers/console/internal/page"
	"flsusers/console/internal/security/api"
	"flsusers/internal/charset"
)

func showTokenForm(v *page.Visit) error {
	return renderTokenForm(v, nil)
}

func renderTokenForm(v *page.Visit, errs []page.UserError) error {
	return askForPassword(v, confirmedForm{
		Title: v.T("Make an API token"), Button: v.T("Make the token"), Back: page.SecurityPage(v.Viewer.Id),
		Lead: v.T("A token lets a script act with your rights, without your password."),
		Fields: []*page.Field{
			{Name: "name", Label: v.T("What it is for"), Kind: page.TextKind, Value: v.Form.Get("name"), IsRequired: true, Autocomplete: "off"},
			{Name: "months", Label: v.T("Valid for"), Kind: page.SelectKind, Value: v.Form.Get("months"), Options: []page.Option{
				{Value: "12", Label: v.T("One year")}, {Value: "1", Label: v.T("One month")},
			}},
			{Name: "readOnly", Label: v.T("It may only read"), Kind: page.CheckboxKind, Value: strconv.FormatBool(v.Form.Has("readOnly"))},
			{
				Name: "membersOnly", Label: v.T("It may change only ordinary members"), Kind: page.CheckboxKind,
				Hint:  v.T("It can then neither change an administrator nor appoint one, and does not work in the flight log."),
				Value: strconv.FormatBool(v.Form == nil || v.Form.Has("membersOnly")),
			},
		},
	}, errs)
}

func createToken(v *page.Visit) error {
	months, err := strconv.Atoi(v.Form.Get("months"))
	if err != nil {
		return page.ErrBadRequest
	}
	name := charset.Trimmed(v.Form.Get("name"))
	expiresAt := time.Now().AddDate(0, months, 0)
	made, err := api.CreateApiToken(v, name, v.Form.Get("password"), v.Form.Has("readOnly"), v.Form.Has("membersOnly"), expiresAt)
	if err != nil {
		return err
	}
	if errs := made.CreateApiToken.UserErrors; len(errs) > 0 {
		return renderTokenForm(v, errs)
	}
	notice := v.T("Here is your token. Copy it now, because it cannot be shown later.")
	return redirectToOwnSecurity(v, page.Result{Notice: notice, Token: made.CreateApiToken.Token})
}
