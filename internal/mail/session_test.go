package mail

import (
	"crypto/tls"
	"encoding/base64"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/textproto"
	"strings"
	"testing"
)

// terseServer takes one connection, offers STARTTLS, and puts no text after its codes.
type terseServer struct {
	// afterToken and afterContent are its replies to those. It hangs up instead of giving an empty one.
	afterToken, afterContent string
	tls                      *tls.Config
}

// serve returns the lines that it was sent.
func (s terseServer) serve(conn net.Conn) (heard string) {
	defer conn.Close()
	text := textproto.NewConn(conn)
	for reply := "220 mail.test"; reply != ""; {
		_ = text.PrintfLine("%s", reply)
		if reply == "220" {
			text = textproto.NewConn(tls.Server(conn, s.tls))
		}
		line, err := text.ReadLine()
		if err != nil {
			break
		}
		heard += line + "\n"
		switch reply {
		case "334":
			reply = s.afterToken
		case "354":
			_, _ = text.ReadDotBytes()
			reply = s.afterContent
		default:
			reply = map[string]string{
				"EHLO": "250-mail.test\r\n250-STARTTLS\r\n250 AUTH PLAIN XOAUTH2", "STAR": "220", "AUTH": "334",
				"MAIL": "250", "RCPT": "250", "DATA": "354", "QUIT": "221",
			}[line[:min(4, len(line))]]
			if strings.HasPrefix(line, "AUTH PLAIN ") {
				reply = "235"
			}
		}
	}
	return heard
}

// sendTo sends one mail to the server at host, which spells 127.0.0.1. A user without a password signs in with a token.
func sendTo(t *testing.T, server terseServer, host, user string) (heard string, err error) {
	t.Helper()
	authority := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = fmt.Fprint(w, `{"access_token": "the-token", "token_type": "Bearer"}`)
	}))
	defer authority.Close()
	donor := httptest.NewTLSServer(nil) // It has a certificate for 127.0.0.1.
	donor.Close()
	server.tls = &tls.Config{Certificates: donor.TLS.Certificates}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	transcript := make(chan string, 1)
	go func() {
		defer close(transcript)
		if conn, err := listener.Accept(); err == nil {
			transcript <- server.serve(conn)
		}
	}()

	_, port, _ := net.SplitHostPort(listener.Addr().String())
	sender, err := NewSMTP("smtp://"+user+"@"+host+":"+port, "fls@example.org", nil)
	if err == nil && !strings.Contains(user, ":") {
		err = sender.UseOAuth(OAuth{TokenURL: authority.URL, ClientID: "app", ClientSecret: "secret"})
	}
	if err != nil {
		t.Fatal(err)
	}
	sender.TLS.RootCAs = donor.Client().Transport.(*http.Transport).TLSClientConfig.RootCAs
	pool := &Pool{Sender: sender}
	err = pool.Use(t.Context(), func(session Session) error {
		return session.Send(t.Context(), "chief@example.org", func() (Message, *Refusal) { return Test("chief@example.org"), nil })
	})
	pool.CloseIdle()
	_ = listener.Close()
	return <-transcript, err
}

// The address is written like [::1], but also works on a machine without IPv6.
func TestAServerAtAnIPv6Address(t *testing.T) {
	heard, err := sendTo(t, terseServer{afterToken: "235", afterContent: "250 taken"}, "[::ffff:127.0.0.1]", "fls")
	if err != nil || !strings.Contains(heard, "RCPT TO:<chief@example.org>") {
		t.Errorf("got %v after:\n%s", err, heard)
	}
}

func TestRepliesWithoutText(t *testing.T) {
	token := base64.StdEncoding.EncodeToString([]byte("user=fls\x01auth=Bearer the-token\x01\x01"))
	for _, c := range []struct{ afterToken, afterContent, want string }{
		{"235", "250", "<nil>"},
		{"235", "554", "554"},
		{"535", "", "The mail server has refused the token: 535"},
		{"", "", "Signing in to the mail server broke off"},
	} {
		heard, err := sendTo(t, terseServer{afterToken: c.afterToken, afterContent: c.afterContent}, "127.0.0.1", "fls")
		if !strings.HasPrefix(fmt.Sprint(err), c.want) || !strings.Contains(heard, "AUTH XOAUTH2\n"+token+"\n") {
			t.Errorf("%+v: got %v after:\n%s", c, err, heard)
		}
	}
}

func TestAPasswordThatIsTakenWithoutText(t *testing.T) {
	if heard, err := sendTo(t, terseServer{afterContent: "250"}, "127.0.0.1", "fls:secret"); err != nil {
		t.Errorf("got %v after:\n%s", err, heard)
	}
}
