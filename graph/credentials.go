package graph

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/token"
)

type credentialsKey struct{}

// bearer builds the credentials for an Authorization header, with the service's security policy.
// A header without a bearer token gives credentials that match no token.
func (c *Config) bearer(authorization string, door account.Door) db.Credentials {
	scheme, secret, _ := strings.Cut(authorization, " ")
	if !strings.EqualFold(scheme, "Bearer") {
		secret = ""
	}
	who := db.Bearer(strings.TrimSpace(secret), door)
	who.IsHardened, who.HeedsForcedChange = c.Rules.Hardened, who.HeedsForcedChange || c.Rules.Hardened
	who.Policy = app.Policy{SecondFactor: c.Rules.SecondFactor, IdleTimeout: c.IdleTimeout}
	return who
}

func withCredentials(ctx context.Context, who db.Credentials) context.Context {
	return context.WithValue(ctx, credentialsKey{}, who)
}

// credentials returns the request's credentials. Package db checks them each time that they are passed to it.
func credentials(ctx context.Context) db.Credentials {
	return ctx.Value(credentialsKey{}).(db.Credentials) //nolint:forcetypeassert // Every transport sets them.
}

// withoutForcedChangeCheck returns a context that accepts a caller who must first choose a new password or set up a second factor.
// It is for the few operations that such a caller may run.
func withoutForcedChangeCheck(ctx context.Context) context.Context {
	who := credentials(ctx)
	who.HeedsForcedChange = false
	return withoutSecondFactorCheck(withCredentials(ctx, who))
}

// withoutSecondFactorCheck returns a context that accepts a caller who must first set up a second factor.
func withoutSecondFactorCheck(ctx context.Context) context.Context {
	who := credentials(ctx)
	who.Policy.SecondFactor = ""
	return withCredentials(ctx, who)
}

const (
	readOnlyMessage    = "This token is read-only."
	newPasswordMessage = "This account must first get a new password, which the console asks for."
)

// CheckForwarding returns an error if a request must not be forwarded to the old server, which knows nothing of a token's limits.
// It refuses read-only and members-only tokens, and callers whom the policy requires to choose a new password or set up
// a second factor first. CodeOf returns the error's code.
func (s *Service) CheckForwarding(r *http.Request) error {
	for _, authorization := range r.Header.Values("Authorization") {
		for _, kind := range token.KindsWithin(authorization) {
			switch {
			case kind.IsReadOnly:
				return &codedError{fault.Forbidden, "A read-only token is not passed on to the old server."}
			case kind.IsMembersOnly:
				return &codedError{fault.Forbidden, "A token for members only is not passed on to the old server."}
			}
		}
		// Take the last word as the token, because the old server may be more lenient than we are about the scheme before it.
		words := strings.Fields(authorization)
		if !s.Rules.Hardened && s.Rules.SecondFactor == "" || len(words) == 0 {
			continue
		}
		ctx, cancel := context.WithTimeout(r.Context(), s.Timeout)
		_, err := s.engine.store.Caller(ctx, s.bearer("Bearer "+words[len(words)-1], account.REST))
		cancel()
		if err != nil && !errors.Is(err, db.ErrUnauthenticated) {
			refusal := s.engine.translate(r.Context(), err)
			code, _ := refusal.Extensions["code"].(string)
			return &codedError{code, refusal.Message}
		}
	}
	return nil
}
