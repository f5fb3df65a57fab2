package upload

import (
	"net/url"
	"slices"
	"strconv"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/internal/refusal"
)

// save does what is ticked in the preview, if the preview is still true. Otherwise it shows it anew.
func save(v *page.Visit, p *plan) error {
	if p.key() != v.Form.Get("previewed") || len(p.layout.Doubts) > 0 {
		return showOutdated(v, p)
	}
	b, contradicted := p.tickedBatch(ticks{v.Form})
	for _, member := range contradicted {
		p.warn(v.T("%s is ticked as no longer listed, and also chosen for a row. Please choose only one of the two.", member.FriendlyName))
	}
	if len(contradicted) > 0 {
		return showUnsaved(v, p)
	}
	if len(b.entries) == 0 {
		return redirectToList(v, p, page.Result{Notice: v.T("Nothing was changed.")})
	}
	answer, err := api.SyncUsers(v, p.clubID, b.entries, v.Form.Has("invite"), false)
	if err != nil {
		return err
	}
	if errs := answer.SyncUsers.UserErrors; len(errs) > 0 {
		return showRefusals(v, p, b, errs)
	}
	created, updated := answer.SyncUsers.Created, answer.SyncUsers.Updated
	counts := b.count(created, updated)
	var changes []page.Change
	for _, u := range append(created, updated...) {
		changes = append(changes, page.Change{UserID: u.Id, Version: u.Version})
	}
	done := v.OfferUndo(page.Undoable{Summary: counts.summary(), Button: "Undo this member list", Changes: changes})
	if v.Form.Has("invite") && counts.invitable > 0 {
		done.Notice += " " + v.N("%d invitations are on their way.", counts.invitable)
	}
	return redirectToList(v, p, done)
}

// savedCounts say what became of how many members. The invitable ones were added or restored, and are active.
type savedCounts struct{ added, restored, changed, disabled, invitable int }

func (b *batch) count(created, updated []api.Synced) savedCounts {
	counts := savedCounts{added: len(created), invitable: len(created)}
	for _, member := range updated {
		switch position := b.positions[member.Id]; {
		case b.entries[position].Restore:
			counts.restored++
			if member.State == api.UserStateActive {
				counts.invitable++
			}
		case b.rows[position] == nil:
			counts.disabled++
		default:
			counts.changed++
		}
	}
	return counts
}

func (c savedCounts) summary() []page.Count {
	return []page.Count{
		{Sentence: "%d members were added.", Number: c.added},
		{Sentence: "%d members were restored.", Number: c.restored},
		{Sentence: "%d members were changed.", Number: c.changed},
		{Sentence: "%d accounts were disabled.", Number: c.disabled},
	}
}

// showRefusals shows the preview again, with what the API has refused and in which row.
func showRefusals(v *page.Visit, p *plan, b *batch, errs []page.UserError) error {
	if slices.ContainsFunc(errs, func(e page.UserError) bool { return page.ReasonOf(e) == refusal.VersionChanged }) {
		if err := compare(v, p); err != nil {
			return err
		}
		return showOutdated(v, p)
	}
	for _, e := range errs {
		problem := e.Text
		if len(e.Field) > 1 {
			position, _ := strconv.Atoi(e.Field[1]) // The API has written it.
			if row := b.rows[position]; row != nil {
				problem = v.T("%s:", v.T("Row %d", row.line)) + " " + problem
			}
		}
		p.warn(problem)
	}
	return showUnsaved(v, p)
}

func showOutdated(v *page.Visit, p *plan) error {
	p.reminder = v.T("The members or the columns have changed since that preview, so nothing was saved. Please check it again.")
	return showPreview(v, p)
}

func showUnsaved(v *page.Visit, p *plan) error {
	p.reminder = v.T("Nothing has been saved yet.")
	return showPreview(v, p)
}

// redirectToList leads to the members of the plan's club, with those first who were changed last.
func redirectToList(v *page.Visit, p *plan, done page.Result) error {
	query := url.Values{"sort": {"changed"}, "down": {"1"}, "result": {v.KeepResult(done)}}
	if v.Viewer.ManagesClubs() {
		query.Set("club", p.clubID)
	}
	return v.Redirect("/users?"+query.Encode(), "")
}
