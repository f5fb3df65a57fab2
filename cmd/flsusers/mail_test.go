//go:build unix

package main_test

import (
	"errors"
	"os/exec"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func trusting(program Program, mail *MailServer) Program {
	program.Prepare = func(cmd *exec.Cmd) {
		cmd.Env = append(cmd.Env, "SSL_CERT_FILE="+mail.CertificateFile, "FLSUSERS_MAIL_FROM=fls@example.org")
	}
	return program
}

func testMailSettings(t *testing.T, program Program) {
	mail := StartMailServer(t, "smtp")
	try := func(url string) string {
		return trusting(program, mail).Run(t, "", "admin", "test-mail", "chief@example.org", "--smtp-url", url)
	}
	Contains(t, try(mail.URL), "0 The mail server has taken")
	Equal(t, mail.Next().To, []string{"chief@example.org"})
	for url, want := range map[string]string{
		"": "--smtp-url",
		strings.Replace(mail.URL, "s%2Fecret", "wrong", 1):  "Check the user and the password",
		strings.Replace(mail.URL, "fls:s%2Fecret@", "", 1):  "530",
		strings.Replace(mail.URL, "smtp:", "smtps:", 1):     "Try smtp://",
		strings.Replace(mail.URL, "%2F", "/", 1):            "%2F",
		strings.Replace(mail.URL, "%2F", " ", 1):            "%20",
		"smtp://127.0.0.1:" + FreePort(t):                   "connection refused",
		"smtp://fls:s%2Fecret@mail.invalid:25?starttls=off": "only for a loopback host",
	} {
		said := try(url)
		Contains(t, said, "1 flsusers: ", want)
		Lacks(t, said, "ecret")
	}
	Contains(t, program.Run(t, "", "admin", "test-mail", "a@example.org", "--smtp-url", mail.URL, "--mail-from", "b@example.org"), "1 ", "SSL_CERT_FILE")
	Contains(t, program.Run(t, "", "admin", "test-mail", "a@example.org", "--smtp-url", mail.URL, "--mail-from", `"FLS <b@example.org>"`), "1 ", "quotes")
	for flags, want := range map[string]string{
		"--smtp-client-id=app": "go together",
		"--smtp-client-id=app --smtp-client-secret=x --smtp-token-url=http://login.invalid":            "https",
		"--smtp-client-id=app --smtp-client-secret=x --smtp-token-url=http://127.0.0.1:" + FreePort(t): "no password",
	} {
		command := append([]string{"admin", "test-mail", "a@example.org", "--smtp-url", mail.URL}, strings.Fields(flags)...)
		Contains(t, trusting(program, mail).Run(t, "", command...), "1 ", want)
	}
	Contains(t, program.Run(t, "", "serve", "--demo", "--listen", "0", "--smtp-url", mail.URL), "1 ", "--mail-from")
	Contains(t, program.Run(t, "", "serve", "--demo", "--listen", "0", "--public-url", "example.org"), "1 ", "--public-url")
}

func testMailThroughAKill(t *testing.T, program Program) {
	mail := StartMailServer(t, "smtp")
	flags := []string{"--demo", "--database-url", dbtest.Empty(t), "--smtp-url", mail.URL}
	underWay, killed := make(chan struct{}), make(chan struct{})
	mail.OnAddress(func(string) error {
		close(underWay)
		<-killed
		return errors.New("too late")
	})
	service := trusting(program, mail).Serve(t, flags...)
	Equal(t, service.Act("inviteUser", Vars{"id": Pilot}).Outcome(), "ok")
	<-underWay
	mail.OnAddress(func(string) error { return errors.New("not yet") })
	Equal(t, service.Act("inviteUser", Vars{"id": ClubAdmin}).Outcome(), "ok")
	Equal(t, service.Kill(), nil)
	_ = service.Wait()
	close(killed)
	mail.OnAddress(nil)

	service = trusting(program, mail).Serve(t, flags...)
	first, second := mail.Next(), mail.Next()
	Contains(t, first.UserID+second.UserID, Pilot, ClubAdmin)
	Equal(t, service.Act("confirmEmail", Vars{"id": second.UserID, "code": second.Code}).Outcome(), "ok")
}
