package console

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"path"
	"strings"

	"flsusers/console/internal/api"
	"flsusers/internal/web"
)

// sessionCookie holds a bearer token. Only the console reads it, so no other route can be made to act for a visitor.
const sessionCookie = "flsusers_session"

// sessionToken drops the spaces that the API would ignore, so that one session cannot pass for several.
func sessionToken(r *http.Request) string {
	cookie, err := r.Cookie(sessionCookie)
	if err != nil {
		return ""
	}
	return strings.TrimSpace(cookie.Value)
}

// plainOrigin is the origin of a form that was sent from a page without https, or nil.
func (v *visit) plainOrigin() *url.URL {
	origin, err := url.Parse(v.r.Header.Get("Origin"))
	if err != nil || origin.Scheme != "http" {
		return nil
	}
	return origin
}

func (v *visit) isPublicOverHTTPS() bool {
	return v.PublicURL != nil && v.PublicURL.Scheme == "https"
}

// needsHTTPS recognises a visitor whose browser would drop the session's cookie without a word. On the server itself, http will do.
func (v *visit) needsHTTPS() bool {
	origin := v.plainOrigin()
	return v.isPublicOverHTTPS() && origin != nil && !web.IsLoopback(origin.Hostname())
}

func (v *visit) publicAddress() string {
	return web.Origin(v.PublicURL) + v.root + "/"
}

// setSession ends the session if the token is empty. Otherwise it lasts until the browser is closed.
func (v *visit) setSession(token string) {
	v.token = token
	v.setCookie(sessionCookie, token)
}

func (v *visit) setCookie(name, value string) {
	http.SetCookie(v.w, v.cookie(name, value))
}

func (v *visit) cookie(name, value string) *http.Cookie {
	isHTTPS := v.r.TLS != nil || v.r.Header.Get("X-Forwarded-Proto") == "https" || v.isPublicOverHTTPS()
	cookie := &http.Cookie{ //nolint:gosec // Secure would keep the demo's cookie from being set.
		Name: name, Value: value, Path: v.root, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: isHTTPS && v.plainOrigin() == nil,
	}
	if value == "" {
		cookie.MaxAge = -1
	}
	return cookie
}

func showStart(v *visit) error {
	if v.viewer.IsAdministrator {
		return v.redirect("/users", "")
	}
	return v.redirect("/users/"+v.viewer.Id, "")
}

func (v *visit) signInForm(userName string, next *field) *form {
	return &form{Fields: []*field{
		{
			Name: "userName", Label: v.t("User name"), Hint: v.t("Or your email address, unless others use it too."),
			Kind: textKind, Value: userName, IsTyped: v.form != nil, IsRequired: true, Autocomplete: "username",
		},
		{Name: "password", Label: v.t("Password"), Kind: passwordKind, IsRequired: true, Autocomplete: "current-password"},
		next,
	}}
}

func showSignIn(v *visit) error {
	if v.query("ended") != "" {
		v.reminder = v.t("Your session has ended. Please sign in again.")
	}
	return v.showSignInForm(v.signInForm(v.query("name"), nextField(v.query("next"))), v.ownAddress())
}

func nextField(path string) *field {
	return &field{Name: "next", Kind: hiddenKind, Value: path}
}

// next is the page that a sign-in is to lead to, or empty.
func (v *visit) next() string {
	return cmp.Or(v.form.Get("next"), v.query("next"))
}

// nextQuery passes that on to another step.
func (v *visit) nextQuery() string {
	return when(v.next() != "", "?"+url.Values{"next": {v.next()}}.Encode())
}

func (v *visit) showSignInForm(f *form, action string) error {
	read, err := api.ReadService(v)
	if err != nil {
		return err
	}
	if read.Service.IsEmpty {
		return v.show(page{Template: "empty", Title: v.t("Create the first administrator")})
	}
	var reload string
	if v.form.Has("next") {
		reload = v.root + "/sign-in?" + url.Values{"next": v.form["next"]}.Encode()
	}
	return v.show(page{Template: "sign-in", Title: v.t("Sign in"), Problems: f.problems, Reload: reload, Content: struct {
		*form
		Action, DemoPassword string
	}{f, action, v.DemoPassword}})
}

func signIn(v *visit) error {
	errs, err := v.startSession(v.form, "")
	if err != nil {
		return err
	}
	if v.needsCode(errs) {
		return v.askForCode()
	}
	if len(errs) > 0 {
		f := v.signInForm(v.form.Get("userName"), nextField(v.form.Get("next")))
		v.report(f, errs)
		return v.showSignInForm(f, v.ownAddress())
	}
	return v.redirect(ownPage(v.form.Get("next")), "")
}

// startSession signs in with the form's name and password. It ends the browser's former token, which nobody could sign out afterwards.
func (v *visit) startSession(form url.Values, code string) ([]userError, error) {
	answer, err := api.SignIn(v, form.Get("userName"), form.Get("password"), code)
	signedIn := answer.SignIn
	if err != nil || len(signedIn.UserErrors) > 0 {
		return signedIn.UserErrors, err
	}
	if err := v.endToken(); err != nil {
		return nil, err
	}
	v.setSession(signedIn.Token)
	return nil, nil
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
	return v.endSession("signed-out")
}

func (v *visit) endSession(notice string) error {
	if err := v.endToken(); err != nil {
		return err
	}
	v.setSession("")
	v.setCookie(lastAppCookie, "")
	return v.redirect("/sign-in", notice)
}

func (v *visit) endToken() error {
	if v.token == "" {
		return nil
	}
	_, err := api.SignOut(v)
	if errors.Is(err, errSignedOut) {
		return nil
	}
	return err
}
