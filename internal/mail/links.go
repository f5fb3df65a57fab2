package mail

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"flsusers/internal/web"
)

// Links builds the links that carry codes. A request's Host is never used: whoever controls a link's target gets its code.
type Links struct {
	// publicURL has no trailing slash. It is empty if the operator has not said where the service is reached.
	publicURL string
	origins   []string
}

// ParsePublicURL checks where people reach the service, drops a trailing slash, and writes the host as browsers do.
func ParsePublicURL(text string) (*url.URL, error) {
	u, err := url.Parse(strings.TrimRight(strings.TrimSpace(text), "/"))
	if err != nil || !web.IsWebAddress(u) || strings.ContainsAny(text, "?#") {
		return nil, fmt.Errorf("%q is not a URL such as https://example.org or https://example.org/users", text)
	}
	u.Host = web.Host(u)
	return u, nil
}

// NewLinks trusts templates on the origin of the public URL, which may be nil, and on the other origins.
func NewLinks(publicURL *url.URL, otherOrigins []string) *Links {
	links := &Links{}
	if publicURL != nil {
		links.publicURL = publicURL.String()
		links.origins = append(links.origins, web.Origin(publicURL))
	}
	for _, origin := range otherOrigins {
		if u, err := url.Parse(origin); err == nil && web.IsWebAddress(u) {
			links.origins = append(links.origins, web.Origin(u))
		}
	}
	return links
}

// HasOwnPages reports whether links to the console can be built.
func (l *Links) HasOwnPages() bool {
	return l != nil && l.publicURL != ""
}

// Issuer is the service's name for apps. It is empty without a public URL that is https, or on loopback.
func (l *Links) Issuer() string {
	if !l.HasOwnPages() {
		return ""
	}
	if u, _ := url.Parse(l.publicURL); u.Scheme != "https" && !web.IsLoopback(u.Hostname()) { // It was a URL.
		return ""
	}
	return l.publicURL
}

const maxTemplate = 2000

var (
	// A mail program ends a link at any other character, and would show the rest as the sender's own words or links.
	linkCharacters = regexp.MustCompile(`^[\w.~:/?#@!$&*+,;=%{}\[\]-]+$`)
	// Some end it at a bracket too. Those are only for the marks, and for an IPv6 host.
	secondLink = regexp.MustCompile(`[{}\[\]]|://`)
	userIDMark = regexp.MustCompile(`(?i)\{userid\}`)
	codeMark   = regexp.MustCompile(`(?i)\{code\}`)
)

// Trusted returns the template if it leads to a known origin and has a place for the code, and otherwise "".
func (l *Links) Trusted(template string) string {
	if l == nil || len(template) > maxTemplate || !linkCharacters.MatchString(template) || !codeMark.MatchString(template) {
		return ""
	}
	u, err := url.Parse(template)
	if err != nil || !web.IsWebAddress(u) || !slices.Contains(l.origins, web.Origin(u)) {
		return ""
	}
	_, afterHost, _ := strings.Cut(Fill(template, uuid.Nil, "code"), u.Host)
	if secondLink.MatchString(afterHost) {
		return ""
	}
	return template
}

// PasswordPage is the template of the console's page for choosing a password.
func (l *Links) PasswordPage() string {
	return l.publicURL + "/console/choose-password?userid={userid}&code={code}"
}

// ConfirmationPage is the template of the console's page that only confirms an address.
func (l *Links) ConfirmationPage() string {
	return l.publicURL + "/console/confirm?userid={userid}&code={code}"
}

// Fill makes a link from a template.
func Fill(template string, userID uuid.UUID, code string) string {
	link := userIDMark.ReplaceAllLiteralString(template, userID.String())
	return codeMark.ReplaceAllLiteralString(link, code)
}
