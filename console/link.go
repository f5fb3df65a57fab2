package console

import (
	"errors"
	"net/http"
	"net/url"
	"slices"

	"flsusers/console/internal/api"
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
		IsRequired: true, Autocomplete: "username",
	}}}
	v.report(f, errs)
	return v.show(page{Template: "lost-password", Title: v.t("Ask for a new link"), Problems: f.problems, Content: struct {
		*form
		SendsMail bool
	}{f, read.Service.SendsMail}})
}

func requestLink(v *visit) error {
	requested, err := api.RequestPasswordReset(v, trimmed(v.form.Get("nameOrEmail")))
	if err != nil {
		return err
	}
	if errs := requested.RequestPasswordReset.UserErrors; len(errs) > 0 {
		return v.showLostPassword(errs)
	}
	return v.redirect("/sign-in", "requested")
}

// linkFields carry a link's values from its address into the form, so that the next address holds none.
func linkFields(link url.Values) []*field {
	return []*field{{Name: "userid", Kind: hiddenKind, Value: link.Get("userid")}, {Name: "code", Kind: hiddenKind, Value: link.Get("code")}}
}

func (v *visit) showBadLink() error {
	return v.show(page{Template: "bad-link", Title: v.t("This link does not work"), Status: http.StatusBadRequest})
}

func showChoosePassword(v *visit) error {
	if v.query("userid") == "" || v.query("code") == "" {
		return v.showBadLink()
	}
	return v.showChoosePassword(v.r.URL.Query(), nil)
}

func (v *visit) showChoosePassword(link url.Values, errs []userError) error {
	f := &form{Fields: append(v.newPasswordFields(), linkFields(link)...)}
	v.report(f, errs)
	return v.show(page{Template: "choose-password", Title: v.t("Choose a password"), Problems: f.problems, Content: f})
}

// isBadLink reports whether a mutation has refused the form's id or code.
func isBadLink(errs []userError, err error) bool {
	return errors.Is(err, errBadRequest) || slices.ContainsFunc(errs, func(e userError) bool { return argumentOf(e) == "code" })
}

func (v *visit) resetPassword() ([]userError, error) {
	reset, err := api.ResetPassword(v, v.form.Get("userid"), v.form.Get("code"), v.form.Get("newPassword"))
	return reset.ResetPassword.UserErrors, err
}

// choosePassword takes any kind of link. It tries the password first, so that one that is refused does not use up an invitation.
func choosePassword(v *visit) error {
	if errs := v.checkRepetition(); errs != nil {
		return v.showChoosePassword(v.form, errs)
	}
	errs, err := v.resetPassword()
	switch {
	case isBadLink(errs, err):
		return v.acceptInvitation()
	case err != nil:
		return err
	case len(errs) > 0:
		return v.showChoosePassword(v.form, errs)
	}
	return v.redirect("/sign-in", "chosen")
}

func (v *visit) acceptInvitation() error {
	answer, err := api.ConfirmEmail(v, v.form.Get("userid"), v.form.Get("code"))
	confirmed := answer.ConfirmEmail
	switch {
	case isBadLink(confirmed.UserErrors, err):
		return v.showBadLink()
	case err != nil:
		return err
	case confirmed.ResetCode == "":
		return v.redirect("/sign-in", "confirmed")
	}
	// The invitation is used up, so whatever happens now, the form goes on with the new code.
	v.form.Set("code", confirmed.ResetCode)
	if !v.form.Has("newPassword") {
		return v.showChoosePassword(v.form, nil)
	}
	errs, err := v.resetPassword()
	if err != nil {
		return v.showChoosePassword(v.form, []userError{{Message: "The service cannot answer at the moment. Try again shortly."}})
	}
	if isBadLink(errs, nil) {
		return v.showBadLink()
	}
	return v.redirect("/sign-in", "chosen")
}

func showConfirm(v *visit) error {
	return v.show(page{Template: "confirm", Title: v.t("Confirm your address"), Content: &form{Fields: linkFields(v.r.URL.Query())}})
}

func confirmAddress(v *visit) error {
	v.form.Del("newPassword")
	return v.acceptInvitation()
}

func showMailbox(v *visit) error {
	if v.Mailbox == nil {
		return errNoPage
	}
	return v.show(page{Template: "mailbox", Title: v.t("The demo's mailbox"), Section: "mailbox", Content: v.Mailbox.Messages()})
}
