package admin

import (
	"net/http"
	"slices"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
	"flsusers/internal/oidc"
)

// newApp stands in the address for the id of one that is being added.
const newApp = "new"

func showApps(v *page.Visit) error {
	listed, err := api.ListApps(v)
	if err != nil {
		return err
	}
	done, err := v.RecallResult()
	if err != nil {
		return err
	}
	content := struct {
		*api.ListAppsResponse
		SomeDoNotAsk bool
	}{listed, slices.ContainsFunc(listed.Apps, func(one api.App) bool { return !one.ConfirmsAccount })}
	return v.Show(templates, page.View{Template: "apps", Title: v.T("Apps"), Section: "apps", Notice: done.Notice, Content: content})
}

// readApp is the one that the path names. A new one has no id, and the settings that the form suggests.
func readApp(v *page.Visit) (_ api.App, issuer string, err error) {
	listed, err := api.ListApps(v)
	if err != nil || v.Request.PathValue("id") == newApp {
		return api.App{ConfirmsAccount: true}, listed.Service.Issuer, err
	}
	at := slices.IndexFunc(listed.Apps, func(one api.App) bool { return one.Id == v.Request.PathValue("id") })
	if at < 0 {
		return api.App{}, "", page.Fail(http.StatusNotFound, "There is no app with this id.")
	}
	return listed.Apps[at], listed.Service.Issuer, nil
}

func showApp(v *page.Visit) error {
	return renderApp(v, nil)
}

func renderApp(v *page.Visit, errs []page.UserError) error {
	stored, issuer, err := readApp(v)
	if err != nil {
		return err
	}
	f, err := appForm(v, stored)
	if err != nil {
		return err
	}
	done, err := v.RecallSecret()
	if err != nil {
		return err
	}
	v.Report(f, errs)
	problems := slices.Concat(f.Problems, done.Problems)
	shown := page.View{Template: "app", Title: stored.Name, Section: "apps", Notice: done.Notice, Problems: problems}
	if stored.Id == "" {
		shown.Title = v.T("Add an app")
	}
	shown.Content = struct {
		*page.Form
		App                             api.App
		Path, Issuer, Discovery, Secret string
	}{f, stored, v.Root + "/apps/" + v.Request.PathValue("id"), issuer, issuer + oidc.DiscoveryPath, done.Token}
	return v.Show(templates, shown)
}

// saveApp sends all fields of a new app, since the form's defaults are not the API's. Of a stored app it sends only the edited fields.
func saveApp(v *page.Visit) error {
	stored, _, err := readApp(v)
	if err != nil {
		return err
	}
	f, err := appForm(v, stored)
	if err != nil {
		return err
	}
	edits := page.Input{}
	for _, control := range f.Fields {
		if control.IsTyped || stored.Id == "" {
			edits[control.Name], _ = control.Input() // These kinds take any text.
		}
	}
	if stored.Id == "" {
		created, err := api.CreateApp(v, edits)
		return showOutcomeOf(v, created.CreateApp, err)
	}
	if len(edits) == 0 {
		return v.Redirect("/apps/"+stored.Id, "unchanged")
	}
	updated, err := api.UpdateApp(v, stored.Id, edits)
	return showOutcomeOf(v, updated.UpdateApp, err)
}

func showOutcomeOf(v *page.Visit, outcome api.AppOutcome, err error) error {
	switch {
	case err != nil:
		return err
	case len(outcome.UserErrors) > 0:
		return renderApp(v, outcome.UserErrors)
	case outcome.Secret == "":
		return v.Redirect("/apps/"+outcome.App.Id, "saved")
	}
	done := page.Result{
		Notice: v.T("Here is the client secret. Copy it into the app now, because it cannot be shown later."), Token: outcome.Secret,
	}
	return v.RedirectWithResult("/apps/"+outcome.App.Id, done)
}

func renewAppSecret(v *page.Visit) error {
	q := page.Question{
		Title: v.T("Make a new secret?"), Button: v.T("Make a new secret"),
		Consequences: []string{v.T("Nobody can sign in at the app until you have given it the new one.")},
	}
	if !v.HasConfirmed(q) {
		return v.Ask(q, "apps")
	}
	renewed, err := api.RenewAppSecret(v, v.Request.PathValue("id"))
	return showOutcomeOf(v, renewed.RenewAppSecret, err)
}

// deleteApp takes one that is not found for deleted, since another tab may have done it.
func deleteApp(v *page.Visit) error {
	q := page.Question{
		Title: v.T("Delete this app?"), Button: v.T("Delete"),
		Consequences: []string{
			v.T("Nobody can sign in at it any more, and its tokens stop working."),
			v.T("It keeps its own accounts. It also keeps its own sessions, unless it takes sign-out notices."),
		},
	}
	if !v.HasConfirmed(q) {
		return v.Ask(q, "apps")
	}
	if _, err := api.DeleteApp(v, v.Request.PathValue("id")); err != nil {
		return err
	}
	return v.RedirectWithResult("/apps", page.Result{Notice: v.T("The app was deleted.")})
}
