package console

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
)

// askAboutMany names who would be affected. Its form holds exactly those, whoever matches the filter by the time it is sent.
func askAboutMany(v *visit) error {
	choice := v.form
	if choice == nil {
		choice = v.r.URL.Query()
	}
	if choice.Has(changeField) { // A sign-in has interrupted an undo.
		return v.showList(searchIn(choice), nil)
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
	}{p, carried(p.form(), ""), p.view.with()}})
}

func (v *visit) say(p *manyPlan, text string) string {
	if p.NeedsRole {
		return v.n(text, len(p.Affected), v.roleName(p.role))
	}
	return v.n(text, len(p.Affected))
}

// form asks for the action on the affected members.
func (p *manyPlan) form() url.Values {
	values := maps.Clone(p.view.Values)
	values["do"], values["roleId"], values["id"] = []string{p.name}, []string{p.role.Id}, idsOf(p.Affected)
	return values
}

func actOnMany(v *visit) error {
	if v.form.Has(changeField) {
		return undoMany(v)
	}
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
		done.Notice = v.say(p, p.Done) + v.sayLeftOut(len(p.LeftOut)+p.Gone)
		if p.canBeUndone {
			done.Undo = undoForm(p.view, outcome.Users)
		}
	}
	return v.redirectToList(p.view, done)
}

// sayLeftOut is a sentence to append, or empty.
func (v *visit) sayLeftOut(count int) string {
	if count == 0 {
		return ""
	}
	return " " + v.n("%d were left out, because they have changed meanwhile.", count)
}
