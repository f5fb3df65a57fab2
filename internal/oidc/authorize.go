package oidc

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"flsusers/internal/account"
	"flsusers/internal/app"
)

var scopes = []string{"openid", "profile", "email", "groups", "offline_access"}

// knownScopes drops the others, which are to be ignored.
func knownScopes(scope string) string {
	asked := strings.Fields(scope)
	return strings.Join(slices.DeleteFunc(slices.Clone(scopes), func(known string) bool { return !slices.Contains(asked, known) }), " ")
}

// Request is an app's, whose redirect URI is registered.
type Request struct {
	App        *app.App
	parameters url.Values
	provider   *Provider
	// refused is a session that will not do, once Answer has found one.
	refused *app.Session
}

// ReadQuery refuses what url.ParseQuery would drop in silence, with an error of type Problem.
func ReadQuery(query string) (url.Values, error) {
	parameters, err := url.ParseQuery(strings.ReplaceAll(query, ";", "%3B"))
	if err != nil {
		return nil, errDamaged
	}
	return parameters, nil
}

// ReadRequest takes the query of AuthorizePage. What is wrong with it so far is an error of type Problem.
func (p *Provider) ReadRequest(ctx context.Context, parameters url.Values) (*Request, error) {
	ctx, cancel := context.WithTimeout(ctx, p.Timeout)
	defer cancel()
	asker, err := p.findApp(ctx, parameters.Get("client_id"))
	switch {
	case err != nil:
		return nil, err
	case asker == nil || len(parameters["client_id"]) > 1:
		return nil, errUnknownApp
	case !app.IsAmong(parameters.Get("redirect_uri"), asker.RedirectURIs) || len(parameters["redirect_uri"]) > 1:
		return nil, errUnknownRedirect
	}
	return &Request{App: asker, parameters: parameters, provider: p}, nil
}

// These parameters are ours. The first marks a request that comes again after the user has done something for it.
// The second is the time of a sign-in that was too old for it, in microseconds, or 0. Any newer one will do, whatever max_age says.
const resumedParameter, newerThanParameter = "resumed", "newer_than"

// IsResumed reports whether the query is one of AfterSignIn or AfterStep.
func IsResumed(parameters url.Values) bool {
	return parameters.Has(resumedParameter)
}

// AfterSignIn is the same request, but its demand of a new sign-in is one that the next sign-in meets.
func (r *Request) AfterSignIn() url.Values {
	var tooOld int64
	if r.refused != nil {
		tooOld = r.refused.AuthTime.UnixMicro()
	}
	resumed := r.AfterStep()
	resumed.Set(newerThanParameter, strconv.FormatInt(tooOld, 10))
	return resumed
}

// AfterStep is the same request, for when a user who is signed in has done what is due. That takes time, so max_age counts again.
func (r *Request) AfterStep() url.Values {
	resumed := maps.Clone(r.parameters)
	resumed.Del("prompt")
	resumed.Del(newerThanParameter)
	resumed.Set(resumedParameter, "1")
	return resumed
}

func (r *Request) prompts(value string) bool {
	return slices.Contains(strings.Fields(r.parameters.Get("prompt")), value)
}

var challengePattern = regexp.MustCompile(`^[\w-]{43}$`)

func (r *Request) check() *failure {
	const longestNonce = 1000
	get := r.parameters.Get
	_, ageErr := strconv.ParseUint(cmp.Or(get("max_age"), "0"), 10, 63)
	switch {
	case hasRepeats(r.parameters):
		return errRepeated
	case get("request") != "":
		return &failure{"request_not_supported", "send the parameters themselves"}
	case get("request_uri") != "":
		return &failure{"request_uri_not_supported", "send the parameters themselves"}
	case get("registration") != "":
		return &failure{"registration_not_supported", "an administrator registers apps"}
	case get("response_type") == "":
		return invalidRequest("response_type is missing")
	case get("response_type") != "code":
		return &failure{"unsupported_response_type", "response_type must be code"}
	case cmp.Or(get("response_mode"), "query") != "query":
		return invalidRequest("response_mode must be query")
	case !slices.Contains(strings.Fields(get("scope")), "openid"):
		return &failure{"invalid_scope", "the scope must include openid"}
	case r.prompts("none") && len(strings.Fields(get("prompt"))) > 1:
		return invalidRequest("prompt=none goes with no other value")
	case ageErr != nil:
		return invalidRequest("max_age must be a number of seconds")
	case len(get("nonce")) > longestNonce || !account.Storable(get("nonce")):
		return invalidRequest("nonce must be text of at most 1000 bytes")
	}
	return r.checkChallenge()
}

