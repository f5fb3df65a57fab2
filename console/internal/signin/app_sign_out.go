package signin

import (
	"net/http"

	"flsusers/console/internal/page"
	"flsusers/internal/oidc"
)

// signOutOfApp answers an app that sends its user here to sign out.
func signOutOfApp(v *page.Visit) error {
	if v.Provider == nil {
		return page.ErrNoPage
	}
	v.SpeakAs(v.Request.URL.Query())
	out, err := v.Provider.ReadSignOut(v.Request.Context(), v.Request.URL.RawQuery, v.Token)
	if err != nil {
		return appFailure(v, err)
	}
	isAnswered := v.Request.Method == http.MethodPost
	if out.MustAsk && !isAnswered {
		return askToSignOut(v, out)
	}
	if err := v.Provider.EndSignIn(v.Request.Context(), out); err != nil {
		return appFailure(v, err)
	}
	switch {
	case out.Problem != nil:
		return v.EndSession("signed-out-here")
	case out.Reply == nil:
		return v.EndSession("signed-out")
	}
	if err := v.SignOut(); err != nil {
		return err
	}
	v.SetCookie(page.LastAppCookie, "")
	return leaveFor(v, out.Reply, isAnswered)
}

func askToSignOut(v *page.Visit, out oidc.SignOut) error {
	shown := page.View{Template: "app-sign-out", Title: v.T("Sign out of the app?")}
	if out.HasSession {
		shown.Title = v.T("Sign out here too?")
	}
	if out.Problem != nil {
		shown.Status, shown.Problems = http.StatusBadRequest, []string{v.T(out.Problem.Message)}
	}
	shown.Content = struct {
		Action     string
		HasSession bool
	}{v.OwnAddress() + "?" + v.Request.URL.RawQuery, out.HasSession}
	return v.Show(templates, shown)
}
