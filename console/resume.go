package console

import (
	"net/url"
	"strings"
)

// This file gives a form back as it was typed: after a question that was cancelled, a session that had ended, or a reload.

// The sign-in after a session has ended is sent to the address of the form that it interrupted, with that form's values.
const (
	resumeField = "resume"
	typedPrefix = "typed."
)

func (v *visit) askToSignInAgain(typed url.Values, userName string, errs []userError) error {
	v.viewer = nil
	f := v.signInForm(userName, &field{Name: resumeField, Kind: hiddenKind})
	v.report(f, errs)
	f.Fields = append(f.Fields, carried(typed, typedPrefix)...)
	v.reminder = v.t("Your session has ended, so nothing was saved. Sign in again, and what you typed comes back, but for passwords.")
	return v.showSignInForm(f, v.ownAddress())
}

// resume signs in, and leads back to the interrupted form. It does not send that form, since someone else may have signed in.
func (v *visit) resume() error {
	errs, err := v.startSession(v.form, "")
	switch {
	case err != nil:
		return err
	case v.needsCode(errs):
		return v.askForCode()
	case len(errs) > 0:
		return v.askToSignInAgain(typedIn(v.form), v.form.Get("userName"), errs)
	}
	return v.returnToForm(v.formPath, typedIn(v.form))
}

func typedIn(signIn url.Values) url.Values {
	typed := url.Values{}
	for name, values := range signIn {
		if plainName, isTyped := strings.CutPrefix(name, typedPrefix); isTyped {
			typed[plainName] = values
		}
	}
	return typed
}

func (v *visit) formPage(r route) string {
	id := url.PathEscape(v.r.PathValue("id"))
	action := url.PathEscape(v.r.PathValue("action"))
	return strings.NewReplacer("{id}", id, "{action}", action).Replace(r.formPage)
}

// returnToForm redirects, since a browser would keep the answer to a POST in its history together with the password.
func (v *visit) returnToForm(formPage string, typed url.Values) error {
	address, err := v.keepTyped(formPage, typed)
	if err != nil {
		return err
	}
	return v.seeOther(address)
}
