package signin

import (
	"net/http"
	"net/url"

	"flsusers/console/internal/page"
	"flsusers/internal/oidc"
)

func signOutOfApp(v *page.Visit) error {
	if v.Provider == nil {
		return page.ErrNoPage
	}
	parameters, err := oidc.ReadQuery(v.Request.URL.RawQuery)
	if err != nil {
		return appFailure(v, err)
	}
	isAnswered := v.Request.Method == http.MethodPost
	v.SpeakAs(parameters)
	out, err := v.Provider.ReadSignOut(v.Request.Context(), parameters, v.Token)
	if err != nil {
		return appFailure(v, err)
	}
	if out.MustAsk && !isAnswered {
		return askToSignOut(v, parameters, out.HasSession)
	}
	if err := v.Provider.EndSignIn(v.Request.Context(), out); err != nil {
		return appFailure(v, err)
	}
	if out.Location == "" {
		return v.EndSession("signed-out")
	}
	if err := v.EndToken(); err != nil {
		return err
	}
	v.SetSession("")
	return leaveFor(v, out.Location, isAnswered)
}

func askToSignOut(v *page.Visit, parameters url.Values, hasSession bool) error {
	title := v.T("Sign out of the app?")
	if hasSession {
		title = v.T("Sign out here too?")
	}
	return v.Show(templates, page.View{Template: "app-sign-out", Title: title, Content: struct {
		Action     string
		HasSession bool
	}{v.OwnAddress() + "?" + parameters.Encode(), hasSession}})
}
