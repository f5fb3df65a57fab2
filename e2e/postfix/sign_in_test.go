//go:build postfix

package postfix

import (
	"context"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	. "flsusers/server/apitest"
)

// dovecotSettings run only the service that checks sign-ins for Postfix.
const dovecotSettings = `protocols = none
base_dir = DIR/run
state_dir = DIR/state
log_path = DIR/log
ssl = no
auth_mechanisms = plain xoauth2
auth_failure_delay = 0
passdb {
  driver = oauth2
  mechanisms = xoauth2
  args = DIR/oauth2.conf
}
passdb {
  driver = static
  mechanisms = plain
  args = password=s/ecret
}
service auth {
  unix_listener DIR/auth {
    mode = 0666
  }
}
`

// startGuardedPostfix takes mail only after STARTTLS and a sign-in, which a real Dovecot checks. It returns a program that trusts it.
func startGuardedPostfix(t *testing.T, program Program, introspectionURL string) (*postfix, Program) {
	t.Helper()
	dir := OpenDir(t)
	donor := httptest.NewTLSServer(nil) // It has a certificate for 127.0.0.1.
	donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	Equal(t, err, nil)
	for name, content := range map[string]string{
		"dovecot.conf": strings.ReplaceAll(dovecotSettings, "DIR", dir),
		"oauth2.conf":  "introspection_mode = post\nintrospection_url = " + introspectionURL + "\nactive_attribute = active\nactive_value = true\n",
		"key.pem":      string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})),
		"cert.pem":     string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw})),
	} {
		Equal(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644), nil)
	}
	ctx, stop := context.WithCancel(t.Context())
	dovecot := exec.CommandContext(ctx, "/usr/sbin/dovecot", "-F", "-c", filepath.Join(dir, "dovecot.conf"))
	dovecot.Stderr, dovecot.Cancel = os.Stderr, func() error { return dovecot.Process.Signal(syscall.SIGTERM) }
	Equal(t, dovecot.Start(), nil)
	t.Cleanup(func() {
		stop()
		_ = dovecot.Wait()
		if log, _ := os.ReadFile(filepath.Join(dir, "log")); t.Failed() {
			t.Log(string(log))
		}
	})
	Eventually(t, "Dovecot listens", func() bool {
		_, err := os.Stat(filepath.Join(dir, "auth"))
		return err == nil
	})
	program.Prepare = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "SSL_CERT_FILE="+filepath.Join(dir, "cert.pem")) }
	return startPostfix(t, "smtpd_tls_security_level = encrypt", "smtpd_tls_chain_files = "+dir+"/key.pem "+dir+"/cert.pem",
		"smtpd_sasl_auth_enable = yes", "smtpd_sasl_type = dovecot", "smtpd_sasl_path = "+dir+"/auth",
		"smtpd_client_restrictions = permit_sasl_authenticated, reject"), program
}

func testPassword(t *testing.T, program Program) {
	p, program := startGuardedPostfix(t, program, "http://127.0.0.1:"+FreePort(t))
	try := func(user string) string {
		return program.Run(t, "", "admin", "test-mail", "chief@club.test", "--mail-from", "fls@club.test", "--smtp-url", "smtp://"+user+p.address)
	}
	Contains(t, try("fls:s%2Fecret@"), "0 The mail server has taken")
	p.await("chief@club.test")
	Contains(t, p.log(), "sasl_method=PLAIN")
	Contains(t, try(""), "1 ", "Client host rejected")
	Contains(t, try("fls:wrong@"), "1 ", "535", "Check the user and the password")
}

// authority gives tokens for client credentials, and tells Dovecot whether one is good.
type authority struct {
	mu         sync.Mutex
	secret     string
	lifetime   int
	grantsMail bool
	last       string
	issued     int
}

func (a *authority) change(edit func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	edit()
}

func (a *authority) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	a.mu.Lock()
	defer a.mu.Unlock()
	w.Header().Set("Content-Type", "application/json")
	answer := Vars{"active": a.grantsMail && r.FormValue("token") == a.last, "email": "fls@club.test"}
	if r.URL.Path == "/token" {
		sent := fmt.Sprintln(r.FormValue("grant_type"), r.FormValue("scope"), r.FormValue("client_id"), r.FormValue("client_secret"))
		if sent == fmt.Sprintln("client_credentials", "https://outlook.office365.com/.default", "app", a.secret) {
			a.last, a.issued = strings.Repeat(rand.Text(), 70), a.issued+1 // Microsoft's are as long.
			answer = Vars{"access_token": a.last, "token_type": "Bearer", "expires_in": a.lifetime}
		} else {
			w.WriteHeader(http.StatusUnauthorized)
			answer = Vars{"error": "invalid_client", "error_description": "The client secret has expired."}
		}
	}
	_, _ = w.Write([]byte(JSON(answer)))
}

func testTokens(t *testing.T, program Program) {
	a := &authority{secret: "another", lifetime: 3600}
	endpoint := httptest.NewServer(a)
	t.Cleanup(endpoint.Close)
	p, program := startGuardedPostfix(t, program, endpoint.URL+"/introspect")
	service := program.Serve(t, append(p.flags("fls@club.test"), "--smtp-url", "smtp://fls%40club.test@"+p.address,
		"--smtp-token-url", endpoint.URL+"/token", "--smtp-client-id", "app", "--smtp-client-secret", "s3cret~")...)
	awaitTrouble := func(words string) {
		Eventually(t, "the banner says "+words, func() bool { return strings.Contains(trouble(service), words) })
	}
	// send waits for the connection to end, so that the next mail signs in anew.
	send := func(address string) (issued int) {
		invite(service, address)
		p.await(address)
		Eventually(t, "no connection is open", func() bool {
			return strings.Count(p.log(), ": connect from") == strings.Count(p.log(), ": disconnect from")
		})
		a.change(func() { issued = a.issued })
		return issued
	}

	invite(service, "first@club.test")
	awaitTrouble("No token was given for the mail server: invalid_client The client secret has expired. Check")
	a.change(func() { a.secret = "s3cret~" })
	awaitTrouble("The mail server has refused the token: 535")
	a.change(func() { a.grantsMail = true })
	p.await("first@club.test")
	issued := send("second@club.test")
	Equal(t, send("third@club.test"), issued, "a good token is used again")

	a.change(func() { a.last, a.lifetime = "revoked", 1 })
	Equal(t, send("fourth@club.test"), issued+1, "one that is refused is replaced")
	Equal(t, send("fifth@club.test"), issued+2, "and so is one that runs out")
	Contains(t, p.log(), "sasl_method=XOAUTH2")
	Lacks(t, service.Output.String(), "s3cret", a.last[:26])
}
