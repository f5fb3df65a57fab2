package signin

import (
	"net/http"
	"net/url"
	"strings"

	"flsusers/console/internal/page"
)

// keepLastApp has the browser remember an app's request, for a page that it reaches through a mail.
func keepLastApp(v *page.Visit, request string) {
	const asLongAsALinkForAPassword = 3600
	cookie := v.Cookie(page.LastAppCookie, request) //nolint:gosec // It has the attributes of all our cookies.
	cookie.MaxAge = asLongAsALinkForAPassword
	http.SetCookie(v.Response, cookie)
}

// lastApp is the browser's last request that has led to the sign-in or to the proof of an address, unless it has been answered.
func lastApp(v *page.Visit) string {
	cookie, err := v.Request.Cookie(page.LastAppCookie)
	if err != nil {
		return ""
	}
	return page.AppPage(cookie.Value)
}

// signInPage is the address of the sign-in with this query. The sign-in then leads on to the browser's last app, if there is one.
func signInPage(v *page.Visit, query url.Values) string {
	if next := lastApp(v); next != "" {
		query.Set("next", next)
	}
	return strings.TrimSuffix("/sign-in?"+query.Encode(), "?")
}
