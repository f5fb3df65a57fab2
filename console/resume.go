package console

import (
	"maps"
	"net/url"
	"slices"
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
		v.form.Set(returnField, v.formPath)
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

// keepTyped returns the address of the form as it was typed. That is too long for an address itself,
// so it is kept as the outcome of the session's last form, until the next one.
func (v *visit) keepTyped(formPage string, typed url.Values) (string, error) {
	typed = maps.Clone(typed)
	maps.DeleteFunc(typed, func(name string, _ []string) bool { return name == confirmedField || slices.Contains(neverKept, name) })
	typed.Set(cancelField, "")                   // So that it is never empty.
	key := fingerprint(v.token + typed.Encode()) // The same for two clicks, so that neither replaces the other's.
	_, err := v.remember(v.token, key, typed.Encode)
	return v.root + formPage + "?typed=" + key, err
}

// reloadAddress is for a page that answers a form with a refusal or a question. Its script makes that the page's own address.
func (v *visit) reloadAddress() string {
	switch {
	case v.formPath == "" || v.viewer == nil:
		return ""
	case v.hasSaved || v.secret != "" || v.form == nil:
		return v.root + v.formPath
	}
	address, _ := v.keepTyped(v.formPath, v.form) // At worst, the form comes back empty.
	return address
}

// recallTyped gives the page what returnToForm has kept for it, if that is still there.
func (v *visit) recallTyped() error {
	kept, err := v.recall(v.token, v.query("typed"))
	if kept != "" {
		v.form, err = url.ParseQuery(kept)
		v.reminder = v.t("Nothing has been saved yet.")
	}
	return err
}
