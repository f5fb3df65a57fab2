package signin

import (
	"errors"
	"net/http"
	"net/url"

	"flsusers/console/internal/page"
	"flsusers/internal/app"
	"flsusers/internal/oidc"
)

func authorizeApp(v *page.Visit) error {
	parameters, err := oidc.ReadQuery(v.Request.URL.RawQuery)
	if err != nil {
		return appFailure(v, err)
	}
	request, err := v.ReadAppRequest(parameters)
	if err != nil {
		return appFailure(v, err)
	}
	location, err := request.Answer(v.Request.Context(), v.Token)
	afterSignIn := oidc.AuthorizePage + "?" + request.AfterSignIn().Encode()
	signInPage := "/sign-in?" + url.Values{"next": {afterSignIn}, "name": {parameters.Get("login_hint")}}.Encode()
	if errors.Is(err, app.ErrNeedsSignIn) {
		keepLastApp(v, afterSignIn)
		return v.Redirect(signInPage, "")
	}
	v.SetCookie(page.LastAppCookie, "")
	afterStep := url.Values{"next": {oidc.AuthorizePage + "?" + request.AfterStep().Encode()}}.Encode()
	switch {
	case errors.Is(err, app.ErrNeedsNewPassword):
		return v.Redirect("/password?"+afterStep, "")
	case errors.Is(err, app.ErrNeedsSecondFactor):
		return v.Redirect(page.SetUpPage+"?"+afterStep, "")
	case errors.Is(err, app.ErrNotAdmitted):
		return showNotAdmitted(v, request, signInPage)
	case err != nil:
		return appFailure(v, err)
	}
	return leaveFor(v, location, oidc.IsResumed(parameters))
}

func showNotAdmitted(v *page.Visit, request *oidc.Request, signInPage string) error {
	viewer, err := v.ReadViewer()
	if err != nil {
		return err
	}
	return v.Show(templates, page.View{
		Template: "not-admitted", Title: v.T("Your account has no access to %s", request.App.Name), Status: http.StatusForbidden,
		Content: struct{ UserName, SignIn, Back string }{viewer.UserName, signInPage, request.Denied()},
	})
}

func appFailure(v *page.Visit, err error) error {
	if problem, isProblem := errors.AsType[oidc.Problem](err); isProblem {
		return page.Fail(http.StatusBadRequest, string(problem))
	}
	if errors.Is(err, page.ErrNoPage) {
		return err
	}
	v.Graph.Log.Warn("an app's request failed", "error", err)
	return page.ErrUnavailable
}

// leaveFor puts a page in between after one of our forms, since our policy lets no form lead to another site, not even by redirects.
// Its link is only for browsers without scripts: a click while the app is slow to answer sends the code twice, which ends the sign-in.
func leaveFor(v *page.Visit, location string, mayFollowAForm bool) error {
	if !mayFollowAForm {
		return v.SeeOther(location)
	}
	v.Response.Header().Set("Refresh", "0; url="+location)
	return v.Show(templates, page.View{Template: "leaving", Title: v.T("Back to the app"), Content: location})
}

func keepLastApp(v *page.Visit, request string) {
	const asLongAsALinkForAPassword = 3600
	cookie := v.Cookie(page.LastAppCookie, request) //nolint:gosec // It has the attributes of all our cookies.
	cookie.MaxAge = asLongAsALinkForAPassword
	http.SetCookie(v.Response, cookie)
}

// lastApp is the browser's last request that has led to the sign-in, unless it has been answered.
func lastApp(v *page.Visit) string {
	cookie, err := v.Request.Cookie(page.LastAppCookie)
	if err != nil {
		return ""
	}
	return page.AppPage(cookie.Value)
}
