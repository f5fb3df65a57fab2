package console

import (
	"errors"
	"net/http"
	"net/url"
	"path"
	"strings"
)

// sessionCookie holds a bearer token. Only the console reads it, so no other route can be made to act for a visitor.
const sessionCookie = "flsusers_session"

// setSession ends the session if the token is empty. Otherwise it lasts until the browser is closed.
func (v *visit) setSession(token string) {
	isHTTPS := v.r.TLS != nil || v.r.Header.Get("X-Forwarded-Proto") == "https" || v.PublicURL != nil && v.PublicURL.Scheme == "https"
	cookie := &http.Cookie{ //nolint:gosec // Secure would keep the demo's cookie from being set.
		Name: sessionCookie, Value: token, Path: v.root, HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: isHTTPS,
	}
	if token == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(v.w, cookie)
}

func showStart(v *visit) error {
	if v.viewer.IsAdministrator {
		return v.redirect("/users", "")
	}
	return v.redirect("/users/"+v.viewer.ID, "")
}

func (v *visit) signInForm(userName, next string) *form {
	return &form{Fields: []*field{
		{Name: "userName", Label: v.t("User name"), Kind: textKind, Value: userName, IsRequired: true, Autocomplete: "username"},
		{Name: "password", Label: v.t("Password"), Kind: passwordKind, IsRequired: true, Autocomplete: "current-password"},
		{Name: "next", Kind: hiddenKind, Value: next},
	}}
}

func showSignIn(v *visit) error {
	return v.showSignInForm(v.signInForm("", v.query("next")))
}

type service struct{ SendsMail, IsEmpty bool }

func (v *visit) readService() (service, error) {
	var data struct{ Service service }
	err := v.run(`{ service { sendsMail isEmpty } }`, nil, &data)
	return data.Service, err
}

func (v *visit) showSignInForm(f *form) error {
	service, err := v.readService()
	if err != nil {
		return err
	}
	if service.IsEmpty {
		return v.show(page{Template: "empty", Title: v.t("Create the first administrator")})
	}
	return v.show(page{Template: "sign-in", Title: v.t("Sign in"), Problems: f.problems, Content: struct {
		*form
		DemoPassword string
	}{f, v.DemoPassword}})
}

func signIn(v *visit) error {
	signedIn, err := v.mutate(`mutation($name: String!, $secret: String!) {
		result: signIn(userName: $name, password: $secret) { token`+userErrors+`}
	}`, variables{"name": v.form.Get("userName"), "secret": v.form.Get("password")})
	if err != nil {
		return err
	}
	if signedIn.Token == "" {
		f := v.signInForm(v.form.Get("userName"), v.form.Get("next"))
		v.report(f, signedIn.UserErrors)
		return v.showSignInForm(f)
	}
	v.setSession(signedIn.Token)
	return v.redirect(ownPage(v.form.Get("next")), "")
}

// ownPage returns a path that stays under the console whatever a link has asked for.
func ownPage(wanted string) string {
	u, err := url.Parse(wanted)
	if err != nil || u.Host != "" || !strings.HasPrefix(wanted, "/") {
		return "/"
	}
	clean := url.URL{Path: path.Clean(u.Path), RawQuery: u.Query().Encode()}
	return clean.RequestURI()
}

func signOut(v *visit) error {
	_, err := v.mutate(`mutation { result: signOut {`+userErrors+`} }`, nil)
	if err != nil && !errors.Is(err, errSignedOut) {
		return err
	}
	return v.endSession()
}

func (v *visit) endSession() error {
	v.setSession("")
	return v.redirect("/sign-in", "signed-out")
}
