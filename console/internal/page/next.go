package page

import (
	"cmp"
	"net/url"
	"path"
	"strings"

	"flsusers/internal/oidc"
)

// An app's request travels through the sign-in and each forced step as their "next" page, so each tab keeps its own.
// It cannot go through a mail, so for a link's page a cookie holds the browser's last one.

// LastAppCookie holds the browser's last request of an app.
const LastAppCookie = "flsusers_app"

// ReadAppRequest also turns to the language that the app asks for.
func (v *Visit) ReadAppRequest(parameters url.Values) (*oidc.Request, error) {
	if v.Provider == nil {
		return nil, ErrNoPage
	}
	v.SpeakAs(parameters)
	return v.Provider.ReadRequest(v.Request.Context(), parameters)
}

// SpeakAs turns the page to the language that an app's request asks for.
func (v *Visit) SpeakAs(parameters url.Values) {
	for tag := range strings.FieldsSeq(strings.ToLower(parameters.Get("ui_locales"))) {
		if name, _, _ := strings.Cut(tag, "-"); languages[name] != nil {
			v.Language = languages[name]
			return
		}
	}
}

// WaitingApp is the request that this step holds up, or empty.
func (v *Visit) WaitingApp() string {
	return AppPage(v.Next())
}

// AppPage is empty unless the path is an app's request.
func AppPage(path string) string {
	return When(strings.HasPrefix(path, oidc.AuthorizePage+"?"), OwnPage(path))
}

// WaitingRequest reads the request that this step holds up. It is nil if there is none.
// What is wrong with a request is said when it is answered.
func (v *Visit) WaitingRequest() *oidc.Request {
	_, query, isWaiting := strings.Cut(v.WaitingApp(), "?")
	if !isWaiting {
		return nil
	}
	parameters, _ := url.ParseQuery(query)
	request, _ := v.ReadAppRequest(parameters)
	return request
}

// followApp has a step name the app that waits for it, and speak its language.
func (v *Visit) followApp() {
	if request := v.WaitingRequest(); request != nil {
		v.appName = request.App.Name
	}
}

// RedirectOrResume ends a step that may have held up an app.
func (v *Visit) RedirectOrResume(path, notice string) error {
	if next := v.WaitingApp(); next != "" {
		return v.Redirect(next, "")
	}
	return v.Redirect(path, notice)
}

// NextField carries the page to come next through a form.
func NextField(path string) *Field {
	return &Field{Name: "next", Kind: HiddenKind, Value: path}
}

// Next is the page that a sign-in is to lead to, or empty.
func (v *Visit) Next() string {
	return cmp.Or(v.Form.Get("next"), v.Query("next"))
}

// NextQuery passes that on to another step.
func (v *Visit) NextQuery() string {
	return When(v.Next() != "", "?"+url.Values{"next": {v.Next()}}.Encode())
}

// OwnPage returns a path that stays under the console whatever a link has asked for.
func OwnPage(wanted string) string {
	u, err := url.Parse(wanted)
	if err != nil || u.Host != "" || !strings.HasPrefix(wanted, "/") {
		return "/"
	}
	clean := url.URL{Path: path.Clean(u.Path), RawQuery: u.Query().Encode()}
	return clean.RequestURI()
}
