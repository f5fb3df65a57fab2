package console

import (
	"errors"
	"net/http"
	"net/url"
	"slices"
)

// The pages here are for those who cannot sign in. Opening one uses up nothing, since mail scanners open links too.

func showLostPassword(v *visit) error {
	return v.showLostPassword(nil)
}

func (v *visit) showLostPassword(errs []userError) error {
	service, err := v.readService()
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
	}{f, service.SendsMail}})
}

func requestLink(v *visit) error {
	requested, err := v.mutate(`mutation($who: String!) { result: requestPasswordReset(nameOrEmail: $who) {`+userErrors+`} }`,
		variables{"who": trimmed(v.form.Get("nameOrEmail"))})
	if err != nil {
		return err
	}
	if len(requested.UserErrors) > 0 {
		return v.showLostPassword(requested.UserErrors)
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

// useLink runs a mutation with the form's $id and $code. isGood is false if either is refused.
func (v *visit) useLink(mutation string) (used result, isGood bool, err error) {
	used, err = v.mutate(mutation, variables{"id": v.form.Get("userid"), "code": v.form.Get("code"), "new": v.form.Get("newPassword")})
	if errors.Is(err, errBadRequest) {
		return used, false, nil
	}
	isBadCode := func(e userError) bool { return e.argument() == "code" }
	return used, !slices.ContainsFunc(used.UserErrors, isBadCode), err
}

const (
	resetMutation = `mutation($id: UUID!, $code: String!, $new: String!) {
		result: resetPassword(id: $id, code: $code, newPassword: $new) {` + userErrors + `}
	}`
	confirmMutation = `mutation($id: UUID!, $code: String!) { result: confirmEmail(id: $id, code: $code) { resetCode` + userErrors + `} }`
)

// choosePassword takes any kind of link. It tries the password first, so that one that is refused does not use up an invitation.
func choosePassword(v *visit) error {
	if errs := v.checkRepetition(); errs != nil {
		return v.showChoosePassword(v.form, errs)
	}
	reset, isGood, err := v.useLink(resetMutation)
	switch {
	case err != nil:
		return err
	case !isGood:
		return v.acceptInvitation()
	case len(reset.UserErrors) > 0:
		return v.showChoosePassword(v.form, reset.UserErrors)
	}
	return v.redirect("/sign-in", "chosen")
}

func (v *visit) acceptInvitation() error {
	confirmed, isGood, err := v.useLink(confirmMutation)
	switch {
	case err != nil:
		return err
	case !isGood:
		return v.showBadLink()
	case confirmed.ResetCode == "":
		return v.redirect("/sign-in", "confirmed")
	}
	// The invitation is used up, so whatever happens now, the form goes on with the new code.
	v.form.Set("code", confirmed.ResetCode)
	if !v.form.Has("newPassword") {
		return v.showChoosePassword(v.form, nil)
	}
	_, isGood, err = v.useLink(resetMutation)
	if err != nil {
		return v.showChoosePassword(v.form, []userError{{Message: "The service cannot answer at the moment. Try again shortly."}})
	}
	if !isGood {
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
