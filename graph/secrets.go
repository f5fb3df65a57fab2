package graph

import (
	"context"
	"crypto/subtle"
	"slices"

	"flsusers/graph/internal/fault"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/webhook"
)

// AreSecretsValid reports for each secret whether it is a current recovery code or token of the caller, or the secret of an app
// or a webhook. It needs no limit on attempts, since each of these secrets has at least 120 random bits.
func (r queryResolver) AreSecretsValid(ctx context.Context, secrets []string) ([]bool, error) {
	const most = 20
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	if len(secrets) > most {
		return nil, fault.New(fault.BadValue, "There can be at most %d secrets.", most)
	}
	isRecoveryCode, err := r.store.HasRecoveryCodes(ctx, caller.ID, secrets)
	if err != nil {
		return nil, err
	}
	isOwnToken, err := r.store.HasTokens(ctx, caller.ID, secrets)
	if err != nil {
		return nil, err
	}
	isOfProgram, err := r.areAppOrWebhookSecrets(ctx, caller, secrets)
	if err != nil {
		return nil, err
	}
	isValid := make([]bool, len(secrets))
	for i := range secrets {
		isValid[i] = isRecoveryCode[i] || isOwnToken[i] || isOfProgram[i]
	}
	return isValid, nil
}

// areAppOrWebhookSecrets reports for each secret whether an app or a webhook has it.
// The results are all false for a caller who may not manage apps and webhooks.
func (r *resolver) areAppOrWebhookSecrets(ctx context.Context, caller account.Caller, secrets []string) ([]bool, error) {
	found := make([]bool, len(secrets))
	if !caller.RunsInstallation() {
		return found, nil
	}
	apps, err := r.store.Apps().All(ctx)
	if err != nil {
		return nil, err
	}
	hooks, err := r.store.Webhooks().All(ctx)
	if err != nil {
		return nil, err
	}
	for i, secret := range secrets {
		opensApp := func(a *app.App) bool { return !a.IsPublic && a.HasSecret(secret) }
		signsHook := func(hook *webhook.Webhook) bool {
			return subtle.ConstantTimeCompare([]byte(hook.Secret), []byte(secret)) == 1
		}
		found[i] = slices.ContainsFunc(apps, opensApp) || slices.ContainsFunc(hooks, signsHook)
	}
	return found, nil
}
