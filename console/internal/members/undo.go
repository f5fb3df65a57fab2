package members

import (
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// The API decides what an undo takes back.

// changeField holds a version.
const changeField = "change"

// offersUndo only asks whether the change is an update, and whether the viewer may edit what it has set.
func offersUndo(recorded page.Recorded, u *api.User) bool {
	isFixed := func(changed page.FieldChange) bool {
		return !slices.Contains(u.EditableFields, changed.Field) && changed.Field != "signInBlockedUntil"
	}
	return recorded.Action == "UPDATED" && !slices.ContainsFunc(recorded.Fields, isFixed)
}

func undoChange(v *page.Visit) error {
	u, err := readUser(v)
	if err != nil {
		return err
	}
	version, err := strconv.Atoi(v.Form.Get(changeField))
	if err != nil {
		return page.ErrBadRequest
	}
	var undone api.Undone
	_, errs, err := askAndChange(v, u, func(dryRun bool) (api.Access, []page.UserError, error) {
		answer, err := api.UndoChanges(v, []page.Change{{UserID: u.Id, Version: version}}, dryRun)
		if undone = answer.UndoChanges; len(undone.Users) == 0 {
			return api.Access{}, undone.UserErrors, err
		}
		return undone.Users[0], nil, err
	})
	switch {
	case err != nil:
		return err
	case len(errs) > 0:
		return showUserWith(v, errs)
	case len(undone.Undone) == 0 && len(undone.Skipped) == 0:
		return redirectToUser(v, "nothing-to-undo")
	case len(undone.Skipped) == 0:
		return redirectToUser(v, "undone")
	case len(undone.Undone) == 0:
		refusal := saySkipped(v, undone.Skipped)
		if !slices.ContainsFunc(undone.Skipped, mayBeGone) {
			refusal = v.T("That change has been replaced by a later one, so it was not undone.") + " " + refusal
		}
		return showUserWith(v, []page.UserError{{Message: refusal}})
	}
	return redirectToUserWith(v, v.T("The change was undone only in part.")+" "+saySkipped(v, undone.Skipped))
}

// saySkipped names the fields of one user that an undo has left as they are.
func saySkipped(v *page.Visit, skipped []api.Skipped) string {
	var labels []string
	for _, one := range skipped {
		labels = append(labels, labelOf(v.Language, userFieldNamed(one.Field)))
	}
	if slices.ContainsFunc(skipped, mayBeGone) {
		const text = "Not undone: %s. That has been changed since, or the former role or number is no longer available."
		return v.T(text, strings.Join(labels, ", "))
	}
	return v.T("Not undone, because of a later change: %s.", strings.Join(labels, ", "))
}

// mayBeGone recognises the fields that are also skipped without a later change: a role may be deleted, and a number given away.
func mayBeGone(skipped api.Skipped) bool {
	return skipped.Field == rolesField || skipped.Field == "memberNumber"
}
