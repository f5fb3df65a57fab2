package page

import (
	"errors"
	"net/http"
	"net/url"
	"strings"

	"flsusers/graph"
	"flsusers/internal/budget"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
)

// Failure is a page that only says what went wrong.
type Failure struct {
	Status  int
	Message string
}

// Fail returns an error that is shown as a page. The message is translated when it is shown.
func Fail(status int, message string) *Failure {
	return &Failure{status, message}
}

func (f *Failure) Error() string { return f.Message }

// These are what a handler or an operation most often fails with. The last three lead to the page that helps.
var (
	ErrNoPage      = Fail(http.StatusNotFound, "There is no such page.")
	ErrNoUser      = Fail(http.StatusNotFound, "There is no such user.")
	ErrForbidden   = Fail(http.StatusForbidden, "Your account may not open this page.")
	ErrBadRequest  = Fail(http.StatusBadRequest, "A value in the address or the form is not valid.")
	ErrUnavailable = Fail(http.StatusServiceUnavailable, "The service cannot answer at the moment. Try again shortly.")

	errTooLongToFollow = Fail(web.ErrTooLongToFollow.Status, web.ErrTooLongToFollow.Message)

	ErrSignedOut     = errors.New("there is no session")
	ErrNeedsPassword = errors.New("the password must be changed first")
	ErrNeedsFactor   = errors.New("a second factor must be set up first")
)

func (v *Visit) showFailure(err error) {
	switch {
	case errors.Is(err, errAnswered):
		return
	case errors.Is(err, ErrSignedOut):
		err = v.Redirect(v.signInPath(), "")
	case errors.Is(err, ErrNeedsPassword):
		err = v.Redirect("/password", "")
	case errors.Is(err, ErrNeedsFactor):
		err = v.Redirect(SetUpPage, "")
	case errors.Is(err, budget.ErrFull):
		err = ErrUnavailable
	}
	if err == nil {
		return
	}
	f, isKnown := errors.AsType[*Failure](err)
	if !isKnown {
		v.Graph.Log.Error("a console page failed", "request_id", telemetry.RequestFrom(v.Request.Context()).ID, "error", err)
		f = Fail(http.StatusInternalServerError, "Something went wrong. The cause is in the service's log.")
	}
	if f.Status == http.StatusServiceUnavailable {
		v.Response.Header().Set("Retry-After", graph.RetryAfter)
	}
	if v.Show(ownTemplates, View{Template: "failure", Title: v.T(f.Message), Status: f.Status}) != nil {
		http.Error(v.Response, f.Message, f.Status)
	}
}

// pageOfDownload is where a sign-in leads instead, since a download would leave the sign-in form on the screen.
var pageOfDownload = strings.NewReplacer("/users.csv", "/users", "/users.json", "/users", "/template.csv", "/sheet", "/data.json", "")

// signInPath remembers the page that was asked for, and whether there was a session.
func (v *Visit) signInPath() string {
	query := url.Values{}
	wanted := url.URL{Path: pageOfDownload.Replace(strings.TrimPrefix(v.Request.URL.Path, "/console")), RawQuery: v.Request.URL.RawQuery}
	if v.Request.Method == http.MethodGet && wanted.String() != "/" {
		query.Set("next", wanted.String())
	}
	if v.Token != "" {
		query.Set("ended", "1")
	}
	return strings.TrimSuffix("/sign-in?"+query.Encode(), "?")
}

// errAnswered ends a request whose page has been sent before the work was done, such as a question.
var errAnswered = errors.New("the visitor has been answered")

// Answered is errAnswered, unless the page itself failed.
func Answered(err error) error {
	if err != nil {
		return err
	}
	return errAnswered
}
