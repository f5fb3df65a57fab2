package mail

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"

	"flsusers/internal/web"
)

// SMTP is a mail server, and the sender's address.
type SMTP struct {
	// TLS checks the server's certificate.
	TLS *tls.Config

	from           *mail.Address
	host           string
	port           int
	user, password string
	// isImplicitTLS is smtps. Otherwise the policy decides on STARTTLS.
	isImplicitTLS bool
	policy        gomail.TLSPolicy
}

var (
	// The URL is never quoted, since it may hold a password.
	errBadURL = errors.New("--smtp-url: expected smtp://user:password@host:port or smtps://…, " +
		"with any / ? # or % in the password written as %2F %3F %23 or %25")
	defaultSMTPPorts = map[string]string{"smtp": "587", "smtps": "465"}
)

// NewSMTP checks the settings, without connecting.
func NewSMTP(serverURL, from string) (*SMTP, error) {
	u, err := url.Parse(strings.TrimSpace(serverURL))
	if err != nil || defaultSMTPPorts[u.Scheme] == "" || u.Hostname() == "" || strings.Trim(u.Path, "/") != "" || u.Fragment != "" {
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
	isLoopback := web.IsLoopback(s.host)
	switch {
	case u.RawQuery == "starttls=off" && isLoopback:
		s.policy = gomail.NoTLS
	case u.RawQuery != "":
		return nil, errors.New("--smtp-url: the only option is ?starttls=off, and only for a loopback host")
	case isLoopback:
		s.policy = gomail.TLSOpportunistic
	default:
		s.policy = gomail.TLSMandatory
	}
	if s.from, err = mail.ParseAddress(from); err != nil {
		return nil, errors.New("--mail-from: mail needs a sender, such as fls@example.org or \"My Club <fls@example.org>\"")
	}
	return s, nil
}

// Refusal is why a mail did not go out.
type Refusal struct {
	// Permanent means that the server refused this mail for good. A fault in the connection or the settings is not.
	Permanent bool
	// Summary is safe to log. The cause may quote the address.
	Summary string
	cause   error
}

func (r *Refusal) Error() string { return r.cause.Error() }

func (r *Refusal) Unwrap() error { return r.cause }

// stepTimeout bounds the connection, and then the mail.
const stepTimeout = 30 * time.Second

// Send uses one connection for one mail.
func (s *SMTP) Send(ctx context.Context, message Message) error {
	composed, err := s.compose(message)
	if err != nil {
		return &Refusal{Permanent: true, Summary: "the address is not valid", cause: err}
	}
	// go-mail heeds no context once it is connected, and leaves the connection open after an error.
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	dial := func(dialing context.Context, network, address string) (net.Conn, error) {
		conn, err := s.dial(dialing, network, address)
		if err == nil {
			context.AfterFunc(ctx, func() { _ = conn.Close() })
		}
		return conn, err
	}
	client, err := gomail.NewClient(s.host, append(s.options(), gomail.WithDialContextFunc(dial))...)
	if err == nil {
		err = client.DialAndSendWithContext(ctx, composed)
	}
	if err == nil || composed.IsDelivered() { // What fails after the server has taken the mail does not matter.
		return nil
	}
	return classify(err)
}

func (s *SMTP) dial(ctx context.Context, network, address string) (net.Conn, error) {
	if s.isImplicitTLS {
		return (&tls.Dialer{Config: s.TLS}).DialContext(ctx, network, address)
	}
	return new(net.Dialer).DialContext(ctx, network, address)
}

func (s *SMTP) options() []gomail.Option {
	options := []gomail.Option{
		gomail.WithPort(s.port), gomail.WithTimeout(stepTimeout), gomail.WithTLSConfig(s.TLS), gomail.WithTLSPolicy(s.policy),
	}
	if s.isImplicitTLS {
		options = append(options, gomail.WithSSL())
	}
	if s.user != "" {
		options = append(options, gomail.WithUsername(s.user), gomail.WithPassword(s.password),
			gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlain, gomail.SMTPAuthLogin))
	}
	return options
}

func (s *SMTP) compose(message Message) (*gomail.Msg, error) {
	composed := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	composed.FromMailAddress(s.from)
	composed.Subject(message.Subject)
	// The default would give away this machine's name.
	composed.SetMessageIDWithValue(rand.Text() + s.from.Address[strings.LastIndex(s.from.Address, "@"):])
	composed.SetGenHeader("Auto-Submitted", "auto-generated")
	composed.SetBodyString(gomail.TypeTextPlain, message.Text)
	composed.AddAlternativeString(gomail.TypeTextHTML, message.HTML)
	return composed, composed.To(message.To)
}

// isAboutSettings recognises a server that wants a password, or refuses the sender or to relay.
// The operator can mend that, so the mail is kept.
func isAboutSettings(refused *gomail.SendError) bool {
	const needsSignIn = 530
	return refused.ErrorCode() == needsSignIn || refused.Reason == gomail.ErrSMTPMailFrom || refusesToRelay.MatchString(refused.Error())
}

var refusesToRelay = regexp.MustCompile(`(?i)relay(ing)? (access )?(denied|not permitted)|unable to relay`)

func classify(err error) *Refusal {
	refused, isAboutMail := errors.AsType[*gomail.SendError](err)
	if !isAboutMail {
		return &Refusal{Summary: err.Error(), cause: err} // The server has not been told the address yet.
	}
	code := refused.ErrorCode()
	if code == 0 {
		return &Refusal{Summary: fmt.Sprintf("the connection failed while %s", refused.Reason), cause: err}
	}
	summary := strings.TrimSpace(fmt.Sprintf("while %s, the server said %d %s", refused.Reason, code, refused.EnhancedStatusCode()))
	return &Refusal{Permanent: code >= 500 && !isAboutSettings(refused), Summary: summary, cause: err}
}
