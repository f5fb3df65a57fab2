package oversight

import (
	"maps"
	"slices"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

// outcome is what the API has said about the undo of one change.
type outcome struct {
	isUndone bool
	// stillStands is set if a value was skipped, and is still as the change left it.
	stillStands bool
	refusal     string
}

// undoInTurn undoes changes that are newest first. The API takes one change of each user at a time, so this goes in rounds.
func undoInTurn(v *page.Visit, m *misuse, changes []page.Change, dryRun bool) (map[page.Change]outcome, error) {
	var rounds [][]page.Change
	turns := map[string]int{}
	for _, change := range changes {
		turn := turns[change.UserID]
		if turn == len(rounds) {
			rounds = append(rounds, nil)
		}
		rounds[turn] = append(rounds[turn], change)
		turns[change.UserID]++
	}
	outcomes := map[page.Change]outcome{}
	for _, round := range rounds {
		var undone api.Undone
		refusals, err := withoutRefused(v, round, func(changes []page.Change) ([]page.UserError, error) {
			answer, err := api.UndoChanges(v, changes, *m.Since, dryRun)
			undone = answer.UndoChanges
			return undone.UserErrors, err
		})
		if err != nil {
			return nil, err
		}
		for _, change := range round {
			outcomes[change] = outcomeOf(change, undone, refusals[change])
		}
	}
	return outcomes, nil
}

// undoAll goes through the changes again while some are refused and others get done. Two swapped user names need that.
func undoAll(v *page.Visit, m *misuse, changes []page.Change) (map[page.Change]outcome, error) {
	all := map[page.Change]outcome{}
	for {
		outcomes, err := undoInTurn(v, m, changes, false)
		if err != nil {
			return nil, err
		}
		maps.Copy(all, outcomes)
		left := slices.DeleteFunc(slices.Clone(changes), func(change page.Change) bool { return outcomes[change].isUndone })
		isRefused := func(change page.Change) bool { return outcomes[change].refusal != "" }
		if len(left) == len(changes) || !slices.ContainsFunc(left, isRefused) {
			return all, nil
		}
		changes = left
	}
}

func outcomeOf(change page.Change, undone api.Undone, refusal string) outcome {
	found := outcome{refusal: refusal}
	for _, field := range undone.Undone {
		found.isUndone = found.isUndone || field.UserId == change.UserID
	}
	for _, field := range undone.Skipped {
		found.stillStands = found.stillStands || field.UserId == change.UserID && field.StillStands
	}
	return found
}

// withoutRefused sends a list that the API takes whole or not at all. While entries are refused, it sends the others again.
// It returns the reason for each entry that was left out.
func withoutRefused[Entry comparable](
	v *page.Visit, entries []Entry, send func([]Entry) ([]page.UserError, error),
) (reasons map[Entry]string, err error) {
	reasons = map[Entry]string{}
	for len(entries) > 0 {
		errs, err := send(entries)
		if err != nil || len(errs) == 0 {
			return reasons, err
		}
		refusals := page.ByPosition(errs)
		isAboutAll := len(refusals) == 0
		for i, entry := range entries {
			if isAboutAll {
				refusals[i] = errs
			}
			if refusals[i] != nil {
				reasons[entry] = v.Explain(refusals[i][0])
			}
		}
		entries = page.WithoutRefused(entries, refusals)
	}
	return reasons, nil
}
