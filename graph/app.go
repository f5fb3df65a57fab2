package graph

import (
	"cmp"
	"context"
	"strings"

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
		shown = append(shown, showApp(one))
	}
	return shown, err
}

func (r mutationResolver) CreateApp(ctx context.Context, input map[string]any) (*model.AppPayload, error) {
	added := &app.App{ID: uuid.New()}
	secret, err := r.addApp(ctx, added, input)
	return r.appPayload(ctx, added.ID, secret, err)
}

func (r *resolver) addApp(ctx context.Context, added *app.App, input map[string]any) (secret string, err error) {
	caller, err := r.installationManager(ctx, refusal.MayNotManageApps)
	if err != nil {
		return "", err
	}
	if r.Links.Issuer() == "" {
		return "", account.Refuse(refusal.NoIssuer, "")
	}
	catalog, err := r.catalogFor(ctx, input, added)
	if err != nil {
		return "", err
	}
	if secret, err = editApp(added, input, catalog); err != nil {
		return "", err
	}
	return secret, r.store.Apps().Add(ctx, added, caller.ID)
}

func (r mutationResolver) UpdateApp(ctx context.Context, id uuid.UUID, input map[string]any) (*model.AppPayload, error) {
	stored, err := r.store.Apps().Find(ctx, id)
	if err != nil {
		return nil, err
	}
	catalog, err := r.catalogFor(ctx, input, cmp.Or(stored, &app.App{}))
	if err != nil {
		return nil, err
	}
	return r.changeApp(ctx, id, func(edited *app.App) (string, error) { return editApp(edited, input, catalog) })
}

func (r mutationResolver) RenewAppSecret(ctx context.Context, id uuid.UUID) (*model.AppPayload, error) {
	return r.changeApp(ctx, id, func(edited *app.App) (string, error) {
		if edited.IsPublic {
			return "", account.Refuse(refusal.AppHasNoSecret, "id")
		}
		return edited.NewSecret(), nil
	})
}

func (r mutationResolver) DeleteApp(ctx context.Context, id uuid.UUID) (*model.AppPayload, error) {
	caller, err := r.installationManager(ctx, refusal.MayNotManageApps)
	if err == nil {
		_, err = r.store.WriteOnce(ctx, credentials(ctx), caller, id, func(tx *db.Store) error { return tx.Apps().Delete(ctx, id) })
	}
	return r.appPayload(ctx, id, "", err)
}

func (r *resolver) changeApp(ctx context.Context, id uuid.UUID, edit func(*app.App) (secret string, err error)) (*model.AppPayload, error) {
	var secret string
	_, err := r.installationManager(ctx, refusal.MayNotManageApps)
	if err == nil {
		err = r.store.Apps().Change(ctx, id, func(edited *app.App) (err error) {
			secret, err = edit(edited)
			return err
		})
	}
	return r.appPayload(ctx, id, secret, err)
}

// catalogFor has the club and the role that the input gives the app or leaves it, if they exist.
func (r *resolver) catalogFor(ctx context.Context, input map[string]any, stored *app.App) (account.Catalog, error) {
	clubID, roleID := stored.ClubID.UUID, stored.RoleID.UUID
	setIfSent(input, "clubId", &clubID)
	setIfSent(input, "roleId", &roleID)
	return r.store.Catalog(ctx, []uuid.UUID{clubID}, []uuid.UUID{roleID})
}

// editApp returns a secret if the app now needs one that it lacked.
func editApp(a *app.App, input map[string]any, catalog account.Catalog) (secret string, err error) {
	setIfSent(input, "name", &a.Name)
	setIfSent(input, "redirectUris", &a.RedirectURIs)
	setIfSent(input, "signedOutUris", &a.SignedOutURIs)
	setIfSent(input, "isPublic", &a.IsPublic)
	setIfSent(input, "mayUseApi", &a.MayUseAPI)
	setIfSent(input, "mayAdminister", &a.MayAdminister)
	setIDIfSent(input, "clubId", &a.ClubID)
	setIDIfSent(input, "roleId", &a.RoleID)
	a.Name = strings.TrimSpace(a.Name)
	switch problems := a.Check(catalog); {
	case problems != nil:
		return "", problems
	case a.IsPublic:
		a.SecretHash = nil
	case len(a.SecretHash) == 0:
		secret = a.NewSecret()
	}
	return secret, nil
}

// setIfSent takes null for the zero value.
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

// appPayload takes the error of a write.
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
	payload := &model.AppPayload{App: showApp(stored)}
	if secret != "" {
		web.KeepPlain(ctx)
		payload.Secret = &secret
	}
	return payload, nil
}

func showApp(a *app.App) *model.App {
	orNil := func(id uuid.NullUUID) *uuid.UUID {
		if !id.Valid {
			return nil
		}
		return &id.UUID
	}
	return &model.App{
		ID: a.ID, Name: a.Name, RedirectUris: a.RedirectURIs, SignedOutUris: a.SignedOutURIs, IsPublic: a.IsPublic, MayUseAPI: a.MayUseAPI,
		MayAdminister: a.MayAdminister, ClubID: orNil(a.ClubID), RoleID: orNil(a.RoleID), MakerName: a.MakerName, CreatedAt: a.CreatedAt,
	}
}
