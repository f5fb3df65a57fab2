package oidc

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"slices"

	"flsusers/internal/app"
)

// SignOut is an app's wish that its user be signed out here too. Nothing that is wrong with it keeps the user from signing out.
type SignOut struct {
	// Reply leads back to the app. It is nil unless the app has named a registered address.
	Reply *Reply
	// Problem is nil unless a part of the request was wrong, and is ignored.
	Problem *Problem
	// MustAsk is set unless the request shows that it is about this browser, or there is nothing to end. Any site could have sent it.
	MustAsk bool
	// HasSession is false if only sign-ins at apps are left to end.
	HasSession bool
	hint       *idToken
}

// ReadSignOut takes the query of SignOutPage, and the token of the browser's session, or "".
func (p *Provider) ReadSignOut(ctx context.Context, query, token string) (out SignOut, err error) {
	ctx, cancel := context.WithTimeout(ctx, p.Timeout)
	defer cancel()
	err = p.readSignOutQuery(ctx, query, &out)
	if out.Problem, _ = errors.AsType[*Problem](err); err != nil && out.Problem == nil {
		return out, err
	}
	session, err := p.SignIns.Session(ctx, token)
	if err != nil {
		return out, err
	}
	signIns, err := p.SignIns.Storage.SignInsOfBrowser(ctx, token)
	out.HasSession = session != nil
	if out.hint == nil {
		out.MustAsk = out.HasSession || len(signIns) > 0
	} else {
		out.MustAsk = !out.hint.isOfBrowser(session, signIns)
	}
	return out, err
}

// readSignOutQuery fills in the hint and the reply, as far as the query is right.
func (p *Provider) readSignOutQuery(ctx context.Context, query string, out *SignOut) error {
	parameters, err := ReadQuery(query)
	if err != nil {
		return err
	}
	clientID := parameters.Get("client_id")
	if text := parameters.Get("id_token_hint"); text != "" {
		hint, err := p.readHint(ctx, text)
		if hint == nil || cmp.Or(clientID, hint.Audience) != hint.Audience {
			return cmp.Or(err, error(errBadHint))
		}
		out.hint, clientID = hint, hint.Audience
	}
	uri := parameters.Get("post_logout_redirect_uri")
	if uri == "" {
		return nil
	}
	asker, err := p.findApp(ctx, clientID)
	if asker == nil {
		return cmp.Or(err, error(errUnknownApp))
	}
	if !asker.HasSignedOutURI(uri) {
		return p.unknownAddress(ctx, asker, uri)
	}
	out.Reply = newReply(uri, url.Values{}, parameters.Get("state"))
	return nil
}

// isOfBrowser reports whether the ID token is from one of a browser's sign-ins, or from its session, which may be nil.
func (t *idToken) isOfBrowser(session *app.Session, signIns []app.BrowserSignIn) bool {
	if session != nil && t.Subject == session.UserID && t.AuthTime == session.AuthTime.Unix() {
		return true
	}
	return slices.ContainsFunc(signIns, func(signIn app.BrowserSignIn) bool { return signIn.ID == t.SignInID })
}

// EndSignIn ends the one at the app, if the request has named it.
// An ID token that another browser brings may not come from the app at all, so the app is then told.
func (p *Provider) EndSignIn(ctx context.Context, out SignOut) error {
	if out.hint == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, p.Timeout)
	defer cancel()
	if out.MustAsk {
		return p.SignIns.EndAndTell(ctx, out.hint.SignInID)
	}
	return p.SignIns.End(ctx, out.hint.SignInID)
}
