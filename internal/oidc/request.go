package oidc

import (
	"cmp"
	"context"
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

// ReadQuery refuses what url.ParseQuery would drop in silence, with an error of type *Problem.
func ReadQuery(query string) (url.Values, error) {
	parameters, err := url.ParseQuery(strings.ReplaceAll(query, ";", "%3B"))
	if err != nil {
		return nil, errDamaged
	}
	return parameters, nil
}

// ReadRequest takes the query of AuthorizePage. What is wrong with it so far is an error of type *Problem.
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
		return nil, p.unknownAddress(ctx, asker, strings.Join(parameters["redirect_uri"], " "))
	}
	return &Request{App: asker, parameters: parameters, provider: p}, nil
}

// These parameters are ours. Anyone can add them, so none of them gets a user into an app.
const (
	// resumedParameter marks a request that comes again after the user has done something for it.
	resumedParameter = "resumed"
	// newerThanParameter is the time of a sign-in that was too old for the request, in microseconds, or 0.
	// Any newer sign-in will do, whatever max_age says.
	newerThanParameter = "newer_than"
	// deniedParameter has the request answered with access_denied.
	deniedParameter = "denied"
)

// IsResumed reports whether the request is one of AfterSignIn or AfterStep.
func (r *Request) IsResumed() bool {
	return r.parameters.Has(resumedParameter)
}

// LoginHint is the user name that the app suggests, or empty.
func (r *Request) LoginHint() string {
	return r.parameters.Get("login_hint")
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

func (r *Request) isForPhoneApp() bool {
	return app.HasPrivateUseScheme(r.parameters.Get("redirect_uri"))
}

func (r *Request) isAnsweredByPost() bool {
	return r.parameters.Get("response_mode") == formPost && !r.isForPhoneApp()
}

// binding names the request in the same way before and after the steps that a user takes for it.
func (r *Request) binding() app.Binding {
	whole := r.AfterStep()
	if r.prompts("none") { // No confirmation that was given for another request may fit this one.
		whole.Set("prompt", "none")
	}
	get := r.parameters.Get
	return app.Binding{
		RedirectURI: get("redirect_uri"), Scope: knownScopes(get("scope")), Nonce: get("nonce"), Challenge: get("code_challenge"),
		Request: whole.Encode(),
	}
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
	case cmp.Or(get("response_mode"), "query") != "query" && !r.isAnsweredByPost():
		return invalidRequest("response_mode must be query, or form_post if the redirect_uri is a web address")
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
	case challenge == "" && method == "" && !r.App.IsPublic && !r.isForPhoneApp():
		return nil
	case !challengePattern.MatchString(challenge) || method != "S256":
		return invalidRequest("this needs a code_challenge with the code_challenge_method S256")
	}
	return nil
}
