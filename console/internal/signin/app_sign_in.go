package signin

import (
	"errors"
	"html/template"
	"net/http"
	"net/url"

	"github.com/google/uuid"

	"flsusers/console/internal/page"
	"flsusers/internal/app"
	"flsusers/internal/oidc"
)

// authorizeApp answers an app's request, or leads to the step that the user must take first.
func authorizeApp(v *page.Visit) error {
	request, err := readAppRequest(v)
	if err != nil {
		return appFailure(v, err)
	}
	reply, err := request.Answer(v.Request.Context(), v.Token)
	if errors.Is(err, app.ErrNeedsSignIn) {
		keepLastApp(v, afterSignIn(request))
		return v.Redirect("/sign-in?"+url.Values{"next": {afterSignIn(request)}, "name": {request.LoginHint()}}.Encode(), "")
	}
	next := "?" + url.Values{"next": {afterStep(request)}}.Encode()
	if errors.Is(err, app.ErrNeedsProvedAddress) { // The way back leads through a mail.
		keepLastApp(v, afterStep(request))
		return v.Redirect(page.ProofPage+next, "")
	}
	v.SetCookie(page.LastAppCookie, "")
	switch {
	case errors.Is(err, app.ErrNeedsNewPassword):
		return v.Redirect("/password"+next, "")
	case errors.Is(err, app.ErrNeedsSecondFactor):
		return v.Redirect(page.SetUpPage+next, "")
	case errors.Is(err, app.ErrNotAdmitted):
		return showNotAdmitted(v, request)
	case errors.Is(err, app.ErrNeedsConfirmation):
		return askToContinue(v, request)
	case err != nil:
		return appFailure(v, err)
	}
	return leaveFor(v, reply, request.IsResumed())
}

func readAppRequest(v *page.Visit) (*oidc.Request, error) {
	parameters, err := oidc.ReadQuery(v.Request.URL.RawQuery)
	if err != nil {
		return nil, err
	}
	return v.ReadAppRequest(parameters)
}

func afterSignIn(request *oidc.Request) string {
	return oidc.AuthorizePage + "?" + request.AfterSignIn().Encode()
}

func afterStep(request *oidc.Request) string {
	return oidc.AuthorizePage + "?" + request.AfterStep().Encode()
}

// signedIn is what a page needs that names the user, and offers the next person to sign out.
type signedIn struct {
	*page.Viewer
	// SignOut is where the form goes. The sign-in that follows is for the same request.
	SignOut string
}

func readSignedIn(v *page.Visit, request *oidc.Request) (signedIn, error) {
	viewer, err := v.ReadViewer()
	return signedIn{viewer, v.Root + "/sign-out?" + url.Values{"next": {afterSignIn(request)}}.Encode()}, err
}

// askToContinue keeps the next person at a shared computer from getting into an app as the last one, without knowing.
func askToContinue(v *page.Visit, request *oidc.Request) error {
	who, err := readSignedIn(v, request)
	if err != nil {
		return err
	}
	questionID, err := request.Ask(v.Request.Context(), v.Token)
	if err != nil {
		return appFailure(v, err)
	}
	content := struct {
		signedIn
		Action   string
		Question uuid.UUID
	}{who, v.Root + afterStep(request), questionID}
	title := v.T("Continue to %s as %s?", request.App.Name, who.FriendlyName)
	return v.Show(templates, page.View{Template: "continue", Title: title, Content: content})
}

// confirmAccount takes the answer to askToContinue.
func confirmAccount(v *page.Visit) error {
	request, err := readAppRequest(v)
	if err != nil {
		return appFailure(v, err)
	}
	questionID, _ := uuid.Parse(v.Form.Get("question")) // What is damaged fits no question, and a new one is asked.
	if err := request.Confirm(v.Request.Context(), v.Token, questionID); err != nil {
		return appFailure(v, err)
	}
	return v.Redirect(afterStep(request), "")
}

func showNotAdmitted(v *page.Visit, request *oidc.Request) error {
	who, err := readSignedIn(v, request)
	if err != nil {
		return err
	}
	needs, err := request.Needs(v.Request.Context())
	if err != nil {
		return appFailure(v, err)
	}
	content := struct {
		signedIn
		Club, Role, SignIn string
		Back               template.URL
	}{
		signedIn: who,
		SignIn:   v.Root + "/sign-in?" + url.Values{"next": {afterSignIn(request)}}.Encode(),
		Back:     registered(request.Denied()),
	}
	if needs.Club != nil {
		content.Club = needs.Club.Name
	}
	if needs.Role != nil {
		content.Role = v.Texts.RoleName(needs.Role.Key, needs.Role.Name)
	}
	title := v.T("Your account has no access to %s", request.App.Name)
	return v.Show(templates, page.View{Template: "not-admitted", Title: title, Status: http.StatusForbidden, Content: content})
}

func appFailure(v *page.Visit, err error) error {
	if problem, isProblem := errors.AsType[*oidc.Problem](err); isProblem {
		return v.Show(templates, page.View{
			Template: "app-problem", Title: v.T(problem.Message), Status: http.StatusBadRequest, Content: problem.Address,
		})
	}
	if errors.Is(err, page.ErrNoPage) {
		return err
	}
	v.Graph.Log.Warn("an app's request failed", "error", err)
	return page.ErrUnavailable
}
