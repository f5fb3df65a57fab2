package signin

import (
	"net/url"
	"strings"

	"flsusers/console/internal/page"
)

// SignInAgain answers a form whose session has ended, and then the sign-in that was sent in its place.
func (p Pages) SignInAgain(v *page.Visit) error {
	if v.Form.Has(page.ResumeField) {
		return p.resume(v)
	}
	return p.askToSignInAgain(v, v.Form, "", nil)
}

func (p Pages) askToSignInAgain(v *page.Visit, typed url.Values, userName string, errs []page.UserError) error {
	v.Viewer = nil
	f := signInForm(v, userName, &page.Field{Name: page.ResumeField, Kind: page.HiddenKind})
	v.Report(f, errs)
	f.Fields = append(f.Fields, page.HiddenFields(typed, page.TypedPrefix)...)
	reminder := v.T("Your session has ended, so nothing was saved. Sign in again, and what you typed comes back, but for passwords.")
	return p.showSignInForm(v, f, reminder)
}

// resume signs in, and leads back to the interrupted form. It does not send that form, since someone else may have signed in.
func (p Pages) resume(v *page.Visit) error {
	errs, err := startSession(v, v.Form, "")
	switch {
	case err != nil:
		return err
	case needsCode(v, errs):
		return askForCode(v)
	case len(errs) > 0:
		return p.askToSignInAgain(v, typedIn(v.Form), v.Form.Get("userName"), errs)
	}
	return v.ReturnToForm(v.FormPath, typedIn(v.Form))
}

func typedIn(signIn url.Values) url.Values {
	typed := url.Values{}
	for name, values := range signIn {
		if plainName, isTyped := strings.CutPrefix(name, page.TypedPrefix); isTyped {
			typed[plainName] = values
		}
	}
	return typed
}
