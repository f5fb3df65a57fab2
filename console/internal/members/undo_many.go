package members

import (
	"slices"
	"time"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
	"flsusers/internal/refusal"
)

// undoField holds the key of the action that is to be undone.
const undoField = "undo"

// undoOffer is the viewer's last action on many members, in words.
type undoOffer struct {
	Key, Summary, Button string
	At                   time.Time
}

// offerBeside returns nil if there is nothing to undo. It also does if the page tells of another action,
// since a button under that notice would be taken for its undo.
func offerBeside(v *page.Visit, shown page.Result) (*undoOffer, error) {
	last, err := v.LastUndoable()
	if last == nil || shown.Notice != "" && shown.UndoKey != last.Key {
		return nil, err
	}
	return &undoOffer{Key: last.Key, Summary: v.Say(last.Summary...), Button: v.T(last.Button), At: last.At}, nil
}

func undoMany(v *page.Visit) error {
	view := searchIn(v.Form)
	last, err := v.LastUndoable()
	if err != nil {
		return err
	}
	if last == nil || last.Key != v.Form.Get(undoField) {
		const notice = "That was undone already, or is no longer your last change to many members. Each member's history can still undo it."
		return redirectToList(v, view, page.Result{Notice: v.T(notice)})
	}
	undo := &manyUndo{changes: last.Changes}
	if err := undo.run(v, true); err != nil {
		return err
	}
	if q, deletesAnyone := undo.question(v); deletesAnyone && !v.HasConfirmed(q) {
		q.Back = "/users" + view.onThisPageWith()
		return v.Ask(q, "users")
	}
	if err := undo.run(v, false); err != nil {
		return err
	}
	v.ForgetUndoable()
	return redirectToList(v, view, undo.result(v))
}

// manyUndo takes back one change each of many members.
type manyUndo struct {
	changes []page.Change
	// refused are about those whose changes were taken out, such as a member who has been deleted since.
	refused []page.Note
	outcome api.Undone
}

// run leaves out the changes that the API refuses, until it takes the rest.
func (u *manyUndo) run(v *page.Visit, dryRun bool) error {
	for {
		answer, err := api.UndoChanges(v, u.changes, dryRun)
		u.outcome = answer.UndoChanges
		refusals := page.ByPosition(u.outcome.UserErrors)
		if err != nil || len(refusals) == 0 {
			return err
		}
		for i, change := range u.changes {
			if errs := refusals[i]; errs != nil {
				u.refused = append(u.refused, page.Note{UserID: change.UserID, Text: explainRefusedUndo(v, errs[0])})
			}
		}
		u.changes = page.WithoutRefused(u.changes, refusals)
	}
}

func explainRefusedUndo(v *page.Visit, e page.UserError) string {
	switch page.ReasonOf(e) {
	case refusal.NoSuchUser:
		return v.T("Not undone, because this member has been deleted or moved since.")
	case refusal.NotUndoable:
		return v.T("Not deleted, because the account has been changed or used since. You can delete it on the member's page.")
	}
	return v.T("%s:", v.T("Not undone")) + " " + v.Explain(e)
}

// question names those whom the dry run has deleted.
func (u *manyUndo) question(v *page.Visit) (q page.Question, deletesAnyone bool) {
	for _, member := range u.outcome.Users {
		if isDeleted(member.Status) {
			q.Names = append(q.Names, member.FriendlyName)
		}
	}
	q.Title = v.N("Delete the %d members who came with the list?", len(q.Names))
	q.Consequences = []string{v.T("Their invitations stop working. The other changes are taken back too.")}
	if len(u.refused) > 0 {
		q.Consequences = append(q.Consequences, v.N("%d other members stay as they are, because they have changed meanwhile.", len(u.refused)))
	}
	q.Button = v.T("Delete them, and undo")
	return q, len(q.Names) > 0
}

// result counts the members whose change was taken back, wholly or in part, and names what was left.
func (u *manyUndo) result(v *page.Visit) page.Result {
	isUndone := map[string]bool{}
	for _, undone := range u.outcome.Undone {
		isUndone[undone.UserId] = true
	}
	skipped := map[string][]api.Skipped{}
	for _, field := range u.outcome.Skipped {
		skipped[field.UserId] = append(skipped[field.UserId], field)
	}
	whole := page.Count{Sentence: "%d changes were undone."}
	partly := page.Count{Sentence: "%d changes were undone in part."}
	leftOut := page.Count{Sentence: "%d were left out, because they have changed meanwhile.", Number: len(u.refused)}
	var notes []page.Note
	for _, change := range u.changes {
		id := change.UserID
		switch {
		case isUndone[id] && skipped[id] == nil:
			whole.Number++
		case isUndone[id]:
			partly.Number++
			notes = append(notes, page.Note{UserID: id, Text: saySkipped(v, skipped[id])})
		case skipped[id] != nil:
			leftOut.Number++
			notes = append(notes, page.Note{UserID: id, Text: saySkipped(v, skipped[id])})
		default:
			leftOut.Number++
			notes = append(notes, page.Note{UserID: id, Text: v.T(notices["nothing-to-undo"])})
		}
	}
	return page.Result{Notice: v.Say(whole, partly, leftOut), Notes: slices.Concat(notes, u.refused)}
}
