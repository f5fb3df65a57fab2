package console

import (
	"cmp"
	"errors"
	"slices"

	"flsusers/console/internal/api"
	"flsusers/internal/refusal"
)

// errAnswered ends a request whose page has been sent before the work was done, such as a question.
var errAnswered = errors.New("the visitor has been answered")

// answered is errAnswered, unless the page itself failed.
func answered(err error) error {
	if err != nil {
		return err
	}
	return errAnswered
}

func saveUser(v *visit) error {
	if err := v.saveEdits(); err != nil {
		return err
	}
	return v.redirectToUser(cmp.Or(v.savedNotice(), "unchanged"))
}

func (v *visit) savedNotice() string {
	if v.hasSaved {
		return "saved"
	}
	return ""
}

// afterSaving is for the other buttons on a user's page. They send the form too, and act on what it shows.
func afterSaving(act func(*visit) error) func(*visit) error {
	return func(v *visit) error {
		if err := v.saveEdits(); err != nil {
			return err
		}
		return act(v)
	}
}

// saveEdits stores the fields that the visitor has changed, or else shows why not.
func (v *visit) saveEdits() error {
	for {
		p, err := v.readUserPage()
		if err != nil {
			return v.showLostEdits(err)
		}
		changes, errs := v.readChanges(p)
		if len(errs) == 0 && len(changes) == 0 {
			return nil
		}
		if len(errs) == 0 {
			errs, err = v.update(p.User, changes, true)
		}
		switch {
		case err != nil:
			return err
		case len(errs) == 0:
			v.hasSaved = true
			return nil
		case !isConflict(errs): // After one, the user is read again, to see which fields it touched.
			return answered(v.showUserPage(p, errs))
		}
	}
}

// update changes the user, if it is still as it was read.
func (v *visit) update(u *api.User, changes input, checkAddress bool) ([]userError, error) {
	return v.askAndChange(u, func(dryRun bool) (api.Access, []userError, error) {
		updated, err := api.UpdateUser(v, u.Id, changes, u.Version, dryRun, checkAddress)
		return updated.UpdateUser.User, updated.UpdateUser.UserErrors, err
	})
}

func isConflict(errs []userError) bool {
	return slices.ContainsFunc(errs, func(e userError) bool { return e.Code == refusal.Conflict })
}

// redirectToUser leads back to the user whom the path names.
func (v *visit) redirectToUser(notice string) error {
	if v.hasSaved && notice != "saved" {
		notice += "&saved=1"
	}
	return v.redirect("/users/"+v.r.PathValue("id"), notice)
}
