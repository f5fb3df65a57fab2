package members

import (
	"cmp"
	"errors"
	"maps"
	"net/http"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
	"flsusers/internal/refusal"
)

func saveUser(v *page.Visit) error {
	if err := saveEdits(v); err != nil {
		return err
	}
	return redirectToUser(v, cmp.Or(savedNotice(v), "unchanged"))
}

func savedNotice(v *page.Visit) string {
	if v.IsSaved() {
		return "saved"
	}
	return ""
}

// afterSaving is for the other buttons on a user's page. They send the form too, and act on what it shows.
func afterSaving(act func(*page.Visit) error) func(*page.Visit) error {
	return func(v *page.Visit) error {
		if err := saveEdits(v); err != nil {
			return err
		}
		return act(v)
	}
}

// saveEdits stores the fields that the visitor has changed, or else shows why not.
func saveEdits(v *page.Visit) error {
	p, err := readUserPage(v)
	if err != nil {
		return showLostEdits(v, err)
	}
	if mistakes := p.readEdits(v); len(mistakes) > 0 {
		return page.Answered(showUserPage(v, p, mistakes))
	}
	bases := slices.Collect(maps.Keys(p.editsByBase()))
	if len(bases) == 0 {
		return nil
	}
	base := bases[0]
	if len(bases) > 1 { // One update has one base, so the older edits are checked first.
		conflicts, err := p.catchUp(v)
		if err != nil {
			return err
		}
		if len(conflicts) > 0 {
			return page.Answered(showUserPage(v, p, conflicts))
		}
		base = p.User.Version
	}
	saved, errs, err := update(v, p.User, p.inputOf(p.Fields), base)
	if err != nil {
		return err
	}
	if len(errs) > 0 {
		return page.Answered(showUserAsTyped(v, errs))
	}
	if saved.Version != p.User.Version {
		v.MarkSaved()
	}
	return nil
}

// update changes the user, and first asks about what the visitor may not expect.
func update(v *page.Visit, u *api.User, changes page.Input, base int) (api.Access, []page.UserError, error) {
	return askAndChange(v, u, func(dryRun bool) (api.Access, []page.UserError, error) {
		updated, err := api.UpdateUser(v, u.Id, changes, base, dryRun)
		return updated.UpdateUser.User, updated.UpdateUser.UserErrors, err
	})
}

func isConflict(e page.UserError) bool {
	return page.ReasonOf(e) == refusal.FieldChanged || page.ReasonOf(e) == refusal.VersionChanged
}

// showLostEdits gives back what was typed about a user who is now out of sight. It passes any other error on.
func showLostEdits(v *page.Visit, cause error) error {
	if !errors.Is(cause, page.ErrNoUser) || v.Form == nil {
		return cause
	}
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	f := &page.Form{}
	for _, described := range userFields {
		if typed, _, isEdited := v.Edited(&described.Field); isEdited {
			label, value := labelOf(v.Language, described), inWords(v, c, described, typed)
			f.Fields = append(f.Fields, &page.Field{Name: described.Name, Label: label, Kind: page.FixedKind, Value: value})
		}
	}
	view := page.View{Template: "moved-away", Title: v.T("Nothing was saved"), Status: http.StatusNotFound, Content: f}
	return page.Answered(v.Show(templates, view))
}

// redirectToUser leads back to the user whom the path names.
func redirectToUser(v *page.Visit, notice string) error {
	if v.IsSaved() && notice != "saved" {
		notice += "&saved=1"
	}
	return v.Redirect("/users/"+v.Request.PathValue("id"), notice)
}

// redirectToUserWith is redirectToUser for a notice that has no key.
func redirectToUserWith(v *page.Visit, notice string) error {
	if v.IsSaved() {
		notice = v.T("Saved.") + " " + notice
	}
	return v.RedirectWithResult("/users/"+v.Request.PathValue("id"), page.Result{Notice: notice})
}
