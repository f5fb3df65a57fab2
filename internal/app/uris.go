package app

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/web"
	"flsusers/internal/webhook"
)

const longestURI = 2000

// uriCharacters are those that every browser and library reads alike.
const uriCharacters = `[\w.~:/?@!$&'()+,;=%\[\]-]`

var (
	webURI = regexp.MustCompile(`^https?://` + uriCharacters + `+$`)
	// privateUseURI is a phone app's (RFC 8252, 7.1). The dot keeps out schemes that a browser acts on itself, such as javascript.
	// The slash keeps out a web address whose scheme was forgotten, such as example.org:8443/back.
	privateUseURI = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+-]*(\.[a-zA-Z0-9+-]+)+:/` + uriCharacters + `*$`)
)

// HasPrivateUseScheme reports whether an address leads to whichever app on the device has claimed its scheme.
func HasPrivateUseScheme(uri string) bool {
	return privateUseURI.MatchString(uri)
}

func checkURIs(field account.Field, uris []string) account.Problems {
	const most = 20
	if len(uris) > most {
		return account.RefuseAt(refusal.TooManyURIs, field, most)
	}
	for _, uri := range uris {
		u, err := url.Parse(uri)
		isOnTheWeb := err == nil && webURI.MatchString(uri) && isSafeWebAddress(u)
		isOnTheDevice := err == nil && HasPrivateUseScheme(uri) && u.User == nil
		switch {
		case len(uri) > longestURI:
			return account.RefuseAt(refusal.TextTooLong, field, longestURI)
		case !isOnTheWeb && !isOnTheDevice:
			return account.Refuse(refusal.NotARedirectURI, field)
		}
	}
	return nil
}

// isSafeWebAddress holds for https, and for http on loopback.
func isSafeWebAddress(u *url.URL) bool {
	return web.IsWebAddress(u) && (u.Scheme == "https" || web.IsLoopback(u.Hostname()))
}

// checkLogoutURI holds an address that we post to ourselves to the rules for webhooks. It may be empty.
func checkLogoutURI(field account.Field, uri string) account.Problems {
	switch {
	case uri == "":
		return nil
	case strings.Contains(uri, "#"):
		return account.Refuse(refusal.HasFragment, field)
	}
	return webhook.CheckURL(field, uri)
}

// checkHomeURL checks an address that members get as a link. It may be empty.
func checkHomeURL(field account.Field, uri string) account.Problems {
	if uri == "" {
		return nil
	}
	if problems := account.CheckText(field, uri, longestURI); problems != nil {
		return problems
	}
	if u, err := url.Parse(uri); err != nil || !isSafeWebAddress(u) {
		return account.Refuse(refusal.NotAWebhookURL, field)
	}
	return nil
}

var loopbackPort = regexp.MustCompile(`^(http://(?:localhost|127\.0\.0\.1|\[::1\])):\d{1,5}([/?]|$)`)

// IsAmong compares exactly, but for the port of a loopback address, which a program on the user's machine cannot know in advance.
func IsAmong(uri string, registered []string) bool {
	withoutPort := func(uri string) string { return loopbackPort.ReplaceAllString(uri, "$1$2") }
	return slices.ContainsFunc(registered, func(known string) bool { return withoutPort(known) == withoutPort(uri) })
}

// HasSignedOutURI lets only a public app choose its port on loopback.
func (a *App) HasSignedOutURI(uri string) bool {
	if a.IsPublic {
		return IsAmong(uri, a.SignedOutURIs)
	}
	return slices.Contains(a.SignedOutURIs, uri)
}

// HasOrigin reports whether a page of this origin may be the app's.
func (a *App) HasOrigin(origin string) bool {
	var origins []string
	for _, uri := range a.RedirectURIs {
		if u, err := url.Parse(uri); err == nil && web.IsWebAddress(u) {
			origins = append(origins, web.Origin(u))
		}
	}
	return IsAmong(strings.ToLower(origin), origins)
}
