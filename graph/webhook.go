package graph

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/texts"
	"flsusers/internal/web"
	"flsusers/internal/webhook"
)

func (r queryResolver) Webhooks(ctx context.Context) ([]*model.Webhook, error) {
	_, err := r.installationManager(ctx, refusal.MayNotManageWebhooks)
	if isRefusal(err) {
		return nil, fault.New(fault.MayNotSeeWebhooks, "%v", err)
	}
	if err != nil {
		return nil, err
	}
	all, err := r.store.Webhooks().All(ctx)
	if err != nil {
		return nil, err
	}
	return r.showWebhooks(ctx, all...)
}

func (r serviceResolver) WebhooksInTrouble(ctx context.Context, _ *model.ServiceInfo) (int32, error) {
	caller, err := r.callerIfAny(ctx)
	if err != nil || !caller.RunsInstallation() {
		return 0, err
	}
	return r.store.Webhooks().CountInTrouble(ctx)
}

func (r mutationResolver) CreateWebhook(ctx context.Context, url string, clubID *uuid.UUID) (*model.WebhookPayload, error) {
	added := &webhook.Webhook{ID: uuid.New(), URL: strings.TrimSpace(url), ClubID: clubID, Secret: webhook.NewSecret()}
	return r.webhookWithSecret(ctx, added.ID, added.Secret, r.addWebhook(ctx, added))
}

func (r *resolver) addWebhook(ctx context.Context, added *webhook.Webhook) error {
	caller, err := r.installationManager(ctx, refusal.MayNotManageWebhooks)
	if err != nil {
		return err
	}
	problems := webhook.CheckURL("url", added.URL)
	club, err := r.club(ctx, value(added.ClubID))
	if err != nil {
		return err
	}
	if added.ClubID != nil && (club == nil || club.IsDeleted) {
		problems = append(problems, account.NoSuchClub()...)
	}
	if problems != nil {
		return problems
	}
	horizon, err := r.store.Horizon(ctx)
	if err != nil {
		return err
	}
	_, err = r.store.WriteOnce(ctx, credentials(ctx), caller, added.ID, func(tx *db.Store) error {
		return tx.Webhooks().Add(ctx, added, caller.ID, horizon.String())
	})
	return err
}

func (r mutationResolver) TakeOverWebhook(ctx context.Context, id uuid.UUID) (*model.WebhookPayload, error) {
	secret := webhook.NewSecret()
	err := r.writeAsManager(ctx, refusal.MayNotManageWebhooks, id, func(tx *db.Store, caller account.Caller) error {
		return tx.Webhooks().TakeOver(ctx, id, caller.ID, secret)
	})
	return r.webhookWithSecret(ctx, id, secret, err)
}

func (r mutationResolver) DeleteWebhook(ctx context.Context, id uuid.UUID) (*model.WebhookPayload, error) {
	deleted, err := r.actOnWebhookOnce(ctx, id, func(tx *db.Store, _ *webhook.Webhook) error { return tx.Webhooks().Delete(ctx, id) })
	return r.webhookPayload(ctx, deleted, err)
}

func (r mutationResolver) TestWebhook(ctx context.Context, id uuid.UUID) (*model.WebhookPayload, error) {
	tested, err := r.actOnWebhookOnce(ctx, id, func(_ *db.Store, found *webhook.Webhook) error {
		if found.IsPaused {
			return account.Refuse(refusal.WebhookPaused, "")
		}
		return nil
	})
	if tested != nil {
		if failure := r.sendTest(ctx, tested); failure != nil {
			return r.failedTest(ctx, tested, failure)
		}
		err = r.store.Webhooks().RecordPassedTest(ctx, id)
	}
	if err == nil {
		tested, err = r.store.Webhooks().Find(ctx, id)
	}
	return r.webhookPayload(ctx, tested, err)
}

