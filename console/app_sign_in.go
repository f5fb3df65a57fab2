package console

import (
	"errors"
	"net/http"
	"net/url"
	"strings"

	"flsusers/console/internal/api"
	"flsusers/internal/app"
	"flsusers/internal/oidc"
)

// An app's request travels through the sign-in and each forced step as their "next" page, so each tab keeps its own.
// It cannot go through a mail, so for a link's page a cookie holds the browser's last one.

const lastAppCookie = "flsusers_app"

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
	afterSignIn := oidc.AuthorizePage + "?" + request.AfterSignIn().Encode()
	signInPage := "/sign-in?" + url.Values{"next": {afterSignIn}, "name": {parameters.Get("login_hint")}}.Encode()
	if errors.Is(err, app.ErrNeedsSignIn) {
		v.keepLastApp(afterSignIn)
		return v.redirect(signInPage, "")
	}
	v.setCookie(lastAppCookie, "")
	afterStep := url.Values{"next": {oidc.AuthorizePage + "?" + request.AfterStep().Encode()}}.Encode()
	switch {
	case errors.Is(err, app.ErrNeedsNewPassword):
		return v.redirect("/password?"+afterStep, "")
	case errors.Is(err, app.ErrNeedsSecondFactor):
		return v.redirect(setUpPage+"?"+afterStep, "")
	case errors.Is(err, app.ErrNotAdmitted):
		return v.showNotAdmitted(request, signInPage)
	case err != nil:
		return v.appFailure(err)
	}
	return v.leaveFor(location, oidc.IsResumed(parameters))
}

func (v *visit) showNotAdmitted(request *oidc.Request, signInPage string) error {
	read, err := api.ReadViewer(v)
	if err != nil {
		return err
	}
	return v.show(page{
		Template: "not-admitted", Title: v.t("Your account has no access to %s", request.App.Name), Status: http.StatusForbidden,
		Content: struct{ UserName, SignIn, Back string }{read.Viewer.UserName, signInPage, request.Denied()},
	})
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
// Its link is only for browsers without scripts: a click while the app is slow to answer sends the code twice, which ends the sign-in.
func (v *visit) leaveFor(location string, mayFollowAForm bool) error {
	if !mayFollowAForm {
		return v.seeOther(location)
	}
	v.w.Header().Set("Refresh", "0; url="+location)
	return v.show(page{Template: "leaving", Title: v.t("Back to the app"), Content: location})
}

// waitingApp is the request that this step holds up, or empty.
func (v *visit) waitingApp() string {
	return appPage(v.next())
}

// appPage is empty unless the path is an app's request.
func appPage(path string) string {
	return when(strings.HasPrefix(path, oidc.AuthorizePage+"?"), ownPage(path))
}

// followApp has a step name the app that waits for it, and speak its language.
func (v *visit) followApp() {
	_, query, isWaiting := strings.Cut(v.waitingApp(), "?")
	if !isWaiting {
		return
	}
	parameters, _ := url.ParseQuery(query) // What is wrong with it is said when it is answered.
	if request, err := v.readAppRequest(parameters); err == nil {
		v.appName = request.App.Name
	}
}

// redirectOrResume ends a step that may have held up an app.
func (v *visit) redirectOrResume(path, notice string) error {
	if next := v.waitingApp(); next != "" {
		return v.redirect(next, "")
	}
	return v.redirect(path, notice)
}

func (v *visit) keepLastApp(request string) {
	const asLongAsALinkForAPassword = 3600
	cookie := v.cookie(lastAppCookie, request) //nolint:gosec // It has the attributes of all our cookies.
	cookie.MaxAge = asLongAsALinkForAPassword
	http.SetCookie(v.w, cookie)
}

// lastApp is the browser's last request that has led to the sign-in, unless it has been answered.
func (v *visit) lastApp() string {
	cookie, err := v.r.Cookie(lastAppCookie)
	if err != nil {
		return ""
	}
	return appPage(cookie.Value)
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
		return v.askToSignOut(parameters, out.HasSession)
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

func (v *visit) askToSignOut(parameters url.Values, hasSession bool) error {
	title := v.t("Sign out of the app?")
	if hasSession {
		title = v.t("Sign out here too?")
	}
	return v.show(page{Template: "app-sign-out", Title: title, Content: struct {
		Action     string
		HasSession bool
	}{v.ownAddress() + "?" + parameters.Encode(), hasSession}})
}
