// Package logouttest has an app for tests that takes logout tokens on loopback.
package logouttest

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"flsusers/server/apitest"
)

// App is a registered app with a backchannelLogoutUri. It fails the test on a token that is not signed for it.
type App struct {
	apitest.App
	// URI is where it listens.
	URI string

	mu      sync.Mutex
	keys    jose.JSONWebKeySet
	trouble http.HandlerFunc
	tries   []Try
}

// Try is one request with a logout token.
type Try struct {
	Token, SignInID string
	IsTaken         bool
}

// NewApp registers one with these further fields, and listens for the length of the test.
func NewApp(administrator apitest.Client, fields apitest.Vars) *App {
	t := administrator.T
	t.Helper()
	a := &App{}
	server := httptest.NewServer(a)
	t.Cleanup(func() {
		server.CloseClientConnections() // That ends a handler which hangs.
		server.Close()
	})
	a.mu.Lock()
	defer a.mu.Unlock()
	a.URI = server.URL + "/logout"
	input := apitest.Vars{"backchannelLogoutUri": a.URI}
	maps.Copy(input, fields)
	a.App = administrator.NewApp(input)
	apitest.Equal(t, json.Unmarshal([]byte(administrator.Get("/oidc/keys").Body), &a.keys), nil)
	return a
}

// FailWith has the handler answer from now on, and no token count as taken. Nil ends that.
func (a *App) FailWith(trouble http.HandlerFunc) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.trouble = trouble
}

func (a *App) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.ParseForm() != nil {
		return // Its sender has died.
	}
	if trouble := a.record(r.PostForm.Get("logout_token")); trouble != nil {
		trouble(w, r)
	}
}

func (a *App) record(token string) (trouble http.HandlerFunc) {
	a.mu.Lock()
	defer a.mu.Unlock()
	var claims struct {
		Audience string `json:"aud"`
		SignInID string `json:"sid"`
	}
	signed, err := jwt.ParseSigned(token, []jose.SignatureAlgorithm{jose.RS256})
	if err == nil {
		err = signed.Claims(a.keys, &claims)
	}
	if err != nil || claims.Audience != a.ID {
		a.T.Errorf("the logout token %q is not for this app: %v", token, err)
	}
	a.tries = append(a.tries, Try{token, claims.SignInID, a.trouble == nil})
	return a.trouble
}

// Tries are all requests so far.
func (a *App) Tries() []Try {
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.Clone(a.tries)
}

// Told returns the ids of the sign-ins whose end the app has taken, sorted and without repeats.
func (a *App) Told() []string {
	ids := []string{}
	for _, try := range a.Tries() {
		if try.IsTaken {
			ids = append(ids, try.SignInID)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Await returns once the app has been told of these sign-ins.
func (a *App) Await(signInIDs ...string) {
	a.T.Helper()
	apitest.Eventually(a.T, "the app has been told", func() bool {
		told := a.Told()
		return !slices.ContainsFunc(signInIDs, func(id string) bool { return !slices.Contains(told, id) })
	})
}

// ClaimsOf reads a signed token's claims, and does not check the signature.
func ClaimsOf(token string) apitest.Answer {
	signed, err := jose.ParseSignedCompact(token, []jose.SignatureAlgorithm{jose.RS256})
	if err != nil {
		return apitest.Answer{}
	}
	return apitest.Answer{Body: string(signed.UnsafePayloadWithoutVerification())}
}

// SignInOf returns the id of the sign-in that an answer of the token endpoint belongs to.
func SignInOf(tokens apitest.Answer) string {
	return ClaimsOf(tokens.Text("id_token")).Text("sid")
}
