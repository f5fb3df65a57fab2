package oversight

import (
	"maps"
	"slices"
	"strings"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

// memberWork is some steps on members, sorted by the operation that takes them.
type memberWork struct {
	restored, deleted []string
	updates           []page.Change
}

func (w *memberWork) add(s step) {
	switch s.remedy {
	case restoreUser:
		w.restored = append(w.restored, s.id)
	case deleteUser:
		w.deleted = append(w.deleted, s.id)
	default:
		w.updates = append(w.updates, page.Change{UserID: s.id, Version: s.version})
	}
}

func runOnMember(v *page.Visit, m *misuse, s step) (page.Result, error) {
	var work memberWork
	work.add(s)
	return work.run(v, m)
}

// takeBackAll takes every step among the page's changes to members. It also undoes the updates that a later one of them was hiding.
func takeBackAll(v *page.Visit, m *misuse) error {
	exposed, err := readExposed(v, m)
	if err != nil {
		return err
	}
	found, err := readStanding(v, m, exposed)
	if err != nil {
		return err
	}
	q := page.Question{Title: v.T("Take back the changes to these members?"), Button: v.T("Take them all back"), Back: m.ownPath()}
	work := memberWork{updates: found.updates}
	names := map[string][]string{}
	for _, one := range found.deeds {
		if one.Step == nil {
			continue
		}
		q.Names = append(q.Names, one.member)
		if one.Step.remedy != undoChange {
			work.add(*one.Step)
		}
		names[one.Step.remedy] = append(names[one.Step.remedy], one.member)
	}
	slices.SortFunc(q.Names, page.CompareNames)
	q.Names = slices.Compact(q.Names)
	q.Consequences = []string{v.T("This also takes back what the account's owner did in that time.")}
	if restored := names[restoreUser]; len(restored) > 0 {
		q.Consequences = append(q.Consequences, v.T("These accounts are restored: %s", strings.Join(restored, ", ")))
	}
	if deleted := names[deleteUser]; len(deleted) > 0 {
		q.Consequences = append(q.Consequences, v.T("These accounts are deleted: %s", strings.Join(deleted, ", ")))
	}
	if len(q.Names) > 0 && !v.HasConfirmed(q) {
		return v.Ask(q, "activity")
	}
	done, err := work.run(v, m)
	if err != nil {
		return err
	}
	return m.redirect(v, done)
}

// run goes on past a step that is refused, and says what was done and what was not.
// It deletes first and restores last, which frees the user names that a thief has passed on to others.
func (w *memberWork) run(v *page.Visit, m *misuse) (done page.Result, err error) {
	notDeleted, err := withoutRefused(v, w.deleted, func(ids []string) ([]page.UserError, error) {
		answer, err := api.DeleteUsers(v, ids)
		return answer.DeleteUsers.UserErrors, err
	})
	if err != nil {
		return done, err
	}
	isGone := func(change page.Change) bool {
		return slices.Contains(w.deleted, change.UserID) && notDeleted[change.UserID] == ""
	}
	outcomes, err := undoAll(v, m, slices.DeleteFunc(w.updates, isGone))
	if err != nil {
		return done, err
	}
	notRestored, err := withoutRefused(v, w.restored, func(ids []string) ([]page.UserError, error) {
		answer, err := api.RestoreUsers(v, ids)
		return answer.RestoreUsers.UserErrors, err
	})
	if err != nil {
		return done, err
	}

	count := len(w.deleted) - len(notDeleted) + len(w.restored) - len(notRestored)
	reasons := slices.Concat(slices.Collect(maps.Values(notDeleted)), slices.Collect(maps.Values(notRestored)))
	for _, one := range outcomes {
		if one.isUndone {
			count++
		} else if one.refusal != "" {
			reasons = append(reasons, one.refusal)
		}
	}
	slices.Sort(reasons)
	done.Problems = slices.Compact(reasons)
	done.Notice = v.T("Nothing was changed.")
	if count > 0 {
		done.Notice = v.N("%d changes were taken back.", count)
	}
	return done, nil
}
