package apitest

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io"
	"log"
	"mime"
	"mime/multipart"
	"net"
	"net/http/httptest"
	netmail "net/mail"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"flsusers/internal/mail"
	"flsusers/server"
)

// MailServer is a real SMTP server on loopback, which wants STARTTLS and a password.
type MailServer struct {
	t testing.TB
	// URL is for --smtp-url, and CertificateFile for SSL_CERT_FILE.
	URL, CertificateFile string
	roots                *x509.CertPool
	// Received holds the mails that Next has not taken.
	Received chan Mail
	// Alerts holds those that NextAlert has not taken. They are apart, since they come in no order with the other mails.
	Alerts chan Mail

	// Logins counts the tries, also those that fail.
	Logins atomic.Int32

	mu        sync.Mutex
	onAddress func(address string) error
}

// Mail is one that has arrived.
type Mail struct {
	Header              netmail.Header
	To                  []string
	Subject, Text, HTML string
	Link, UserID, Code  string
}

// StartMailServer runs one for the length of the test. With the scheme smtps, it speaks TLS from the start.
func StartMailServer(t testing.TB, scheme string) *MailServer {
	t.Helper()
	donor := httptest.NewTLSServer(nil) // It has a certificate for 127.0.0.1.
	donor.Close()
	m := &MailServer{
		t: t, Received: make(chan Mail, 1000), Alerts: make(chan Mail, 1000),
		roots: x509.NewCertPool(), CertificateFile: filepath.Join(OpenDir(t), "ca.pem"),
	}
	m.roots.AddCert(donor.Certificate())
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw})
	Equal(t, os.WriteFile(m.CertificateFile, certificate, 0o644), nil)

	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	m.URL = scheme + "://fls:s%2Fecret@" + listener.Addr().String()
	daemon := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &mailSession{server: m}, nil }))
	daemon.TLSConfig = &tls.Config{Certificates: donor.TLS.Certificates}
	daemon.ErrorLog = log.New(io.Discard, "", 0)
	if scheme == "smtps" {
		listener = tls.NewListener(listener, daemon.TLSConfig)
	}
	go func() { _ = daemon.Serve(listener) }()
	t.Cleanup(func() {
		_ = daemon.Close()
		_ = listener.Close()
	})
	return m
}

// Use is the Option that sends mail here.
func (m *MailServer) Use(config *server.Config) {
	sender, err := mail.NewSMTP(m.URL, "FLS <fls@example.org>", config.PublicURL)
	if err != nil {
		m.t.Fatal(err)
	}
	sender.TLS.RootCAs = m.roots
	config.Mail = sender
}

// OnAddress has the server ask before it takes a recipient. The function may refuse, or hang.
func (m *MailServer) OnAddress(decide func(address string) error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.onAddress = decide
}

// Next waits for a mail that is no alert.
func (m *MailServer) Next() Mail {
	m.t.Helper()
	return m.await(m.Received)
}

// NextAlert waits for a mail of alerts to a system administrator.
func (m *MailServer) NextAlert() Mail {
	m.t.Helper()
	return m.await(m.Alerts)
}

func (m *MailServer) await(mails chan Mail) Mail {
	m.t.Helper()
	select {
	case received := <-mails:
		return received
	case <-time.After(patience):
		m.t.Fatal("gave up waiting for a mail")
		return Mail{}
	}
}

type mailSession struct {
	server     *MailServer
	isSignedIn bool
	to         []string
}

func (s *mailSession) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *mailSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		s.server.Logins.Add(1)
		s.isSignedIn = user == "fls" && password == "s/ecret"
		if !s.isSignedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *mailSession) Mail(from string, _ *smtp.MailOptions) error {
	if !s.isSignedIn {
		return &smtp.SMTPError{Code: 530, Message: "sign in first"}
	}
	if strings.HasPrefix(from, "stranger@") {
		return &smtp.SMTPError{Code: 553, Message: "not your address"}
	}
	return nil
}

func (s *mailSession) Rcpt(address string, _ *smtp.RcptOptions) error {
	s.server.mu.Lock()
	decide := s.server.onAddress
	s.server.mu.Unlock()
	s.to = append(s.to, address)
	if decide == nil {
		return nil
	}
	return decide(address)
}

var linkInText = regexp.MustCompile(`(?m)^http\S*userid=([\w-]+)&code=(\w+)\S*`)

// inEveryAlert is the same in each language, and is in no other mail.
const inEveryAlert = "flsusers admin set-password"

func (s *mailSession) Data(data io.Reader) error {
	message, err := netmail.ReadMessage(data)
	if err != nil {
		return err
	}
	received := Mail{Header: message.Header, To: s.to}
	received.Subject, _ = new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	_, parameters, _ := mime.ParseMediaType(message.Header.Get("Content-Type"))
	parts := multipart.NewReader(message.Body, parameters["boundary"])
	for _, text := range []*string{&received.Text, &received.HTML} {
		part, err := parts.NextPart()
		if err != nil {
			return err
		}
		content, _ := io.ReadAll(part)
		*text = strings.ReplaceAll(string(content), "\r\n", "\n")
	}
	if match := linkInText.FindStringSubmatch(received.Text); match != nil {
		received.Link, received.UserID, received.Code = match[0], match[1], match[2]
	}
	if strings.Contains(received.Text, inEveryAlert) {
		s.server.Alerts <- received
	} else {
		s.server.Received <- received
	}
	return nil
}

func (s *mailSession) Reset() { s.to = nil }

func (s *mailSession) Logout() error { return nil }
