package graph

import (
	"context"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/app"
	"flsusers/internal/refusal"
	"flsusers/internal/web"
)

func (r queryResolver) Apps(ctx context.Context) (shown []*model.App, err error) {
	if _, err = r.installationManager(ctx, refusal.MayNotManageApps); isRefusal(err) {
		return nil, fault.New(fault.MayNotSeeApps, "%v", err)
	}
	if err != nil {
		return nil, err
	}
	all, err := r.store.Apps().All(ctx)
	for _, one := range all {
		shown = append(shown, r.showApp(ctx, one))
	}
	return shown, err
}

func (r queryResolver) MyApps(ctx context.Context) (shown []*model.MyApp, err error) {
	if _, err := r.caller(ctx); err != nil {
		return nil, err
	}
	_, user, err := r.store.Viewer(ctx, credentials(ctx))
	if err != nil {
		return nil, err
	}
	all, err := r.store.Apps().All(ctx)
	for _, one := range all {
		if one.HomeURL != "" && one.Admits(user) {
			shown = append(shown, &model.MyApp{ID: one.ID, Name: one.Name, HomeURL: one.HomeURL})
		}
	}
	return shown, err
}

func (r serviceResolver) AppsInTrouble(ctx context.Context, _ *model.ServiceInfo) (int32, error) {
	caller, err := r.callerIfAny(ctx)
	if err != nil || !caller.RunsInstallation() {
		return 0, err
	}
	return r.store.Apps().CountInTrouble(ctx)
}

func (r mutationResolver) CreateApp(ctx context.Context, input map[string]any) (*model.AppPayload, error) {
	id := uuid.New()
	var secret string
	err := r.manageApps(ctx, id, func(tx *db.Store, caller account.Caller) error {
		if r.Links.Issuer() == "" {
			return account.Refuse(refusal.NoIssuer, "")
		}
		added := &app.App{ID: id}
		var err error
		if secret, err = r.editApp(ctx, tx, added, input); err != nil {
			return err
		}
		return tx.Apps().Add(ctx, added, caller.ID)
	})
	return r.appPayload(ctx, id, secret, err)
}

func (r mutationResolver) UpdateApp(ctx context.Context, id uuid.UUID, input map[string]any) (*model.AppPayload, error) {
	return r.changeApp(ctx, id, func(tx *db.Store, edited *app.App) (string, error) { return r.editApp(ctx, tx, edited, input) })
}

func (r mutationResolver) RenewAppSecret(ctx context.Context, id uuid.UUID) (*model.AppPayload, error) {
	return r.changeApp(ctx, id, func(_ *db.Store, edited *app.App) (string, error) {
		if edited.IsPublic {
			return "", account.Refuse(refusal.AppHasNoSecret, "id")
		}
		return edited.NewSecret(), nil
	})
}

func (r mutationResolver) DeleteApp(ctx context.Context, id uuid.UUID) (*model.AppPayload, error) {
	err := r.manageApps(ctx, id, func(tx *db.Store, _ account.Caller) error { return tx.Apps().Delete(ctx, id) })
	return r.appPayload(ctx, id, "", err)
}

// manageApps runs a write to one app in a transaction, if the caller may manage apps. The write may run more than once.
func (r *resolver) manageApps(ctx context.Context, id uuid.UUID, write func(tx *db.Store, caller account.Caller) error) error {
	return r.writeAsManager(ctx, refusal.MayNotManageApps, id, write)
}

// changeApp edits a stored app in a transaction and builds the payload. edit returns the app's new secret, if it has made one.
func (r *resolver) changeApp(
	ctx context.Context, id uuid.UUID, edit func(tx *db.Store, edited *app.App) (secret string, err error),
) (*model.AppPayload, error) {
	var secret string
	err := r.manageApps(ctx, id, func(tx *db.Store, _ account.Caller) error {
		return tx.Apps().Change(ctx, id, func(edited *app.App) (err error) {
			secret, err = edit(tx, edited)
			return err
		})
	})
	return r.appPayload(ctx, id, secret, err)
}

