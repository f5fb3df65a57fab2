package main

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"time"

	"flsusers/internal/account"
	"flsusers/internal/mail"
	"flsusers/internal/web"
)

type mailFlags struct {
	PublicURL string `name:"public-url" placeholder:"URL" help:"Where people reach the service, with any path prefix. Links are built from it."`
	SMTPURL   string `name:"smtp-url" placeholder:"URL" help:"The mail server: smtp://user:password@host:port with STARTTLS, or smtps://…"`
	MailFrom  string `placeholder:"ADDRESS" help:"The sender of mail."`

	SMTPTokenURL     string `name:"smtp-token-url" placeholder:"URL" help:"Sign in to the mail server with OAuth tokens from this endpoint."`
	SMTPClientID     string `name:"smtp-client-id" placeholder:"ID" help:"The client's id at that endpoint."`
	SMTPClientSecret string `name:"smtp-client-secret" placeholder:"SECRET" help:"The client's secret."`
	SMTPScope        string `name:"smtp-scope" default:"https://outlook.office365.com/.default" help:"The scope of those tokens."`
}

// publicURL is nil if the flag is missing and the service is not known to be on loopback.
func (f *mailFlags) publicURL(listening *url.URL) (*url.URL, error) {
	if f.PublicURL == "" {
		if !web.IsLoopback(listening.Hostname()) {
			return nil, nil
		}
		return listening, nil
	}
	parsed, err := mail.ParsePublicURL(f.PublicURL)
	if err != nil {
		return nil, fmt.Errorf("--public-url: %w", err)
	}
	return parsed, nil
}

// sender is nil if there is nothing to send mail with.
func (f *mailFlags) sender(publicURL *url.URL, isDemo bool) (mail.Sender, error) {
	switch {
	case f.SMTPURL == "" && isDemo:
		return &mail.Box{}, nil
	case f.SMTPURL == "":
		return nil, nil
	case publicURL == nil:
		return nil, errors.New("mails hold links to the service, so --smtp-url needs --public-url")
	}
	server, err := mail.NewSMTP(f.SMTPURL, f.MailFrom, publicURL)
	if err == nil && f.SMTPTokenURL+f.SMTPClientID+f.SMTPClientSecret != "" {
		err = server.UseOAuth(mail.OAuth{
			TokenURL: f.SMTPTokenURL, ClientID: f.SMTPClientID, ClientSecret: f.SMTPClientSecret, Scope: f.SMTPScope,
		})
	}
	return server, err
}

type testMailCommand struct {
	Address string `arg:"" env:"-" help:"Where to send it."`
}

// testPatience is short, since a person is waiting.
const testPatience = 10 * time.Second

func (c *testMailCommand) Run(ctx context.Context, flags *mailFlags) error {
	if flags.SMTPURL == "" {
		return errors.New("there is no mail server to test: give --smtp-url and --mail-from")
	}
	if !account.CanGetMail(c.Address) {
		return fmt.Errorf("%q is not one valid address", c.Address)
	}
	// The test mail holds no link, so it needs no --public-url.
	publicURL, err := flags.publicURL(&url.URL{Scheme: "http", Host: "localhost"})
	if err != nil {
		return err
	}
	server, err := flags.sender(publicURL, false)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, testPatience)
	defer cancel()
	sessions := &mail.Pool{Sender: server}
	defer sessions.CloseIdle()
	err = sessions.Use(ctx, func(session mail.Session) error {
		return session.Send(ctx, c.Address, func() (mail.Message, *mail.Refusal) { return mail.Test(c.Address), nil })
	})
	if err == nil {
		fmt.Printf("The mail server has taken a mail for %s.\n", c.Address)
		return nil
	}
	if ctx.Err() != nil {
		return fmt.Errorf("the mail server did not answer within %v. Check the host and the port: 465 needs smtps://", testPatience)
	}
	return fmt.Errorf("the mail was not sent: %w", err)
}
