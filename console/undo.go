package console

import (
	"slices"

	"flsusers/console/internal/api"
)

type fieldChange = api.ChangeFieldsFieldChange

func canUndo(recorded api.Change, u *api.User) bool {
	isFixed := func(changed fieldChange) bool { return !slices.Contains(u.EditableFields, changed.Field) }
	return !slices.ContainsFunc(recorded.Fields, isFixed) && isAs(u, recorded, (*fieldChange).GetAfter)
}

// isAs reports whether the user has the values that the change had on one side, before or after.
func isAs(u *api.User, recorded api.Change, side func(*fieldChange) any) bool {
	return !slices.ContainsFunc(recorded.Fields, func(changed fieldChange) bool {
		return asText(userFieldNamed(changed.Field).read(u)) != asText(side(&changed))
	})
}

func undoChange(v *visit) error {
	u, err := v.readUser()
	if err != nil {
		return err
	}
	read, err := api.ReadChange(v, v.form.Get("change"))
	if err != nil {
		return err
	}
	recorded, isChange := read.Node.(*api.ReadChangeNodeUserChange)
	if !isChange || recorded.UserId != u.Id || recorded.Action != api.UserActionUpdated {
		return errBadRequest
	}
	switch {
	case isAs(u, recorded.Change, (*fieldChange).GetBefore): // Another tab has undone it.
		return v.redirectToUser("undone")
	case !isAs(u, recorded.Change, (*fieldChange).GetAfter):
		return v.showUserWith([]userError{{Message: "That change has been replaced by a later one, so it was not undone."}})
	}
	former := input{}
	for _, changed := range recorded.Fields {
		former[changed.Field] = changed.Before
	}
	errs, err := v.update(u, former, false)
	switch {
	case err != nil:
		return err
	case isConflict(errs):
		return undoChange(v)
	case len(errs) > 0:
		return v.showUserWith(errs)
	}
	return v.redirectToUser("undone")
}
