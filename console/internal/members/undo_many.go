package members

import (
	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// undoMany leaves out those for whom it is refused, such as a member who has been deleted since.
func undoMany(v *page.Visit) error {
	last, err := v.LastUndoable()
	if err != nil {
		return err
	}
	if last == nil || last.Key != v.Form.Get(page.UndoField) {
		const notice = "That was undone already, or is no longer your last change to many members. Each member's history can still undo it."
		return redirectToList(v, searchIn(v.Form), page.Result{Notice: v.T(notice)})
	}
	for changes := last.Changes; ; {
		answer, err := api.UndoChanges(v, changes, false)
		if err != nil {
			return err
		}
		if refusals := page.ByPosition(answer.UndoChanges.UserErrors); len(refusals) > 0 {
			changes = page.WithoutRefused(changes, refusals)
			continue
		}
		touchedSince := map[string]bool{}
		for _, skipped := range answer.UndoChanges.Skipped {
			touchedSince[skipped.UserId] = true
		}
		undone := len(changes) - len(touchedSince)
		_ = v.Shelve(page.LastAction, page.UndoField, "") // At worst, the button stays and finds nothing left to undo.
		notice := v.N("%d changes were undone.", undone) + sayLeftOut(v, len(last.Changes)-undone)
		return redirectToList(v, searchIn(v.Form), page.Result{Notice: notice})
	}
}
