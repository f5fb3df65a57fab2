package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"time"
)

const appPage = "https://app.example.org/"

// appSignIn is an app, and the latest sign-in at it.
type appSignIn struct {
	*client
	appID string
	// credentials are the app's part of each form.
	credentials string
	tokens      struct {
		Access  string `json:"access_token"`
		Refresh string `json:"refresh_token"`
		ID      string `json:"id_token"`
	}
}

// measureApps shows what an app's token costs, and its renewal.
func (r *results) measureApps(ctx context.Context, s *site) error {
	if !selected(appUpdate) {
		return nil
	}
	signIn, err := s.signInAtApp(ctx)
	if err != nil {
		return err
	}
	defer signIn.conn.Close()
	withToken := func() exchange {
		update := s.update()
		update.token = signIn.tokens.Access
		return update
	}
	asApp := workload{appUpdate, s, over(s.service, connections, withToken)}
	if err := r.alternate(ctx, *rounds, s.updates(signInUpdate, s.service), asApp); err != nil {
		return err
	}
	return r.measureOnce(ctx, workload{"apps: a refresh", nil, signIn.refreshes(s)})
}

var (
	newApp  = regexp.MustCompile(`"id":"(.*?)"},"secret":"(.*?)"`)
	newCode = regexp.MustCompile(`\?code=(\w+)`)
)

// signInAtApp signs the first system administrator in, at an app that may do what that user may.
func (s *site) signInAtApp(ctx context.Context) (*appSignIn, error) {
	c, err := dial(ctx, s.service.address, time.Minute)
	if err != nil {
		return nil, err
	}
	at, err := c.createApp(`"mayUseApi":true,"mayAdminister":true`)
	if err != nil {
		return nil, err
	}
	return at, at.signIn("bench")
}

// createApp takes further fields of the input, as JSON.
func (c *client) createApp(fields string) (*appSignIn, error) {
	input := fmt.Sprintf(`"input":{"name":"App","redirectUris":[%q],%s}`, appPage, fields)
	const createApp = "mutation($input: AppInput!) { createApp(input: $input) { app { id } secret } }"
	if err := c.do(graphQL(createApp, input, "fls_secret_", 1)); err != nil {
		return nil, err
	}
	made := newApp.FindStringSubmatch(c.answer.String())
	return &appSignIn{client: c, appID: made[1], credentials: "client_id=" + made[1] + "&client_secret=" + made[2]}, nil
}

// signIn takes the token of a browser's session.
func (a *appSignIn) signIn(session string) error {
	// "resumed" asks for the page that links to the app, in place of a redirect.
	request := url.Values{
		"client_id": {a.appID}, "redirect_uri": {appPage}, "response_type": {"code"}, "scope": {"openid"}, "resumed": {"1"},
	}
	page := exchange{
		method: http.MethodGet, path: "/console/authorize?" + request.Encode(), headers: "Cookie: flsusers_session=" + session + "\r\n",
		want: "?code=", times: 1,
	}
	if err := a.do(page); err != nil {
		return err
	}
	code := newCode.FindStringSubmatch(a.answer.String())[1]
	return a.ask("grant_type=authorization_code&redirect_uri=" + appPage + "&code=" + code)
}

func (a *appSignIn) ask(grant string) error {
	err := a.do(exchange{
		method: http.MethodPost, path: "/oidc/token", contentType: "application/x-www-form-urlencoded", body: a.credentials + "&" + grant,
		want: `"id_token"`, times: 1,
	})
	return errors.Join(err, json.Unmarshal(a.answer.Bytes(), &a.tokens))
}

// refreshes run one at a time, since each needs the answer to the one before.
func (a *appSignIn) refreshes(s *site) runner {
	return func(ctx context.Context, length time.Duration) (measured sample, err error) {
		if a.client, err = dial(ctx, s.service.address, warmUp+length); err != nil {
			return measured, err
		}
		defer a.conn.Close()
		for start := time.Now().Add(warmUp); err == nil && measured.took < length; measured.took = time.Since(start) {
			sent := time.Now()
			err = a.ask("grant_type=refresh_token&refresh_token=" + a.tokens.Refresh)
			if sent.After(start) {
				measured.latencies = append(measured.latencies, time.Since(sent))
			}
		}
		return measured, err
	}
}
