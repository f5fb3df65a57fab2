package members

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/url"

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
	return v.Redirect("/users/many"+searchIn(v.Form).with(choiceField, key), "")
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
		return v.Redirect("/users"+searchOf(v).with(), "")
	}
	p, err := planMany(v, choice)
	if wrong, isFailure := errors.AsType[*page.Failure](err); isFailure && wrong.Status == http.StatusUnprocessableEntity {
		return showList(v, searchIn(choice), choice["id"], v.T(wrong.Message))
	}
	if err != nil {
		return err
	}
	title := say(v, p, p.Ask)
	switch {
	case len(p.Affected) == 0 && len(p.Invited) > 0:
		title = v.T("Invite again?")
	case len(p.Affected) == 0:
		title = v.T("There is nothing to do")
	}
	carriedOn := maps.Clone(p.view.Values)
	carriedOn["do"], carriedOn["roleId"] = []string{p.name}, []string{p.role.Id}
	return v.Show(templates, page.View{Template: "many", Title: title, Section: "users", Reminder: reminder, Content: struct {
		*manyPlan
		Fields []*page.Field
		Back   string
	}{p, page.HiddenFields(carriedOn, ""), p.view.with(choiceField, v.Query(choiceField))}})
}

func say(v *page.Visit, p *manyPlan, text string) string {
	if p.NeedsRole {
		return v.N(text, len(p.Affected), v.RoleName(p.role))
	}
	return v.N(text, len(p.Affected))
}

func actOnMany(v *page.Visit) error {
	done := page.Result{Notice: v.T("Nothing was changed.")}
	if !v.Form.Has("id") && !v.Form.Has(againField) {
		return redirectToList(v, searchIn(v.Form), done)
	}
	p, err := planMany(v, v.Form)
	if err != nil {
		return err
	}
	if len(p.Affected) > 0 {
		outcome, err := p.run(v, p, idsOf(p.Affected), false)
		if err != nil {
			return err
		}
		if len(outcome.UserErrors) > 0 {
			return showPlan(v, v.T("Something has changed meanwhile, so nothing was done. Please check again."))
		}
		done.Notice, done.EndsChoice = say(v, p, p.Done)+sayLeftOut(v, len(p.LeftOut)+len(p.Invited)+p.Gone), true
		if p.canBeUndone {
			v.OfferUndo(done.Notice, changesOf(outcome.Users))
		}
	}
	return redirectToList(v, p.view, done)
}

func changesOf(changed []api.Chosen) (changes []page.Change) {
	for _, u := range changed {
		changes = append(changes, page.Change{UserID: u.Id, Version: u.Version})
	}
	return changes
}

// sayLeftOut is a sentence to append, or empty.
func sayLeftOut(v *page.Visit, count int) string {
	if count == 0 {
		return ""
	}
	return " " + v.N("%d were left out, because they have changed meanwhile.", count)
}

func redirectToList(v *page.Visit, s search, done page.Result) error {
	return v.Redirect("/users"+s.with("result", v.KeepResult(done)), "")
}
