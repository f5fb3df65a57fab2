package oidc

import (
	"cmp"
	"context"
	"net/url"
)

// SignOut is an app's wish that its user be signed out here too.
type SignOut struct {
	// Location is where the browser goes afterwards. It is empty if the app has named no address.
	Location string
	// MustAsk is set unless the request shows that it is about the browser's session, or there is nothing to end.
	// Any site could have sent it.
	MustAsk bool
	// HasSession is false if only the sign-in at the app is left to end.
	HasSession bool
	hint       *idToken
}

// ReadSignOut takes the query of SignOutPage, and the token of the browser's session, or "". What is wrong with it is an error of type Problem.
func (p *Provider) ReadSignOut(ctx context.Context, parameters url.Values, token string) (out SignOut, err error) {
	ctx, cancel := context.WithTimeout(ctx, p.Timeout)
	defer cancel()
	clientID := parameters.Get("client_id")
	if text := parameters.Get("id_token_hint"); text != "" {
		if out.hint, err = p.readHint(ctx, text); out.hint == nil || cmp.Or(clientID, out.hint.Audience) != out.hint.Audience {
			return out, cmp.Or(err, error(errBadHint))
		}
		clientID = out.hint.Audience
	}
	if uri := parameters.Get("post_logout_redirect_uri"); uri != "" {
		asker, err := p.findApp(ctx, clientID)
		if asker == nil {
			return out, cmp.Or(err, error(errUnknownApp))
		}
		if !asker.HasSignedOutURI(uri) {
			return out, errUnknownRedirect
		}
		out.Location = withState(uri, url.Values{}, parameters.Get("state"))
	}
	session, err := p.Store.Session(ctx, token)
	out.HasSession = session != nil
	hasBoth := out.HasSession && out.hint != nil
	isOfTheSession := hasBoth && out.hint.Subject == session.UserID && out.hint.AuthTime == session.AuthTime.Unix()
	out.MustAsk = !isOfTheSession && (out.HasSession || out.hint != nil)
	return out, err
}

// EndSignIn ends the one at the app, if the request has named it.
func (p *Provider) EndSignIn(ctx context.Context, out SignOut) error {
	if out.hint == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, p.Timeout)
	defer cancel()
	return p.Store.End(ctx, out.hint.SignInID)
}
