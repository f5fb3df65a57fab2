package console

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/url"

	"flsusers/console/internal/api"
)

// choiceField names the members who were ticked, and what is to be done to them. Their ids are too long for an address.
const choiceField = "choice"

func takeChoice(v *visit) error {
	key := rand.Text()
	if err := v.shelve(chosenMembers, key, v.form.Encode()); err != nil {
		return err
	}
	return v.redirect("/users/many"+searchIn(v.form).with(choiceField, key), "")
}

// choice is nil if it is no longer known.
func (v *visit) choice() (url.Values, error) {
	switch {
	case v.form != nil:
		return v.form, nil
	case v.query(choiceField) == "":
		return v.r.URL.Query(), nil
	}
	kept, err := v.shelved(chosenMembers, v.query(choiceField))
	if kept == "" {
		return nil, err
	}
	return url.ParseQuery(kept)
}

// listMatches tells the list's script whom "Choose all" means.
func listMatches(v *visit) error {
	ids, err := v.chosenIDs(url.Values{"all": nil}, v.search())
	if err != nil {
		return err
	}
	v.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(v.w).Encode(ids)
}

// askAboutMany names who would be affected. Its form holds exactly those, whoever matches the filter by the time it is sent.
func askAboutMany(v *visit) error {
	choice, err := v.choice()
	if err != nil {
		return err
	}
	if !choice.Has("do") {
		return v.redirect("/users"+v.search().with(), "")
	}
	p, err := v.planMany(choice)
	if wrong, isFailure := errors.AsType[*failure](err); isFailure && wrong.status == http.StatusUnprocessableEntity {
		return v.showList(searchIn(choice), choice["id"], v.t(wrong.message))
	}
	if err != nil {
		return err
	}
	title := v.say(p, p.Ask)
	switch {
	case len(p.Affected) == 0 && len(p.Invited) > 0:
		title = v.t("Invite again?")
	case len(p.Affected) == 0:
		title = v.t("There is nothing to do")
	}
	carriedOn := maps.Clone(p.view.Values)
	carriedOn["do"], carriedOn["roleId"] = []string{p.name}, []string{p.role.Id}
	return v.show(page{Template: "many", Title: title, Section: "users", Content: struct {
		*manyPlan
		Fields []*field
		Back   string
	}{p, carried(carriedOn, ""), p.view.with(choiceField, v.query(choiceField))}})
}

func (v *visit) say(p *manyPlan, text string) string {
	if p.NeedsRole {
		return v.n(text, len(p.Affected), v.roleName(p.role))
	}
	return v.n(text, len(p.Affected))
}

func actOnMany(v *visit) error {
	done := result{Notice: v.t("Nothing was changed.")}
	if !v.form.Has("id") && !v.form.Has(againField) {
		return v.redirectToList(searchIn(v.form), done)
	}
	p, err := v.planMany(v.form)
	if err != nil {
		return err
	}
	if len(p.Affected) > 0 {
		outcome, err := p.run(v, p, idsOf(p.Affected), false)
		if err != nil {
			return err
		}
		if len(outcome.UserErrors) > 0 {
			v.reminder = v.t("Something has changed meanwhile, so nothing was done. Please check again.")
			return askAboutMany(v)
		}
		done.Notice, done.EndsChoice = v.say(p, p.Done)+v.sayLeftOut(len(p.LeftOut)+len(p.Invited)+p.Gone), true
		if p.canBeUndone {
			v.offerUndo(done.Notice, changesOf(outcome.Users))
		}
	}
	return v.redirectToList(p.view, done)
}

func changesOf(changed []api.Chosen) (changes []api.UserChangeInput) {
	for _, u := range changed {
		changes = append(changes, api.UserChangeInput{UserId: u.Id, Version: u.Version})
	}
	return changes
}

// sayLeftOut is a sentence to append, or empty.
func (v *visit) sayLeftOut(count int) string {
	if count == 0 {
		return ""
	}
	return " " + v.n("%d were left out, because they have changed meanwhile.", count)
}
