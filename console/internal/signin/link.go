package signin

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/signin/api"
)

// linkFields carry a link's values from its address into the form.
func linkFields(link url.Values) []*page.Field {
	return []*page.Field{
		{Name: "userid", Kind: page.HiddenKind, Value: link.Get("userid")},
		{Name: "code", Kind: page.HiddenKind, Value: link.Get("code")},
	}
}

// showBadLink tells what the link was for by its page, since nothing else is known about a dead one.
func showBadLink(v *page.Visit) error {
	template, signIn := "bad-link", signInPage(v, url.Values{})
	if v.Request.URL.Path == "/console/confirm" {
		template = "bad-address-link"
		if isOwn, _ := isSignedInAs(v, cmp.Or(v.Form.Get("userid"), v.Query("userid"))); isOwn { // In doubt, the sign-in will do.
			signIn = cmp.Or(lastApp(v), "/")
		}
	}
	return v.Show(templates, page.View{
		Template: template, Title: v.T("This link does not work"), Status: http.StatusBadRequest, Content: v.Root + signIn,
	})
}

// readLink returns nil for a link that does not work.
func readLink(v *page.Visit, link url.Values) (*api.LinkInfo, error) {
	read, err := api.ReadLink(v, link.Get("userid"), link.Get("code"))
	if errors.Is(err, page.ErrBadRequest) {
		return nil, nil
	}
	return read.LinkInfo, err
}

func openLink(v *page.Visit) error {
	link := v.Request.URL.Query()
	if cookie, err := v.Request.Cookie(linkCookie); err == nil && !link.Has("code") {
		link, _ = url.ParseQuery(cookie.Value) // One that is damaged does not work.
	}
	return showLinkForm(v, link, nil)
}

// linkCookie holds a link while its user signs in. In the address of the sign-in, its code would reach a Referer header.
const linkCookie = "flsusers_link"

func linkQuery(link url.Values) string {
	return url.Values{"userid": {link.Get("userid")}, "code": {link.Get("code")}}.Encode()
}

func signInForLink(v *page.Visit, link url.Values, userName string) error {
	v.SetCookie(linkCookie, linkQuery(link))
	return v.Redirect("/sign-in?"+url.Values{"name": {userName}, "next": {"/confirm"}, "done": {"link-waits"}}.Encode(), "")
}

func isSignedInAs(v *page.Visit, userID string) (bool, error) {
	viewer, err := v.ReadViewer()
	switch {
	case errors.Is(err, page.ErrSignedOut):
		return false, nil
	case err == nil && viewer.ForcePasswordChangeNextLogon:
		return false, page.ErrNeedsPassword
	case err == nil && viewer.NeedsSecondFactor:
		return false, page.ErrNeedsFactor
	}
	return err == nil && strings.EqualFold(viewer.Id, userID), err
}

// showLinkForm asks for what the link still needs: a password, or only a click.
func showLinkForm(v *page.Visit, link url.Values, errs []page.UserError) error {
	info, err := readLink(v, link)
	if err != nil {
		return err
	}
	if info == nil {
		return showBadLink(v)
	}
	v.Speak(info.Locale)
	if info.NeedsSignIn {
		isOwn, err := isSignedInAs(v, link.Get("userid"))
		if err != nil {
			return err
		}
		if !isOwn {
			return signInForLink(v, link, info.UserName)
		}
	}
	club := &page.Field{Name: "club", Label: v.T("Club"), Kind: page.FixedKind, Value: info.ClubName}
	f := &page.Form{Fields: append(linkFields(link), club, v.UserNameField(info.UserName))}
	if !info.NeedsPassword {
		return v.Show(templates, page.View{Template: "confirm", Title: v.T("Confirm your address"), Content: f})
	}
	f.Fields = append(f.Fields, v.NewPasswordFields()...)
	v.Report(f, errs)
	reload := v.Root + "/choose-password?" + linkQuery(link)
	return v.Show(templates, page.View{
		Template: "choose-password", Title: v.T("Choose a password"), Problems: f.Problems, Reload: reload, Content: f,
	})
}

// isBadLink reports whether a mutation has refused the form's id or code.
func isBadLink(errs []page.UserError, err error) bool {
	isAboutCode := func(e page.UserError) bool { return page.ArgumentOf(e) == "code" }
	return errors.Is(err, page.ErrBadRequest) || slices.ContainsFunc(errs, isAboutCode)
}

func choosePassword(v *page.Visit) error {
	if errs := v.CheckRepetition(); errs != nil {
		return showLinkForm(v, v.Form, errs)
	}
	if info, _ := readLink(v, v.Form); info != nil { // Only for the language of a refusal.
		v.Speak(info.Locale)
	}
	answer, err := api.ResetPassword(v, v.Form.Get("userid"), v.Form.Get("code"), v.Form.Get("newPassword"))
	reset := answer.ResetPassword
	switch {
	case isBadLink(reset.UserErrors, err):
		return showBadLink(v)
	case err != nil:
		return err
	case len(reset.UserErrors) > 0:
		return showLinkForm(v, v.Form, reset.UserErrors)
	}
	return redirectToSignIn(v, v.Form.Get("userName"), "chosen")
}

func confirmAddress(v *page.Visit) error {
	answer, err := api.ConfirmEmail(v, v.Form.Get("userid"), v.Form.Get("code"))
	confirmed := answer.ConfirmEmail
	switch {
	case isBadLink(confirmed.UserErrors, err):
		return showBadLink(v)
	case err != nil:
		return err
	case len(confirmed.UserErrors) > 0: // Its user is no longer signed in.
		return signInForLink(v, v.Form, v.Form.Get("userName"))
	case confirmed.ResetCode != "":
		return showLinkForm(v, v.Form, nil)
	}
	v.SetCookie(linkCookie, "")
	if isOwn, _ := isSignedInAs(v, v.Form.Get("userid")); isOwn { // In doubt, the sign-in will do.
		return afterOwnConfirmation(v)
	}
	return redirectToSignIn(v, v.Form.Get("userName"), "confirmed")
}

// afterOwnConfirmation leads on to an app that has waited for the proof, or says what the link has done.
func afterOwnConfirmation(v *page.Visit) error {
	read, err := api.ReadAddressProof(v)
	profile := "/users/" + v.Form.Get("userid")
	switch {
	case err != nil:
		return err
	case read.Viewer.AddressProof == api.AddressProofProvedByAnother:
		return v.Redirect(profile, "address-shared")
	case lastApp(v) != "":
		return v.Redirect(lastApp(v), "")
	}
	return v.Redirect(profile, "address-confirmed")
}

// redirectToSignIn follows the use of a link. Whoever was signed in here is signed out, or apps would take the link's user for that person.
func redirectToSignIn(v *page.Visit, userName, notice string) error {
	if err := v.SignOut(); err != nil {
		return err
	}
	return v.Redirect(signInPage(v, url.Values{"name": {userName}, "done": {notice}}), "")
}
