package members

import (
	"cmp"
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
	for {
		p, err := readUserPage(v)
		if err != nil {
			return showLostEdits(v, err)
		}
		changes, errs := readChanges(v, p)
		if len(errs) == 0 && len(changes) == 0 {
			return nil
		}
		if len(errs) == 0 {
			errs, err = update(v, p.User, changes, true)
		}
		switch {
		case err != nil:
			return err
		case len(errs) == 0:
			v.MarkSaved()
			return nil
		case !isConflict(errs): // After one, the user is read again, to see which fields it touched.
			return page.Answered(showUserPage(v, p, errs))
		}
	}
}

// update changes the user, if it is still as it was read.
func update(v *page.Visit, u *api.User, changes page.Input, checkAddress bool) ([]page.UserError, error) {
	return askAndChange(v, u, func(dryRun bool) (api.Access, []page.UserError, error) {
		updated, err := api.UpdateUser(v, u.Id, changes, u.Version, dryRun, checkAddress)
		return updated.UpdateUser.User, updated.UpdateUser.UserErrors, err
	})
}

func isConflict(errs []page.UserError) bool {
	return slices.ContainsFunc(errs, func(e page.UserError) bool { return e.Code == refusal.Conflict })
}

// redirectToUser leads back to the user whom the path names.
func redirectToUser(v *page.Visit, notice string) error {
	if v.IsSaved() && notice != "saved" {
		notice += "&saved=1"
	}
	return v.Redirect("/users/"+v.Request.PathValue("id"), notice)
}
