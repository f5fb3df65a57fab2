package app

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/web"
)

// uriCharacters are those that every browser and library reads alike.
var uriCharacters = regexp.MustCompile(`^https?://[\w.~:/?@!$&'()+,;=%\[\]-]+$`)

func checkURIs(field account.Field, uris []string) account.Problems {
	const most, longest = 20, 2000
	if len(uris) > most {
		return account.RefuseAt(refusal.TooManyURIs, field, most)
	}
	for _, uri := range uris {
		u, err := url.Parse(uri)
		isWellFormed := err == nil && uriCharacters.MatchString(uri) && web.IsWebAddress(u)
		switch {
		case len(uri) > longest:
			return account.RefuseAt(refusal.TextTooLong, field, longest)
		case !isWellFormed || u.Scheme == "http" && !web.IsLoopback(u.Hostname()):
			return account.Refuse(refusal.NotARedirectURI, field)
		}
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
		if u, err := url.Parse(uri); err == nil {
			origins = append(origins, web.Origin(u))
		}
	}
	return IsAmong(strings.ToLower(origin), origins)
}
