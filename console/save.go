package console

import (
	"errors"
	"slices"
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
	if v.hasSaved {
		return v.redirectToUser("saved")
	}
	return v.redirectToUser("unchanged")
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
		u, c, err := v.readUser()
		if err != nil {
			return err
		}
		f := v.userForm(c, u.values, u.EditableFields)
		input, errs := v.readChanges(c, f, u.values)
		if len(errs) == 0 && len(input) == 0 {
			return nil
		}
		if len(errs) == 0 {
			errs, err = v.update(u, input, true)
		}
		switch {
		case err != nil:
			return err
		case len(errs) == 0:
			v.hasSaved = true
			return nil
		case !isConflict(errs): // After one, the user is read again, to see which fields it touched.
			v.report(f, errs)
			return answered(v.showUserForm(u, c, f))
		}
	}
}

const updateMutation = `mutation($id: UUID!, $input: UpdateUserInput!, $version: Int, $dryRun: Boolean!, $checkAddress: Boolean!) {
	result: updateUser(id: $id, input: $input, expectedVersion: $version, dryRun: $dryRun, checkAddress: $checkAddress) {
		user { status emailConfirmed roles { id } }` + userErrors + `
	}
}`

// update changes the user, if it is still as it was read. It asks first if someone would lose access by it.
func (v *visit) update(u *user, input variables, checkAddress bool) ([]userError, error) {
	vars := variables{"id": u.ID, "input": input, "version": u.Version, "checkAddress": checkAddress, "dryRun": true}
	tried, err := v.mutate(updateMutation, vars)
	if err != nil || len(tried.UserErrors) > 0 {
		return tried.UserErrors, err
	}
	q := question{Title: v.t("Make this change?"), Consequences: v.lossesOfAccess(u, &tried.User), Button: v.t("Make the change")}
	if len(q.Consequences) > 0 && !v.hasConfirmed(q) {
		return nil, answered(v.ask(q, v.sectionOf(u)))
	}

	vars["dryRun"] = false
	updated, err := v.mutate(updateMutation, vars)
	if err == nil && u.ID == v.viewer.ID && updated.User.IsSuspended() {
		return nil, answered(v.endSession("disabled-self"))
	}
	return updated.UserErrors, err
}

func (v *visit) lossesOfAccess(before, after *user) (losses []string) {
	isOwn := before.ID == v.viewer.ID
	if isOwn && after.IsSuspended() {
		losses = append(losses, v.t("You are signed out at once, and only another administrator can activate your account again."))
	}
	for _, held := range before.Roles {
		isKept := slices.ContainsFunc(after.Roles, func(r role) bool { return r.ID == held.ID })
		if isOwn && held.IsAdministrator && !isKept {
			losses = append(losses, v.t("You give up the role “%s” at once, and only another administrator can give it back.", held.Name))
		}
	}
	if before.EmailConfirmed && !after.EmailConfirmed {
		losses = append(losses, v.t("The email then no longer counts as confirmed, so %s cannot sign in until it is confirmed again.", before.FriendlyName))
	}
	return losses
}

func isConflict(errs []userError) bool {
	return slices.ContainsFunc(errs, func(e userError) bool { return e.Code == "CONFLICT" })
}

// redirectToUser leads back to the user whom the path names.
func (v *visit) redirectToUser(notice string) error {
	if v.hasSaved && notice != "saved" {
		notice += "&saved=1"
	}
	return v.redirect("/users/"+v.r.PathValue("id"), notice)
}