func (r *Request) checkChallenge() *failure {
	switch challenge, method := r.parameters.Get("code_challenge"), r.parameters.Get("code_challenge_method"); {
	case challenge == "" && method == "" && !r.App.IsPublic:
		return nil
	case !challengePattern.MatchString(challenge) || method != "S256":
		return invalidRequest("this needs a code_challenge with the code_challenge_method S256")
	}
	return nil
}

// Answer takes the token of the browser's session here, or "". It returns where the browser goes: to the app, with a code or an error.
// If the user must do something first, the error is one of package app's that say so.
func (r *Request) Answer(ctx context.Context, token string) (location string, err error) {
	ctx, cancel := context.WithTimeout(ctx, r.provider.Timeout)
	defer cancel()
	code, err := r.authorize(ctx, token)
	if r.prompts("none") {
		err = withoutInteraction(err)
	}
	if f, isFailure := errors.AsType[*failure](err); isFailure {
		return r.refuse(f), nil
	}
	return r.redirect(url.Values{"code": {code}}), err
}

var errAccessDenied = &failure{"access_denied", app.ErrNotAdmitted.Error()}

// Denied is the way back for a user whom the app does not admit.
func (r *Request) Denied() string {
	return r.refuse(errAccessDenied)
}

func withoutInteraction(err error) error {
	switch {
	case errors.Is(err, app.ErrNeedsSignIn):
		return &failure{"login_required", err.Error()}
	case errors.Is(err, app.ErrNeedsNewPassword), errors.Is(err, app.ErrNeedsSecondFactor):
		return &failure{"interaction_required", err.Error()}
	case errors.Is(err, app.ErrNotAdmitted):
		return errAccessDenied
	}
	return err
}

func (r *Request) authorize(ctx context.Context, token string) (code string, err error) {
	if f := r.check(); f != nil {
		return "", f
	}
	session, err := r.provider.Store.Session(ctx, token)
	if err != nil {
		return "", err
	}
	if err := r.checkHint(ctx, session); err != nil {
		return "", err
	}
	if session == nil || r.prompts("login") || r.prompts("select_account") || r.isTooOld(session) {
		r.refused = session
		return "", app.ErrNeedsSignIn
	}
	get := r.parameters.Get
	binding := app.Binding{RedirectURI: get("redirect_uri"), Scope: knownScopes(get("scope")), Nonce: get("nonce"), Challenge: get("code_challenge")}
	return r.provider.Store.Authorize(ctx, token, session.UserID, r.App.ID, binding)
}

func (r *Request) isTooOld(session *app.Session) bool {
	if tooOld, err := strconv.ParseInt(r.parameters.Get(newerThanParameter), 10, 64); err == nil {
		return session.AuthTime.UnixMicro() <= tooOld
	}
	seconds, err := strconv.ParseFloat(r.parameters.Get("max_age"), 64)
	return err == nil && session.Now.Sub(session.AuthTime).Seconds() > seconds
}

// checkHint holds to the user whom the app expects, if it names one.
func (r *Request) checkHint(ctx context.Context, session *app.Session) error {
	if r.parameters.Get("id_token_hint") == "" {
		return nil
	}
	switch hint, err := r.provider.readHint(ctx, r.parameters.Get("id_token_hint")); {
	case err != nil:
		return err
	case hint == nil:
		return invalidRequest("id_token_hint is no ID token of this service")
	case session == nil || session.UserID == hint.Subject:
		return nil
	case IsResumed(r.parameters):
		return &failure{"login_required", "another user has signed in than the one of id_token_hint"}
	}
	return app.ErrNeedsSignIn
}

func (r *Request) refuse(f *failure) string {
	return r.redirect(url.Values{"error": {f.Code}, "error_description": {f.Description}})
}

// redirect names the issuer, so that an app with several cannot be led to take one's code to another.
func (r *Request) redirect(answer url.Values) string {
	answer.Set("iss", r.provider.Issuer)
	return withState(r.parameters.Get("redirect_uri"), answer, r.parameters.Get("state"))
}

// withState leaves the address's own query as it is.
func withState(uri string, answer url.Values, state string) string {
	if state != "" {
		answer.Set("state", state)
	}
	switch {
	case len(answer) == 0:
		return uri
	case strings.Contains(uri, "?"):
		return uri + "&" + answer.Encode()
	}
	return uri + "?" + answer.Encode()
}
