package server_test

import (
	"fmt"
	"io"
	"log"
	"net"
	"slices"
	"sync"
	"testing"

	"github.com/emersion/go-smtp"

	"flsusers/server"
	. "flsusers/server/apitest"
)

// relay is a real SMTP server on loopback that can refuse at either step, and keeps only who got a mail.
type relay struct {
	t       testing.TB
	address string

	mu     sync.Mutex
	decide func(step, recipient string, taken int) error
	taken  []string
}

const atRecipient, atContent = "RCPT", "DATA"

func startRelay(t testing.TB) *relay {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	r := &relay{t: t, address: listener.Addr().String()}
	daemon := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &relaySession{relay: r}, nil }))
	daemon.ErrorLog = log.New(io.Discard, "", 0)
	go func() { _ = daemon.Serve(listener) }()
	t.Cleanup(func() {
		_ = daemon.Close()
		_ = listener.Close()
	})
	return r
}

func (r *relay) use(config *server.Config) {
	var err error
	config.Mail, err = server.NewSMTP("smtp://"+r.address, "fls@example.org", nil)
	Equal(r.t, err, nil)
}

func (r *relay) refuse(decide func(step, recipient string, taken int) error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.decide = decide
}

func (r *relay) recipients() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.taken)
}

func (r *relay) answer(step, recipient string) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.decide != nil {
		if err := r.decide(step, recipient, len(r.taken)); err != nil {
			return err
		}
	}
	if step == atContent {
		r.taken = append(r.taken, recipient)
	}
	return nil
}

// reply is sent as it is written.
func reply(line string) error {
	refusal := &smtp.SMTPError{EnhancedCode: smtp.NoEnhancedCode, Message: line[4:]}
	_, _ = fmt.Sscan(line, &refusal.Code)
	return refusal
}

type relaySession struct {
	relay     *relay
	recipient string
}

func (s *relaySession) Mail(string, *smtp.MailOptions) error { return nil }
func (s *relaySession) Reset()                               {}
func (s *relaySession) Logout() error                        { return nil }

func (s *relaySession) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.recipient = to
	return s.relay.answer(atRecipient, to)
}

func (s *relaySession) Data(content io.Reader) error {
	_, _ = io.Copy(io.Discard, content)
	return s.relay.answer(atContent, s.recipient)
}
