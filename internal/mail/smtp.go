package mail

import (
	"cmp"
	"crypto/tls"
	"errors"
	"net"
	"net/mail"
	"net/url"
	"strconv"
	"strings"

	gomail "github.com/wneessen/go-mail"
	"golang.org/x/net/idna"

	"flsusers/internal/web"
)

// SMTP is a mail server, and the sender's address.
type SMTP struct {
	// TLS checks the server's certificate.
	TLS *tls.Config

	from *mail.Address
	// ownName is what we call ourselves in EHLO.
	ownName        string
	host           string
	port           int
	user, password string
	// tokens take the place of the password, unless they are nil.
	tokens *tokens
	// isImplicitTLS is smtps. Otherwise the policy decides on STARTTLS.
	isImplicitTLS bool
	policy        gomail.TLSPolicy
}

var (
	// The URL is never quoted, since it may hold a password.
	errBadURL = errors.New("--smtp-url: expected smtp://user:password@host:port or smtps://…, " +
		"with any character in the password that is no letter or digit percent-encoded, such as / as %2F and % as %25")
	defaultSMTPPorts = map[string]string{"smtp": "587", "smtps": "465"}
)

// NewSMTP checks the settings, without connecting. The public URL, which may be nil, gives the name for EHLO.
func NewSMTP(serverURL, from string, publicURL *url.URL) (*SMTP, error) {
	s, err := parseServer(strings.TrimSpace(serverURL))
	if err != nil {
		return nil, err
	}
	if s.from, err = parseSender(strings.TrimSpace(from)); err != nil {
		return nil, err
	}
	// Strict servers want a full name, which the machine's own seldom is.
	s.ownName = domainOf(s.from.Address)
	if publicURL != nil {
		host := web.Host(&url.URL{Host: publicURL.Hostname()})
		if strings.Contains(host, ".") && net.ParseIP(publicURL.Hostname()) == nil {
			s.ownName = host
		}
	}
	return s, nil
}

func parseServer(text string) (*SMTP, error) {
	u, err := url.Parse(text)
	switch {
	case isQuoted(text):
		return nil, errors.New("--smtp-url: the quotes around it are part of the value; leave them out")
	case strings.Contains(text, " "):
		return nil, errors.New("--smtp-url: it holds a space; write a space in the password as %20")
	case err != nil || defaultSMTPPorts[u.Scheme] == "" || u.Hostname() == "" || strings.Trim(u.Path, "/") != "" || u.Fragment != "":
		return nil, errBadURL
	}
	s := &SMTP{
		TLS:  &tls.Config{ServerName: u.Hostname(), MinVersion: tls.VersionTLS12},
		host: u.Hostname(), user: u.User.Username(), isImplicitTLS: u.Scheme == "smtps",
	}
	s.password, _ = u.User.Password()
	if s.port, err = strconv.Atoi(cmp.Or(u.Port(), defaultSMTPPorts[u.Scheme])); err != nil {
		return nil, errBadURL
	}
	isLoopback, isPlain := web.IsLoopback(s.host), u.RawQuery == "starttls=off"
	switch {
	case isPlain && s.user != "" && !isLoopback:
		return nil, errors.New("--smtp-url: ?starttls=off would send the password unencrypted, so with one it is only for a loopback host")
	case isPlain:
		s.policy = gomail.NoTLS
	case u.RawQuery != "":
		return nil, errors.New("--smtp-url: the only option is ?starttls=off; write a ? in the password as %3F")
	case isLoopback:
		s.policy = gomail.TLSOpportunistic
	default:
		s.policy = gomail.TLSMandatory
	}
	return s, nil
}

// isQuoted recognises a value from an environment file that kept its quotes.
func isQuoted(text string) bool {
	return len(text) > 1 && strings.ContainsAny(text[:1], `"'`) && text[len(text)-1] == text[0]
}

func parseSender(text string) (*mail.Address, error) {
	if isQuoted(text) {
		return nil, errors.New("--mail-from: the quotes around it are part of the value; leave them out")
	}
	from, err := mail.ParseAddress(text)
	if err == nil {
		from.Address, err = withASCIIDomain(from.Address)
	}
	if err != nil {
		return nil, errors.New("--mail-from: mail needs a sender, such as fls@example.org or My Club <fls@example.org>")
	}
	return from, nil
}

func domainOf(address string) string {
	return address[strings.LastIndex(address, "@")+1:]
}

// withASCIIDomain writes an umlaut domain in punycode, which every server takes.
func withASCIIDomain(address string) (string, error) {
	domain := domainOf(address)
	if isASCII(domain) {
		return address, nil
	}
	ascii, err := idna.Lookup.ToASCII(domain)
	return strings.TrimSuffix(address, domain) + ascii, err
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > '~' })
}
