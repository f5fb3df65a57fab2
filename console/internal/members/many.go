package members

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// choiceField names the members who were ticked, and what is to be done to them. Their ids are too long for an address.
const choiceField = "choice"

const chosenMembers page.Shelf = "choice "

func takeChoice(v *page.Visit) error {
	key := rand.Text()
	if err := v.Shelve(chosenMembers, key, v.Form.Encode()); err != nil {
		return err
	}
	return v.Redirect("/users/many"+searchIn(v.Form).onThisPageWith(choiceField, key), "")
}

// readChoice is nil if it is no longer known.
func readChoice(v *page.Visit) (url.Values, error) {
	switch {
	case v.Form != nil:
		return v.Form, nil
	case v.Query(choiceField) == "":
		return v.Request.URL.Query(), nil
	}
	kept, err := v.Shelved(chosenMembers, v.Query(choiceField))
	if kept == "" {
		return nil, err
	}
	return url.ParseQuery(kept)
}

// listMatches tells the list's script whom "Choose all" means.
func listMatches(v *page.Visit) error {
	ids, err := chosenIDs(v, url.Values{"all": nil}, searchOf(v))
	if err != nil {
		return err
	}
	v.Response.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(v.Response).Encode(ids)
}

func askAboutMany(v *page.Visit) error {
	return showPlan(v, "")
}

// showPlan names who would be affected. Its form holds exactly those, whoever matches the filter by the time it is sent.
func showPlan(v *page.Visit, reminder string) error {
	choice, err := readChoice(v)
	if err != nil {
		return err
	}
	if !choice.Has("do") {
		return v.Redirect("/users"+searchOf(v).onThisPageWith(), "")
	}
	p, err := planMany(v, choice)
	if wrong, isFailure := errors.AsType[*page.Failure](err); isFailure && wrong.Status == http.StatusUnprocessableEntity {
		return showList(v, searchIn(choice), choice["id"], v.T(wrong.Message))
	}
	if err != nil {
		return err
	}
	if p.sideEffects != nil {
		tried, err := p.run(v, p, idsOf(p.Affected), true)
		if err != nil {
			return err
		}
		p.findSideEffects(v, tried.Users)
	}
	title := v.Say(p.count(p.Ask))
	switch {
	case len(p.Affected) == 0 && len(p.Invited) > 0:
		title = v.T("Invite again?")
	case len(p.Affected) == 0:
		title = v.T("There is nothing to do")
	}
	carriedOn := maps.Clone(p.view.Values)
	carriedOn["do"], carriedOn["roleId"] = []string{p.name}, []string{p.role.Id}
	content := struct {
		*manyPlan
		Fields []*page.Field
		Back   string
	}{p, page.HiddenFields(carriedOn, ""), p.view.onThisPageWith(choiceField, v.Query(choiceField))}
	return v.Show(templates, page.View{Template: "many", Title: title, Section: "users", Reminder: reminder, Content: content})
}

func actOnMany(v *page.Visit) error {
	unchanged := page.Result{Notice: v.T("Nothing was changed.")}
	if !v.Form.Has("id") && !v.Form.Has(againField) {
		return redirectToList(v, searchIn(v.Form), unchanged)
	}
	p, err := planMany(v, v.Form)
	if err != nil {
		return err
	}
	if len(p.Affected) == 0 {
		return redirectToList(v, p.view, unchanged)
	}
	outcome, err := p.run(v, p, idsOf(p.Affected), false)
	if err != nil {
		return err
	}
	if len(outcome.UserErrors) > 0 {
		return showPlan(v, v.T("Something has changed meanwhile, so nothing was done. Please check again."))
	}
	p.findSideEffects(v, outcome.Users)
	return redirectToList(v, p.view, resultOf(v, p, outcome.Users))
}

// resultOf says what the action has done and whom it has left out, and offers to undo it.
func resultOf(v *page.Visit, p *manyPlan, changed []api.Chosen) page.Result {
	done := page.Result{Notice: v.Say(p.count(p.Done))}
	if p.UndoButton != "" {
		done = v.OfferUndo(page.Undoable{Summary: []page.Count{p.count(p.Done)}, Button: p.UndoButton, Changes: changesOf(changed)})
	}
	if leftOut := len(p.LeftOut) + len(p.Invited) + p.Gone; leftOut > 0 {
		done.Notice += " " + v.N("%d were left out, because they have changed meanwhile.", leftOut)
	}
	for _, about := range slices.Concat(p.LeftOut, p.SideEffects) {
		done.Notes = append(done.Notes, page.Note{UserID: about.Id, Text: about.Text})
	}
	done.EndsChoice = true
	return done
}

func changesOf(changed []api.Chosen) (changes []page.Change) {
	for _, u := range changed {
		changes = append(changes, page.Change{UserID: u.Id, Version: u.Version})
	}
	return changes
}

func redirectToList(v *page.Visit, s search, done page.Result) error {
	return v.Redirect("/users"+s.onThisPageWith("result", v.KeepResult(done)), "")
}
