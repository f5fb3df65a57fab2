package console

import (
	"net/http"
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/api"
	"flsusers/internal/oidc"
)

// newApp stands in the address for the id of one that is being added.
const newApp = "new"

func showApps(v *visit) error {
	listed, err := api.ListApps(v)
	if err != nil {
		return err
	}
	done, err := v.recallResult()
	if err != nil {
		return err
	}
	return v.show(page{Template: "apps", Title: v.t("Apps"), Section: "apps", Notice: done.Notice, Content: listed})
}

// readApp is the one that the path names. A new one has no id.
func (v *visit) readApp() (_ api.App, issuer string, err error) {
	listed, err := api.ListApps(v)
	if err != nil || v.r.PathValue("id") == newApp {
		return api.App{}, listed.Service.Issuer, err
	}
	at := slices.IndexFunc(listed.Apps, func(one api.App) bool { return one.Id == v.r.PathValue("id") })
	if at < 0 {
		return api.App{}, "", &failure{http.StatusNotFound, "There is no app with this id."}
	}
	return listed.Apps[at], listed.Service.Issuer, nil
}

// appForm shows what was typed in place of what is stored.
func (v *visit) appForm(stored api.App) (*form, error) {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return nil, err
	}
	f := &form{Fields: []*field{
		{Name: "name", Kind: nameKind, Value: stored.Name, IsRequired: true, Autocomplete: "off", Hint: "Members see it when they sign in."},
		{Name: "redirectUris", Kind: linesKind, Value: strings.Join(stored.RedirectUris, "\n"), Hint: "One to a line. The app calls this its redirect URI or callback URL."},
		{Name: "signedOutUris", Kind: linesKind, Value: strings.Join(stored.SignedOutUris, "\n"), Hint: "One to a line, if the app has any."},
		{Name: "clubId", Kind: optionalSelectKind, Value: stored.ClubId, Options: append([]option{{"", v.t("All clubs")}}, clubOptions(c.Clubs)...)},
		{
			Name: "roleId", Kind: optionalSelectKind, Value: stored.RoleId, Hint: "Only members of this club, and with this role, can sign in.",
			Options: append([]option{{"", v.t("All")}}, v.roleOptions(c.Roles)...),
		},
		{Name: "isPublic", Kind: checkboxKind, Value: strconv.FormatBool(stored.IsPublic)},
		{Name: "mayUseApi", Kind: checkboxKind, Value: strconv.FormatBool(stored.MayUseApi), Hint: "A wiki or a forum does not need this."},
		{Name: "mayAdminister", Kind: checkboxKind, Value: strconv.FormatBool(stored.MayAdminister)},
	}}
	for _, control := range f.Fields {
		control.Label, control.Hint, control.Was = v.texts.Label(control.Name), v.t(control.Hint), fingerprint(control.Value)
		if typed, was, isEdited := v.edited(control); isEdited {
			control.Value, control.Was, control.IsTyped = typed, was, true
		}
	}
	return f, nil
}

func showApp(v *visit) error {
	return v.showApp(nil)
}

func (v *visit) showApp(errs []userError) error {
	stored, issuer, err := v.readApp()
	if err != nil {
		return err
	}
	f, err := v.appForm(stored)
	if err != nil {
		return err
	}
	done, err := v.recallResult()
	if err != nil {
		return err
	}
	v.report(f, errs)
	shown := page{Template: "app", Title: stored.Name, Section: "apps", Notice: done.Notice, Problems: f.problems}
	if stored.Id == "" {
		shown.Title = v.t("Add an app")
	}
	shown.Content = struct {
		*form
		App                             api.App
		Path, Issuer, Discovery, Secret string
	}{f, stored, v.root + "/apps/" + v.r.PathValue("id"), issuer, issuer + oidc.DiscoveryPath, done.Token}
	return v.show(shown)
}

// saveApp sends only the fields that were edited.
func saveApp(v *visit) error {
	stored, _, err := v.readApp()
	if err != nil {
		return err
	}
	f, err := v.appForm(stored)
	if err != nil {
		return err
	}
	edits := input{}
	for _, control := range f.Fields {
		if control.IsTyped {
			edits[control.Name], _ = control.input() // These kinds take any text.
		}
	}
	if stored.Id == "" {
		created, err := api.CreateApp(v, edits)
		return v.showOutcomeOf(created.CreateApp, err)
	}
	if len(edits) == 0 {
		return v.redirect("/apps/"+stored.Id, "unchanged")
	}
	updated, err := api.UpdateApp(v, stored.Id, edits)
	return v.showOutcomeOf(updated.UpdateApp, err)
}

func (v *visit) showOutcomeOf(outcome api.AppOutcome, err error) error {
	switch {
	case err != nil:
		return err
	case len(outcome.UserErrors) > 0:
		return v.showApp(outcome.UserErrors)
	case outcome.Secret == "":
		return v.redirect("/apps/"+outcome.App.Id, "saved")
	}
	done := result{Notice: v.t("Here is the client secret. Copy it into the app now, because it cannot be shown later."), Token: outcome.Secret}
	return v.redirect("/apps/"+outcome.App.Id+"?result="+v.keep(done), "")
}

func renewAppSecret(v *visit) error {
	q := question{
		Title: v.t("Make a new secret?"), Button: v.t("Make a new secret"),
		Consequences: []string{v.t("Nobody can sign in at the app until you have given it the new one.")},
	}
	if !v.hasConfirmed(q) {
		return v.ask(q, "apps")
	}
	renewed, err := api.RenewAppSecret(v, v.r.PathValue("id"))
	return v.showOutcomeOf(renewed.RenewAppSecret, err)
}

// deleteApp takes one that is not found for deleted, since another tab may have done it.
func deleteApp(v *visit) error {
	q := question{
		Title: v.t("Delete this app?"), Button: v.t("Delete"),
		Consequences: []string{v.t("Nobody can sign in at it any more, and its tokens stop working. It keeps the accounts and sessions that it has of its own.")},
	}
	if !v.hasConfirmed(q) {
		return v.ask(q, "apps")
	}
	if _, err := api.DeleteApp(v, v.r.PathValue("id")); err != nil {
		return err
	}
	return v.redirect("/apps?result="+v.keep(result{Notice: v.t("The app was deleted.")}), "")
}
