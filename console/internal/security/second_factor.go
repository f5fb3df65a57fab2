package security

import (
	"net/url"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/security/api"
)

// Setting up takes two forms on one page. The first asks for the password, and the second shows the key and asks for a code.

func showSetUp(v *page.Visit) error {
	if v.Viewer.HasSecondFactor {
		return v.RedirectOrResume(page.SecurityPage(v.Viewer.Id), "")
	}
	return renderSetUp(v, nil)
}

func renderSetUp(v *page.Visit, errs []page.UserError) error {
	var reminder string
	if v.Viewer.NeedsSecondFactor && errs == nil {
		reminder = v.T("Your account needs a second factor before you can go on.")
	}
	if !v.Form.Has("uri") {
		return renderFirstStep(v, reminder, errs)
	}
	uri, err := url.Parse(v.Form.Get("uri"))
	if err != nil {
		return page.ErrBadRequest
	}
	picture, err := drawQRCode(v.Form.Get("uri"))
	if err != nil {
		return page.ErrBadRequest
	}
	uriField := &page.Field{Name: "uri", Kind: page.HiddenKind, Value: v.Form.Get("uri")}
	f := &page.Form{Fields: []*page.Field{uriField, page.NextField(v.WaitingApp()), v.CodeField("")}}
	v.Report(f, errs)
	content := struct {
		*page.Form
		Picture qrCode
		Key     string
	}{f, picture, uri.Query().Get("secret")}
	return v.Show(templates, page.View{
		Template: "set-up", Title: v.T("Set up a second factor"), Section: "security",
		Problems: f.Problems, Reminder: reminder, Content: content,
	})
}

func renderFirstStep(v *page.Visit, reminder string, errs []page.UserError) error {
	own, err := api.ReadOwnSessions(v)
	if err != nil {
		return err
	}
	asked := confirmedForm{
		Title: v.T("Set up a second factor"), Button: v.T("Continue"), Back: page.SecurityPage(v.Viewer.Id),
		Lead:   v.T("You need an authenticator app on your phone, or a password manager that makes such codes."),
		Fields: []*page.Field{page.NextField(v.WaitingApp())}, Reminder: reminder,
	}
	asked.Warning = warnOfTokens(v, own.Viewer.Sessions)
	return askForPassword(v, asked, errs)
}

// warnOfTokens names the API tokens that a new second factor would revoke. It is empty if there are none.
func warnOfTokens(v *page.Visit, sessions []api.Session) string {
	var names []string
	for _, session := range sessions {
		if session.Kind == api.SessionKindApiToken {
			names = append(names, session.Name)
		}
	}
	if names == nil {
		return ""
	}
	return v.T("Setting up a new second factor revokes these API tokens, and their scripts then stop: %s", strings.Join(names, ", "))
}

func setUpSecondFactor(v *page.Visit) error {
	if v.Form.Has("uri") {
		return confirmSecondFactor(v)
	}
	begun, err := api.BeginSecondFactor(v, v.Form.Get("password"))
	if err != nil {
		return err
	}
	if errs := begun.BeginSecondFactor.UserErrors; len(errs) > 0 {
		return renderSetUp(v, errs)
	}
	return v.ReturnToForm(page.SetUpPage, url.Values{"uri": {begun.BeginSecondFactor.Uri}, "next": {v.WaitingApp()}})
}

func confirmSecondFactor(v *page.Visit) error {
	answer, err := api.ConfirmSecondFactor(v, v.Form.Get("code"))
	if err != nil {
		return err
	}
	confirmed := answer.ConfirmSecondFactor
	if errs := confirmed.UserErrors; len(errs) > 0 {
		if page.ArgumentOf(errs[0]) != "code" { // The key is of no use any more.
			v.Form.Del("uri")
		}
		return renderSetUp(v, errs)
	}
	return redirectToOwnSecurity(v, page.Result{
		Notice: v.T("The second factor is on."), RecoveryCodes: strings.Join(confirmed.RecoveryCodes, "\n"),
	})
}

func showRemoval(v *page.Visit) error {
	return renderRemoval(v, nil)
}

func renderRemoval(v *page.Visit, errs []page.UserError) error {
	u, err := readSecurity(v)
	if err != nil {
		return err
	}
	asked := confirmedForm{
		Title: v.T("Remove the second factor of %s?", u.FriendlyName), Button: v.T("Remove the second factor"), Back: page.SecurityPage(u.Id),
		Lead: v.T("The password alone then opens the account. If someone has asked you for this, first make sure who it is."),
	}
	if u.Id == v.Viewer.Id {
		asked.Title = v.T("Remove your second factor?")
		asked.Lead = v.T("Your password alone then opens your account, and your recovery codes stop working. You can set up a new one later.")
	}
	if asked.Warning = warnOfTokens(v, u.Sessions); asked.Warning == "" {
		asked.Warning = v.T("Setting up a new second factor revokes all API tokens that the account has by then.")
	}
	return askForPassword(v, asked, errs)
}

func removeSecondFactor(v *page.Visit) error {
	u, err := readSecurity(v)
	if err != nil {
		return err
	}
	removed, err := api.RemoveSecondFactor(v, u.Id, v.Form.Get("password"))
	if err != nil {
		return err
	}
	if errs := removed.RemoveSecondFactor.UserErrors; len(errs) > 0 {
		return renderRemoval(v, errs)
	}
	return v.Redirect(page.SecurityPage(u.Id), "removed")
}
