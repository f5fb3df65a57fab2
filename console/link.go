package console

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
)

// The pages here are for those who cannot sign in. Opening one uses up nothing, since mail scanners open links too.

func showLostPassword(v *visit) error {
	return v.showLostPassword(nil)
}

func (v *visit) showLostPassword(errs []userError) error {
	read, err := api.ReadService(v)
	if err != nil {
		return err
	}
	f := &form{Fields: []*field{{
		Name: "nameOrEmail", Label: v.t("User name or email"), Kind: textKind, Value: v.form.Get("nameOrEmail"),
		IsTyped: v.form != nil, IsRequired: true, Autocomplete: "username",
	}}}
	v.report(f, errs)
	return v.show(page{Template: "lost-password", Title: v.t("Ask for a new link"), Problems: f.problems, Content: struct {
		*form
		SendsMail bool
	}{f, read.Service.SendsMail}})
}

func requestLink(v *visit) error {
	requested, err := api.RequestPasswordReset(v, roster.Trimmed(v.form.Get("nameOrEmail")), false, v.texts.Tag)
	if err != nil {
		return err
	}
	if errs := requested.RequestPasswordReset.UserErrors; len(errs) > 0 {
		return v.showLostPassword(errs)
	}
	if v.next() != "" {
		return v.redirect("/sign-in"+v.nextQuery()+"&done=requested", "")
	}
	return v.redirect("/sign-in", "requested")
}

// linkFields carry a link's values from its address into the form.
func linkFields(link url.Values) []*field {
	return []*field{{Name: "userid", Kind: hiddenKind, Value: link.Get("userid")}, {Name: "code", Kind: hiddenKind, Value: link.Get("code")}}
}

func (v *visit) showBadLink() error {
	return v.show(page{Template: "bad-link", Title: v.t("This link does not work"), Status: http.StatusBadRequest})
}

// readLink returns nil for a link that does not work.
func (v *visit) readLink(link url.Values) (*api.LinkInfo, error) {
	read, err := api.ReadLink(v, link.Get("userid"), link.Get("code"))
	if errors.Is(err, errBadRequest) {
		return nil, nil
	}
	return read.LinkInfo, err
}

func openLink(v *visit) error {
	link := v.r.URL.Query()
	if cookie, err := v.r.Cookie(linkCookie); err == nil && !link.Has("code") {
		link, _ = url.ParseQuery(cookie.Value) // One that is damaged does not work.
	}
	return v.showLinkForm(link, nil)
}

// linkCookie holds a link while its user signs in. In the address of the sign-in, its code would reach a Referer header.
const linkCookie = "flsusers_link"

func linkQuery(link url.Values) string {
	return url.Values{"userid": {link.Get("userid")}, "code": {link.Get("code")}}.Encode()
}

func (v *visit) signInForLink(link url.Values, userName string) error {
	v.setCookie(linkCookie, linkQuery(link))
	return v.redirect("/sign-in?"+url.Values{"name": {userName}, "next": {"/confirm"}, "done": {"link-waits"}}.Encode(), "")
}

func (v *visit) isSignedInAs(userID string) (bool, error) {
	read, err := api.ReadViewer(v)
	switch {
	case errors.Is(err, errSignedOut):
		return false, nil
	case err == nil && read.Viewer.ForcePasswordChangeNextLogon:
		return false, errNeedsPassword
	case err == nil && read.Viewer.NeedsSecondFactor:
		return false, errNeedsFactor
	}
	return err == nil && strings.EqualFold(read.Viewer.Id, userID), err
}

// showLinkForm asks for what the link still needs: a password, or only a click.
func (v *visit) showLinkForm(link url.Values, errs []userError) error {
	info, err := v.readLink(link)
	if err != nil {
		return err
	}
	if info == nil {
		return v.showBadLink()
	}
	v.language = cmp.Or(languages[info.Locale], v.language)
	if info.NeedsSignIn {
		isOwn, err := v.isSignedInAs(link.Get("userid"))
		if err != nil {
			return err
		}
		if !isOwn {
			return v.signInForLink(link, info.UserName)
		}
	}
	club := &field{Name: "club", Label: v.t("Club"), Kind: fixedKind, Value: info.ClubName}
	f := &form{Fields: append(linkFields(link), club, v.userNameField(info.UserName))}
	if !info.NeedsPassword {
		return v.show(page{Template: "confirm", Title: v.t("Confirm your address"), Content: f})
	}
	f.Fields = append(f.Fields, v.newPasswordFields()...)
	v.report(f, errs)
	reload := v.root + "/choose-password?" + linkQuery(link)
	return v.show(page{Template: "choose-password", Title: v.t("Choose a password"), Problems: f.problems, Reload: reload, Content: f})
}

// isBadLink reports whether a mutation has refused the form's id or code.
func isBadLink(errs []userError, err error) bool {
	return errors.Is(err, errBadRequest) || slices.ContainsFunc(errs, func(e userError) bool { return argumentOf(e) == "code" })
}

func choosePassword(v *visit) error {
	if errs := v.checkRepetition(); errs != nil {
		return v.showLinkForm(v.form, errs)
	}
	if info, _ := v.readLink(v.form); info != nil { // Only for the language of a refusal.
		v.language = cmp.Or(languages[info.Locale], v.language)
	}
	answer, err := api.ResetPassword(v, v.form.Get("userid"), v.form.Get("code"), v.form.Get("newPassword"))
	reset := answer.ResetPassword
	switch {
	case isBadLink(reset.UserErrors, err):
		return v.showBadLink()
	case err != nil:
		return err
	case len(reset.UserErrors) > 0:
		return v.showLinkForm(v.form, reset.UserErrors)
	}
	return v.redirectToSignIn(v.form.Get("userName"), "chosen")
}

func confirmAddress(v *visit) error {
	answer, err := api.ConfirmEmail(v, v.form.Get("userid"), v.form.Get("code"))
	confirmed := answer.ConfirmEmail
	switch {
	case isBadLink(confirmed.UserErrors, err):
		return v.showBadLink()
	case err != nil:
		return err
	case len(confirmed.UserErrors) > 0: // Its user is no longer signed in.
		return v.signInForLink(v.form, v.form.Get("userName"))
	case confirmed.ResetCode != "":
		return v.showLinkForm(v.form, nil)
	}
	v.setCookie(linkCookie, "")
	if isOwn, _ := v.isSignedInAs(v.form.Get("userid")); isOwn { // In doubt, the sign-in will do.
		return v.redirect("/users/"+v.form.Get("userid"), "address-confirmed")
	}
	return v.redirectToSignIn(v.form.Get("userName"), "confirmed")
}

func (v *visit) redirectToSignIn(userName, notice string) error {
	query := url.Values{"name": {userName}, "done": {notice}}
	if next := v.lastApp(); next != "" {
		query.Set("next", next)
	}
	return v.redirect("/sign-in?"+query.Encode(), "")
}

func showMailbox(v *visit) error {
	if v.Mailbox == nil {
		return errNoPage
	}
	return v.show(page{Template: "mailbox", Title: v.t("The demo's mailbox"), Section: "mailbox", Content: v.Mailbox.Messages()})
}
