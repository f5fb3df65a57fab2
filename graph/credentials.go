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

// bearer takes an Authorization header. Without a bearer token in it, the token is one that nobody has.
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

func credentials(ctx context.Context) db.Credentials {
	return ctx.Value(credentialsKey{}).(db.Credentials) //nolint:forcetypeassert // Every transport sets them.
}

// despiteForcedChange is for what a caller may do who must choose a new password.
func despiteForcedChange(ctx context.Context) context.Context {
	who := credentials(ctx)
	who.HeedsForcedChange = false
	return despiteMissingFactor(withCredentials(ctx, who))
}

// despiteMissingFactor is for what a caller may do who must set up a second factor.
func despiteMissingFactor(ctx context.Context) context.Context {
	who := credentials(ctx)
	who.Policy.SecondFactor = ""
	return withCredentials(ctx, who)
}

const (
	readOnlyMessage    = "This token is read-only."
	newPasswordMessage = "This account must first get a new password, which the console asks for."
)

// CheckForwarding refuses a request that the old server would take, because it knows nothing of a token's limits. CodeOf can read its error.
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
		words := strings.Fields(authorization) // The old server may be more lenient than we are about what comes first.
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
