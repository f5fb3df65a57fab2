package page

import (
	"crypto/rand"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"flsusers/console/internal/page/api"
	"flsusers/internal/web"
)

// sessionCookie holds a bearer token. Only the console reads it, so no other route can be made to act for a visitor.
const sessionCookie = "flsusers_session"

// cookieValue is empty if there is no such cookie. It drops the spaces that the API would ignore in a token,
// so that one session cannot pass for several.
func cookieValue(r *http.Request, name string) string {
	cookie, err := r.Cookie(name)
	if err != nil {
		return ""
	}
	return strings.TrimSpace(cookie.Value)
}

// plainOrigin is the origin of a form that was sent from a page without https, or nil.
func (v *Visit) plainOrigin() *url.URL {
	origin, err := url.Parse(v.Request.Header.Get("Origin"))
	if err != nil || origin.Scheme != "http" {
		return nil
	}
	return origin
}

func (v *Visit) isPublicOverHTTPS() bool {
	return v.PublicURL != nil && v.PublicURL.Scheme == "https"
}

// needsHTTPS recognises a visitor whose browser would drop the session's cookie without a word. On the server itself, http will do.
func (v *Visit) needsHTTPS() bool {
	origin := v.plainOrigin()
	return v.isPublicOverHTTPS() && origin != nil && !web.IsLoopback(origin.Hostname())
}

func (v *Visit) publicAddress() string {
	return web.Origin(v.PublicURL) + v.Root + "/"
}

// SetSession ends the session if the token is empty. Otherwise it lasts until the browser is closed.
func (v *Visit) SetSession(token string) {
	v.Token = token
	v.SetCookie(sessionCookie, token)
	if token == "" {
		v.outdateKeptPages()
	}
}

// outdateKeptPages has Back load pages anew, even without scripts. Chrome keeps them in spite of no-store, but only until a cookie
// gets a new value; removing one is not enough. Nobody reads this cookie.
func (v *Visit) outdateKeptPages() {
	v.SetCookie("flsusers_changed", rand.Text())
}

// SetCookie sets a cookie, or removes it if the value is empty.
func (v *Visit) SetCookie(name, value string) {
	http.SetCookie(v.Response, v.Cookie(name, value))
}

// Cookie has the attributes of all our cookies.
func (v *Visit) Cookie(name, value string) *http.Cookie {
	isHTTPS := v.Request.TLS != nil || v.Request.Header.Get("X-Forwarded-Proto") == "https" || v.isPublicOverHTTPS()
	cookie := &http.Cookie{ //nolint:gosec // Secure would keep the demo's cookie from being set.
		Name: name, Value: value, Path: v.Root, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: isHTTPS && v.plainOrigin() == nil,
	}
	if value == "" {
		cookie.MaxAge = -1
	}
	return cookie
}

// EndSession signs the browser out, and leads to the sign-in with a notice. An app's request that waits goes along, for the next person.
func (v *Visit) EndSession(notice string) error {
	if err := v.SignOut(); err != nil {
		return err
	}
	v.SetCookie(LastAppCookie, "")
	query := url.Values{"done": {notice}}
	if next := v.WaitingApp(); next != "" {
		query.Set("next", next)
	}
	return v.Redirect("/sign-in?"+query.Encode(), "")
}

// SignOut revokes the session's token, with the sign-ins at apps that follow a sign-out, and removes its cookie.
func (v *Visit) SignOut() error {
	if v.Token != "" {
		if _, err := api.SignOut(v); err != nil && !errors.Is(err, ErrSignedOut) {
			return err
		}
	}
	v.SetSession("")
	return nil
}
