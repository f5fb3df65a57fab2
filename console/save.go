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
			return err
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

// update changes the user, if it is still as it was read. It asks first if someone would lose access by it.
func (v *visit) update(u *api.User, changes input, checkAddress bool) ([]userError, error) {
	tried, err := api.UpdateUser(v, u.Id, changes, u.Version, true, checkAddress)
	if err != nil || len(tried.UpdateUser.UserErrors) > 0 {
		return tried.UpdateUser.UserErrors, err
	}
	q := question{Title: v.t("Make this change?"), Consequences: v.lossesOfAccess(u, tried.UpdateUser.User), Button: v.t("Make the change")}
	if len(q.Consequences) > 0 && !v.hasConfirmed(q) {
		return nil, answered(v.ask(q, v.sectionOf(u)))
	}

	updated, err := api.UpdateUser(v, u.Id, changes, u.Version, false, checkAddress)
	if u.Id == v.viewer.Id && isSuspended(updated.UpdateUser.User.Status) {
		return nil, answered(v.endSession("disabled-self"))
	}
	return updated.UpdateUser.UserErrors, err
}

func (v *visit) lossesOfAccess(before *api.User, after api.Access) (losses []string) {
	isOwn := before.Id == v.viewer.Id
	if isOwn && isSuspended(after.Status) {
		losses = append(losses, v.t("You are signed out at once, and only another administrator can activate your account again."))
	}
	for _, held := range before.Roles {
		if isOwn && held.IsAdministrator && !slices.Contains(after.RoleIds, held.Id) {
			losses = append(losses, v.t("You give up the role “%s” at once, and only another administrator can give it back.", held.Name))
		}
	}
	if before.EmailConfirmed && !after.EmailConfirmed {
		losses = append(losses, v.t("The email then no longer counts as confirmed, so %s cannot sign in until it is confirmed again.", before.FriendlyName))
	}
	return losses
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
