package console

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/api"
)

// The API decides what an undo takes back, for one member and for many.

// changeField holds a version on a member's page, and an id and a version for each of many.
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

// undoForm takes back the change that has made each of these versions.
func undoForm(view search, changed []api.Chosen) url.Values {
	form := maps.Clone(view.Values)
	for _, u := range changed {
		form.Add(changeField, fmt.Sprint(u.Id, " ", u.Version))
	}
	return form
}

// undoMany leaves out those for whom it is refused, such as a member who has been deleted since.
func undoMany(v *visit) error {
	var changes []api.UserChangeInput
	for _, named := range v.form[changeField][:min(len(v.form[changeField]), mostAtOnce)] {
		id, number, _ := strings.Cut(named, " ")
		version, _ := strconv.Atoi(number) // The API refuses a 0.
		changes = append(changes, api.UserChangeInput{UserId: id, Version: version})
	}
	asked := len(changes)
	for {
		answer, err := api.UndoChanges(v, changes, false)
		if err != nil {
			return err
		}
		if refusals := byPosition(answer.UndoChanges.UserErrors); len(refusals) > 0 {
			changes = withoutRefused(changes, refusals)
			continue
		}
		undone := len(changes) - len(answer.UndoChanges.Skipped) // Such a change has set one field.
		return v.redirectToList(searchIn(v.form), result{Notice: v.n("%d changes were undone.", undone) + v.sayLeftOut(asked-undone)})
	}
}
