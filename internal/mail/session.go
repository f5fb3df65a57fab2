package mail

import (
	"context"
	"crypto/rand"
	"crypto/tls"
	"net"
	"net/mail"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"

	"flsusers/internal/account"
)

const (
	// stepTimeout bounds the connecting, and then each mail.
	stepTimeout = 30 * time.Second
	quitTimeout = time.Second
)

// session is one connection. It gives the commands itself, because go-mail hides a refusal's text, and asks for SMTPUTF8 for every mail.
type session struct {
	server *SMTP
	conn   net.Conn
	client *smtp.Client
	// isUsed is set once a mail has gone through.
	isUsed bool
}

// Connect greets the server and signs in.
func (s *SMTP) Connect(ctx context.Context) (Session, error) {
	opened := &session{server: s}
	if err := opened.connect(ctx); err != nil {
		return nil, classify(connecting, err, "")
	}
	return opened, nil
}

func (s *session) connect(ctx context.Context) error {
	// go-mail heeds no context once it is connected, and leaves the connection open after an error.
	keepOpen := func() bool { return false }
	dial := func(dialing context.Context, _, _ string) (net.Conn, error) {
		conn, err := s.server.dial(dialing)
		if err == nil {
			s.conn = conn
			keepOpen = context.AfterFunc(ctx, func() { _ = conn.Close() })
		}
		return conn, err
	}
	signIn, err := s.server.signInOptions(ctx)
	if err != nil {
		return err
	}
	dialer, err := gomail.NewClient(s.server.host, append(s.server.options(signIn), gomail.WithDialContextFunc(dial))...)
	if err != nil {
		return err
	}
	dialer.ErrorHandlerRegistry.SetDefaultHandler(bareReplies{})
	client, err := dialer.DialToSMTPClientWithContext(ctx)
	if keepOpen() && err != nil {
		_ = s.conn.Close()
	}
	if err == nil {
		s.client, s.isUsed = client, false
	}
	return s.server.tokens.explain(err)
}

// dial spells the address itself, because go-mail leaves out the brackets around an IPv6 address.
func (s *SMTP) dial(ctx context.Context) (net.Conn, error) {
	address := net.JoinHostPort(s.host, strconv.Itoa(s.port))
	if s.isImplicitTLS {
		return (&tls.Dialer{Config: s.TLS}).DialContext(ctx, "tcp", address)
	}
	return new(net.Dialer).DialContext(ctx, "tcp", address)
}

func (s *SMTP) options(signIn []gomail.Option) []gomail.Option {
	options := []gomail.Option{
		gomail.WithPort(s.port), gomail.WithHELO(s.ownName), gomail.WithTimeout(stepTimeout),
		gomail.WithTLSConfig(s.TLS), gomail.WithTLSPolicy(s.policy),
	}
	if s.isImplicitTLS {
		options = append(options, gomail.WithSSL())
	}
	return append(options, signIn...)
}

func (s *SMTP) signInOptions(ctx context.Context) ([]gomail.Option, error) {
	switch {
	case s.user == "":
		return nil, nil
	case s.tokens == nil:
		mechanisms := gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlain, gomail.SMTPAuthLogin)
		return []gomail.Option{gomail.WithUsername(s.user), gomail.WithPassword(s.password), mechanisms}, nil
	}
	token, err := s.tokens.current(ctx)
	return []gomail.Option{gomail.WithSMTPAuthCustom(&whenAsked{Auth: smtp.XOAuth2Auth(s.user, token)})}, err
}

func (s *session) Send(ctx context.Context, to string, write func() (Message, *Refusal)) error {
	recipient, err := withASCIIDomain(strings.Trim(to, " "))
	if err != nil || !account.CanGetMail(recipient) {
		return notSendable("The address is not valid.")
	}
	if takesUTF8, _ := s.client.Extension("SMTPUTF8"); !takesUTF8 && !isASCII(recipient) {
		return notSendable("The mail server takes no address with accents or umlauts before the @.")
	}
	failedAt, err := s.transfer(ctx, recipient, write)
	if err != nil && failedAt == namingSender && s.isUsed { // Servers end a connection that has rested, or has carried enough.
		_ = s.conn.Close()
		failedAt = connecting
		if err = s.connect(ctx); err == nil {
			failedAt, err = s.transfer(ctx, recipient, write)
		}
	}
	if err != nil {
		return classify(failedAt, err, recipient)
	}
	s.isUsed = true
	return nil
}

func (s *session) transfer(ctx context.Context, recipient string, write func() (Message, *Refusal)) (failedAt step, err error) {
	conn, from := s.conn, s.server.from.Address
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	_ = conn.SetDeadline(time.Now().Add(stepTimeout)) // A broken connection shows below.
	s.client.SkipSMTPUTF8(isASCII(from + recipient))
	if err := s.client.Mail("<" + from + ">"); err != nil {
		return namingSender, err
	}
	if err := s.client.Rcpt("<" + recipient + ">"); err != nil {
		return namingRecipient, err
	}
	message, refusal := write()
	if refusal != nil {
		return sendingContent, refusal
	}
	content, err := s.client.Data()
	if err != nil {
		return sendingContent, err
	}
	if _, err := s.server.compose(recipient, message).WriteTo(content); err != nil {
		return sendingContent, err
	}
	return sendingContent, finishContent(content)
}

func (s *SMTP) compose(recipient string, message Message) *gomail.Msg {
	composed := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	composed.FromMailAddress(s.from)
	composed.ToMailAddress(&mail.Address{Address: recipient})
	if replyTo, err := withASCIIDomain(message.ReplyTo); err == nil && replyTo != "" && isASCII(replyTo) {
		composed.ReplyToMailAddress(&mail.Address{Address: replyTo})
	}
	composed.Subject(message.Subject)
	// The default would give away this machine's name.
	composed.SetMessageIDWithValue(rand.Text() + "@" + domainOf(s.from.Address))
	composed.SetGenHeader("Auto-Submitted", "auto-generated")
	composed.SetBodyString(gomail.TypeTextPlain, message.Text)
	composed.AddAlternativeString(gomail.TypeTextHTML, message.HTML)
	return composed
}

func (s *session) Close() {
	_ = s.conn.SetDeadline(time.Now().Add(quitTimeout))
	_ = s.client.Quit() // Nothing depends on the answer.
	_ = s.conn.Close()
}