// failedTest builds the payload for a failed test. It does not store the failure, because a webhook is in trouble only while an
// event waits. It also deletes the idempotency key, because a replay could not tell that the test had failed.
func (r *resolver) failedTest(ctx context.Context, tested *webhook.Webhook, failure *webhook.Failure) (*model.WebhookPayload, error) {
	if err := r.store.ForgetRetryKey(ctx, credentials(ctx)); err != nil {
		return nil, err
	}
	tested.Failure = failure
	tested.TroubleSince = cmp.Or(tested.TroubleSince, new(time.Now().UTC().Truncate(time.Microsecond)))
	return r.webhookPayload(ctx, tested, nil)
}

// sendTest sends a test event to the webhook. It leaves a quarter of the operation's remaining time for recording the result.
func (r *resolver) sendTest(ctx context.Context, to *webhook.Webhook) *webhook.Failure {
	deadline, _ := ctx.Deadline()
	ctx, cancel := context.WithTimeout(ctx, time.Until(deadline)*3/4)
	defer cancel()
	return r.dispatcher.Sender.Send(ctx, to, webhook.Test())
}

// actOnWebhookOnce finds the webhook and calls act on it in a transaction, if the caller may manage webhooks.
// It returns the webhook as it was before act. It returns nil if act has failed, or has already run under the same idempotency key.
func (r *resolver) actOnWebhookOnce(
	ctx context.Context, id uuid.UUID, act func(tx *db.Store, found *webhook.Webhook) error,
) (found *webhook.Webhook, err error) {
	err = r.writeAsManager(ctx, refusal.MayNotManageWebhooks, id, func(tx *db.Store, _ account.Caller) (err error) {
		if found, err = tx.Webhooks().Find(ctx, id); err != nil {
			return err
		}
		return act(tx, found)
	})
	if err != nil {
		return nil, err
	}
	return found, nil
}

// webhookWithSecret builds the payload that reveals a webhook's new secret. err is the error of the write that stored the secret.
func (r *resolver) webhookWithSecret(ctx context.Context, id uuid.UUID, secret string, err error) (*model.WebhookPayload, error) {
	web.KeepPlain(ctx)
	var stored *webhook.Webhook
	if err == nil {
		stored, err = r.store.Webhooks().Find(ctx, id)
	}
	payload, err := r.webhookPayload(ctx, stored, err)
	if payload.Webhook != nil {
		payload.Secret = &secret
	}
	return payload, err
}

func (r *resolver) webhookPayload(ctx context.Context, hook *webhook.Webhook, err error) (*model.WebhookPayload, error) {
	if hook == nil {
		userErrors, err := r.asUserErrors(ctx, err)
		return &model.WebhookPayload{UserErrors: userErrors}, err
	}
	shown, showErr := r.showWebhooks(ctx, hook)
	return &model.WebhookPayload{Webhook: shown[0]}, cmp.Or(err, showErr)
}

func (r *resolver) showWebhooks(ctx context.Context, hooks ...*webhook.Webhook) (shown []*model.Webhook, err error) {
	var clubIDs []uuid.UUID
	for _, hook := range hooks {
		clubIDs = append(clubIDs, value(hook.ClubID))
	}
	catalog, err := r.store.Catalog(ctx, clubIDs, nil)
	language := sync.OnceValue(func() *texts.Language { return r.FindLanguage(ctx) })
	for _, hook := range hooks {
		one := &model.Webhook{
			ID: hook.ID, URL: hook.URL, Club: catalog.Clubs[value(hook.ClubID)], CreatedAt: hook.CreatedAt,
			MakerID: hook.MakerID, MakerName: hook.MakerName, MakerUserName: hook.MakerUserName,
			LastDeliveredAt: hook.LastDeliveredAt, IsPaused: hook.IsPaused, AwaitsTest: hook.AwaitsTest, TroubleSince: hook.TroubleSince,
		}
		switch {
		case hook.IsPaused:
			one.Trouble, one.TroubleSince = new(refusal.WebhookPaused.Text(language(), "", nil)), nil
		case hook.Failure != nil:
			one.Trouble = new(hook.Failure.Reason.Text(language(), "", hook.Failure.Status))
		}
		shown = append(shown, one)
	}
	return shown, err
}
