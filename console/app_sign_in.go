package console

import (
	"errors"
	"net/http"
	"net/url"
	"strings"

	"flsusers/internal/app"
	"flsusers/internal/oidc"
)

// An app's request travels through the sign-in as its "next" page, so each tab keeps its own.
// Where that cannot go, as through a mail or a forced step, a cookie holds the browser's last one.

const waitingAppCookie = "flsusers_app"

func authorizeApp(v *visit) error {
	parameters, err := oidc.ReadQuery(v.r.URL.RawQuery)
	if err != nil {
		return v.appFailure(err)
	}
	request, err := v.readAppRequest(parameters)
	if err != nil {
		return v.appFailure(err)
	}
	location, err := request.Answer(v.r.Context(), v.token)
	next := oidc.AuthorizePage + "?" + request.AfterSignIn().Encode()
	signInPage := "/sign-in?" + url.Values{"next": {next}, "name": {parameters.Get("login_hint")}}.Encode()
	switch {
	case err == nil:
		v.setCookie(waitingAppCookie, "")
		return v.leaveFor(location, oidc.IsResumed(parameters))
	case errors.Is(err, app.ErrNotAdmitted):
		title := v.t("Your account has no access to %s", request.App.Name)
		waysOn := struct{ SignIn, Back string }{signInPage, request.Denied()}
		return v.show(page{Template: "not-admitted", Title: title, Status: http.StatusForbidden, Content: waysOn})
	}
	steps := map[error]string{app.ErrNeedsSignIn: signInPage, app.ErrNeedsNewPassword: "/password", app.ErrNeedsSecondFactor: setUpPage}
	for cause, step := range steps {
		if errors.Is(err, cause) {
			v.keepWaitingApp(next)
			return v.redirect(step, "")
		}
	}
	return v.appFailure(err)
}

// readAppRequest also turns to the language that the app asks for.
func (v *visit) readAppRequest(parameters url.Values) (*oidc.Request, error) {
	if v.Provider == nil {
		return nil, errNoPage
	}
	v.speakAs(parameters)
	return v.Provider.ReadRequest(v.r.Context(), parameters)
}

func (v *visit) speakAs(parameters url.Values) {
	for tag := range strings.FieldsSeq(strings.ToLower(parameters.Get("ui_locales"))) {
		if name, _, _ := strings.Cut(tag, "-"); languages[name] != nil {
			v.language = languages[name]
			return
		}
	}
}

func (v *visit) appFailure(err error) error {
	if problem, isProblem := errors.AsType[oidc.Problem](err); isProblem {
		return &failure{http.StatusBadRequest, string(problem)}
	}
	if errors.Is(err, errNoPage) {
		return err
	}
	v.Graph.Log.Warn("an app's request failed", "error", err)
	return errUnavailable
}

// leaveFor puts a page in between after one of our forms, since our policy lets no form lead to another site, not even by redirects.
func (v *visit) leaveFor(location string, mayFollowAForm bool) error {
	if !mayFollowAForm {
		return v.seeOther(location)
	}
	v.w.Header().Set("Refresh", "0; url="+location)
	return v.show(page{Template: "leaving", Title: v.t("Back to the app"), Content: location})
}

// followApp has the pages of a sign-in name the app that it is for, and speak its language.
func (v *visit) followApp() {
	page, query, _ := strings.Cut(v.next(), "?")
	if page != oidc.AuthorizePage {
		return
	}
	parameters, _ := url.ParseQuery(query) // What is wrong with it is said when it is answered.
	if request, err := v.readAppRequest(parameters); err == nil {
		v.appName = request.App.Name
	}
}

func (v *visit) keepWaitingApp(next string) {
	const asLongAsALinkForAPassword = 3600
	cookie := v.cookie(waitingAppCookie, next) //nolint:gosec // It has the attributes of all our cookies.
	cookie.MaxAge = asLongAsALinkForAPassword
	http.SetCookie(v.w, cookie)
}

// waitingApp is the page that answers the browser's last request, or empty if none waits.
func (v *visit) waitingApp() string {
	cookie, err := v.r.Cookie(waitingAppCookie)
	if err != nil || !strings.HasPrefix(cookie.Value, oidc.AuthorizePage+"?") {
		return ""
	}
	return ownPage(cookie.Value)
}

// redirectOrResume ends a step that may have held up an app.
func (v *visit) redirectOrResume(path, notice string) error {
	if next := v.waitingApp(); next != "" {
		return v.redirect(next, "")
	}
	return v.redirect(path, notice)
}

func signOutOfApp(v *visit) error {
	if v.Provider == nil {
		return errNoPage
	}
	parameters, err := oidc.ReadQuery(v.r.URL.RawQuery)
	if err != nil {
		return v.appFailure(err)
	}
	isAnswered := v.r.Method == http.MethodPost
	v.speakAs(parameters)
	out, err := v.Provider.ReadSignOut(v.r.Context(), parameters, v.token)
	if err != nil {
		return v.appFailure(err)
	}
	if out.MustAsk && !isAnswered {
		return v.show(page{Template: "app-sign-out", Title: v.t("Sign out here too?"), Content: v.ownAddress() + "?" + parameters.Encode()})
	}
	if err := v.Provider.EndSignIn(v.r.Context(), out); err != nil {
		return v.appFailure(err)
	}
	if out.Location == "" {
		return v.endSession("signed-out")
	}
	if err := v.endToken(); err != nil {
		return err
	}
	v.setSession("")
	return v.leaveFor(out.Location, isAnswered)
}
