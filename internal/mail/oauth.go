package mail

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/textproto"
	"net/url"
	"strings"
	"sync/atomic"

	"github.com/wneessen/go-mail/smtp"
	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"flsusers/internal/account"
	"flsusers/internal/web"
)

// OAuth is how to get the tokens for XOAUTH2, by the grant of client credentials.
type OAuth struct {
	TokenURL, ClientID, ClientSecret, Scope string
}

// UseOAuth has the user of the server's URL sign in with tokens.
func (s *SMTP) UseOAuth(given OAuth) error {
	endpoint, err := url.Parse(strings.TrimSpace(given.TokenURL))
	switch {
	case given.TokenURL == "" || given.ClientID == "" || given.ClientSecret == "":
		return errors.New("--smtp-token-url, --smtp-client-id and --smtp-client-secret go together")
	case err != nil || !web.IsWebAddress(endpoint) || endpoint.Scheme != "https" && !web.IsLoopback(endpoint.Hostname()):
		return errors.New("--smtp-token-url: expected an https URL, or http on loopback")
	case s.user == "" || s.password != "":
		return errors.New("with --smtp-token-url, --smtp-url names the mailbox and no password, as in smtp://fls%40example.org@host:587")
	}
	s.tokens = &tokens{config: clientcredentials.Config{
		TokenURL: endpoint.String(), Scopes: strings.Fields(given.Scope),
		ClientID: strings.TrimSpace(given.ClientID), ClientSecret: strings.TrimSpace(given.ClientSecret),
	}}
	return nil
}

// tokens keeps one until it runs out, or the mail server refuses it. oauth2.ReuseTokenSource cannot be told of that.
type tokens struct {
	config clientcredentials.Config
	last   atomic.Pointer[oauth2.Token]
}

// tokenClient follows no redirect, which would carry the secret to another address.
var tokenClient = &http.Client{
	Timeout:       stepTimeout,
	Transport:     &http.Transport{Proxy: http.ProxyFromEnvironment, DisableKeepAlives: true},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

func (t *tokens) current(ctx context.Context) (string, error) {
	if last := t.last.Load(); last.Valid() {
		return last.AccessToken, nil
	}
	token, err := t.config.Token(context.WithValue(ctx, oauth2.HTTPClient, tokenClient))
	if refused, isAnswer := errors.AsType[*oauth2.RetrieveError](err); isAnswer {
		cause := cmp.Or(strings.TrimSpace(refused.ErrorCode+" "+refused.ErrorDescription), refused.Response.Status)
		return "", heldUp("No token was given for the mail server: ", strings.ReplaceAll(cause, t.config.ClientSecret, "…"),
			". Check --smtp-client-id and --smtp-client-secret, which may have expired.")
	}
	if err != nil {
		return "", heldUp("No token could be fetched for the mail server: ", err.Error(), ". Check --smtp-token-url.")
	}
	t.last.Store(token)
	return token.AccessToken, nil
}

// whenAsked holds back what a mechanism would send with the command AUTH. A token is too long for that line (RFC 4954).
type whenAsked struct {
	smtp.Auth
	held []byte
}

func (a *whenAsked) Start(server *smtp.ServerInfo) (mechanism string, _ []byte, err error) {
	mechanism, a.held, err = a.Auth.Start(server)
	return mechanism, nil, err
}

func (a *whenAsked) Next(challenge []byte, wantsMore bool) ([]byte, error) {
	if held := a.held; wantsMore && held != nil {
		a.held = nil
		return held, nil
	}
	return a.Auth.Next(challenge, wantsMore)
}

// explain takes how connecting has ended. t may be nil.
func (t *tokens) explain(err error) error {
	if t == nil || err == nil || !isAboutSignIn(err) {
		return err
	}
	t.last.Store(nil)
	answer, isAnswer := errors.AsType[*textproto.Error](err)
	if !isAnswer {
		return heldUp("Signing in to the mail server broke off: ", err.Error(), ". Check the host and the port in --smtp-url.")
	}
	return heldUp("The mail server has refused the token: ", answer.Error(), ". Check that the app may send as the user in --smtp-url.")
}

func heldUp(what, cause, advice string) *Refusal {
	reason := what + strings.TrimSuffix(plain(cause, ""), ".") + advice
	return &Refusal{Outcome: account.MailHeldUp, Reason: reason, Summary: reason}
}