// editApp applies the input to the app, and validates the result. It returns a new secret if the app needs one and had none.
func (r *resolver) editApp(ctx context.Context, tx *db.Store, a *app.App, input map[string]any) (secret string, err error) {
	neededProof := a.NeedsProvedAddress
	setIfSent(input, "name", &a.Name)
	setIfSent(input, "redirectUris", &a.RedirectURIs)
	setIfSent(input, "signedOutUris", &a.SignedOutURIs)
	setIfSent(input, "isPublic", &a.IsPublic)
	setIfSent(input, "mayUseApi", &a.MayUseAPI)
	setIfSent(input, "mayAdminister", &a.MayAdminister)
	setIDIfSent(input, "clubId", &a.ClubID)
	setIDIfSent(input, "roleId", &a.RoleID)
	setIfSent(input, "confirmsAccount", &a.ConfirmsAccount)
	setIfSent(input, "backchannelLogoutUri", &a.BackchannelLogoutURI)
	setIfSent(input, "needsProvedAddress", &a.NeedsProvedAddress)
	setIfSent(input, "homeUrl", &a.HomeURL)
	if a.NeedsProvedAddress && !neededProof && !r.Rules.HasMail { // Without mail, nobody could prove an address.
		return "", account.NoMailServer("needsProvedAddress")
	}
	return settleApp(ctx, tx, a)
}

// settleApp reads the app's club and role, and validates the app against them. It returns a new secret if the app needs one.
func settleApp(ctx context.Context, tx *db.Store, a *app.App) (secret string, err error) {
	catalog, err := tx.Catalog(ctx, []uuid.UUID{a.ClubID.UUID}, []uuid.UUID{a.RoleID.UUID})
	if err != nil {
		return "", err
	}
	return a.Settle(catalog)
}

// setIfSent copies the named input value to the field, if the input has it. Null sets the zero value.
func setIfSent[T any](input map[string]any, name string, field *T) {
	sent, isSent := input[name]
	if pointer, isPointer := sent.(*T); isPointer {
		sent = value(pointer)
	}
	if isSent {
		*field, _ = sent.(T)
	}
}

func setIDIfSent(input map[string]any, name string, field *uuid.NullUUID) {
	if sent, isSent := input[name]; isSent {
		id, _ := sent.(*uuid.UUID)
		*field = uuid.NullUUID{UUID: value(id), Valid: id != nil}
	}
}

// appPayload builds the payload after a write to an app. err is the write's error, and secret is the app's new secret, if any.
func (r *resolver) appPayload(ctx context.Context, id uuid.UUID, secret string, err error) (*model.AppPayload, error) {
	if err != nil {
		userErrors, err := r.asUserErrors(ctx, err)
		for _, e := range userErrors {
			if len(e.Field) == 1 && e.Field[0] != "id" {
				e.Field = []string{"input", e.Field[0]}
			}
		}
		return &model.AppPayload{UserErrors: userErrors}, err
	}
	stored, err := r.store.Apps().Find(ctx, id)
	if stored == nil {
		return &model.AppPayload{}, err
	}
	payload := &model.AppPayload{App: r.showApp(ctx, stored)}
	if secret != "" {
		web.KeepPlain(ctx)
		payload.Secret = &secret
	}
	return payload, nil
}

func (r *resolver) showApp(ctx context.Context, a *app.App) *model.App {
	shown := &model.App{
		ID: a.ID, Name: a.Name, RedirectUris: a.RedirectURIs, SignedOutUris: a.SignedOutURIs, IsPublic: a.IsPublic, MayUseAPI: a.MayUseAPI,
		MayAdminister: a.MayAdminister, ClubID: nilIfZero(a.ClubID.UUID), RoleID: nilIfZero(a.RoleID.UUID),
		ConfirmsAccount: a.ConfirmsAccount, NeedsProvedAddress: a.NeedsProvedAddress,
		BackchannelLogoutURI: nilIfZero(a.BackchannelLogoutURI), HomeURL: nilIfZero(a.HomeURL),
		MakerID: a.MakerID, MakerName: a.MakerName, MakerUserName: a.MakerUserName, CreatedAt: a.CreatedAt, TroubleSince: a.TroubleSince,
	}
	if a.Trouble != nil {
		shown.Trouble = new(a.Trouble.Reason.Text(r.FindLanguage(ctx), "", a.Trouble.Status))
	}
	return shown
}

func nilIfZero[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}
