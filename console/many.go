package console

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"flsusers/console/internal/api"
)

// askAboutMany names who would be affected. Its form holds exactly those, whoever matches the filter by the time it is sent.
func askAboutMany(v *visit) error {
	choice := v.form
	if choice == nil {
		choice = v.r.URL.Query()
	}
	p, err := v.planMany(choice)
	if wrong, isFailure := errors.AsType[*failure](err); isFailure && wrong.status == http.StatusUnprocessableEntity {
		return v.showList(searchIn(choice), choice["id"], v.t(wrong.message))
	}
	if err != nil {
		return err
	}
	title := v.say(p, p.Ask)
	if len(p.Affected) == 0 {
		title = v.t("There is nothing to do")
	}
	return v.show(page{Template: "many", Title: title, Section: "users", Content: struct {
		*manyPlan
		Fields []*field
		Back   string
	}{p, carried(p.form(p.name), ""), p.view.with()}})
}

func (v *visit) say(p *manyPlan, text string) string {
	if p.NeedsRole {
		return v.n(text, len(p.Affected), p.role.Name)
	}
	return v.n(text, len(p.Affected))
}

// form asks for an action on the affected members.
func (p *manyPlan) form(action string) url.Values {
	values := maps.Clone(p.view.Values)
	values["do"], values["roleId"], values["id"] = []string{action}, []string{p.role.Id}, idsOf(p.Affected)
	return values
}

// undo is nil if no single action brings all of the members back.
func (p *manyPlan) undo() url.Values {
	disabled := stateInput(p.catalog, api.UserStatusDisabled)["accountState"]
	hadOtherState := slices.ContainsFunc(p.Affected, func(u api.Chosen) bool { return u.AccountState != disabled })
	if p.undoneBy == "" || p.name == "enable" && hadOtherState {
		return nil
	}
	values := p.form(p.undoneBy)
	values.Set("undo", "1")
	return values
}

func actOnMany(v *visit) error {
	p, err := v.planMany(v.form)
	if err != nil {
		return err
	}
	done := result{Notice: v.t("Nothing was changed.")}
	if len(p.Affected) > 0 {
		outcome, err := p.run(v, p, idsOf(p.Affected), false)
		if err != nil {
			return err
		}
		if len(outcome.UserErrors) > 0 {
			v.reminder = v.t("Something has changed meanwhile, so nothing was done. Please check again.")
			return askAboutMany(v)
		}
		done.Notice = v.say(p, p.Done)
		if !v.form.Has("undo") {
			done.Undo = p.undo()
		}
	}
	if missed := len(p.LeftOut) + p.Gone; missed > 0 && len(p.Affected) > 0 {
		done.Notice += " " + v.n("%d were left out, because they have changed meanwhile.", missed)
	}
	return v.redirectToList(p.view, done)
}
