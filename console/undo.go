package console

import (
	"slices"
	"strconv"

	"flsusers/console/internal/api"
)

// The API decides what an undo takes back.

// changeField holds a version.
const changeField = "change"

type fieldChange = api.ChangeFieldsFieldChange

// offersUndo only asks whether the viewer may edit what the change has set.
func offersUndo(recorded api.Change, u *api.User) bool {
	isFixed := func(changed fieldChange) bool {
		return !slices.Contains(u.EditableFields, changed.Field) && changed.Field != "signInBlockedUntil"
	}
	return !slices.ContainsFunc(recorded.Fields, isFixed)
}

func undoChange(v *visit) error {
	u, err := v.readUser()
	if err != nil {
		return err
	}
	version, err := strconv.Atoi(v.form.Get(changeField))
	if err != nil {
		return errBadRequest
	}
	var undone api.Undone
	errs, err := v.askAndChange(u, func(dryRun bool) (api.Access, []userError, error) {
		answer, err := api.UndoChanges(v, []api.UserChangeInput{{UserId: u.Id, Version: version}}, dryRun)
		if undone = answer.UndoChanges; len(undone.Users) == 0 {
			return api.Access{}, undone.UserErrors, err
		}
		return undone.Users[0], nil, err
	})
	switch {
	case err != nil:
		return err
	case len(errs) > 0:
		return v.showUserWith(errs)
	case len(undone.Skipped) == 0:
		return v.redirectToUser("undone")
	case undone.Users[0].Version == u.Version:
		return v.showUserWith([]userError{{Message: "That change has been replaced by a later one, so it was not undone."}})
	}
	return v.redirectToUser("partly-undone")
}
