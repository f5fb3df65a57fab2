package oversight

import (
	"fmt"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

// This file serves the buttons beside what a misused account has done.

// The names of the remedies, as the buttons send them.
const (
	undoChange    = "undo"
	deleteUser    = "delete"
	restoreUser   = "restore"
	undoApp       = "undo-app"
	deleteApp     = "delete-app"
	deleteWebhook = "delete-webhook"
	renewWebhook  = "renew-webhook"
	allOfThePage  = "all"
)

// remedy is one way to take something back. Its texts are English.
type remedy struct {
	Button string
	// Question is asked first, unless it is empty.
	Question string
	run      func(v *page.Visit, m *misuse, s step) (page.Result, error)
}

var remedies = map[string]remedy{
	undoChange:    {Button: "Undo", run: runOnMember},
	restoreUser:   {Button: "Restore", run: runOnMember},
	deleteUser:    {Button: "Delete", Question: "Delete this account?", run: runOnMember},
	undoApp:       {Button: "Undo", run: runUndoApp},
	deleteApp:     {Button: "Delete", Question: "Delete this app?", run: runDeleteApp},
	deleteWebhook: {Button: "Delete", Question: "Delete this webhook?", run: runDeleteWebhook},
	renewWebhook:  {Button: "Make a new secret", run: runRenewWebhook},
}

func (p Pages) takeBack(v *page.Visit) error {
	m, err := readPostedMisuse(v)
	if err != nil {
		return err
	}
	if v.Form.Get("step") == allOfThePage {
		return takeBackAll(v, m)
	}
	var s step
	_, err = fmt.Sscan(v.Form.Get("step"), &s.remedy, &s.id, &s.version)
	chosen, isKnown := remedies[s.remedy]
	if err != nil || !isKnown {
		return page.ErrBadRequest
	}
	if chosen.Question != "" {
		names, err := namesOf(v, s)
		if err != nil {
			return err
		}
		q := page.Question{Title: v.T(chosen.Question), Names: names, Button: v.T(chosen.Button), Back: m.ownPath()}
		if len(names) > 0 && !v.HasConfirmed(q) { // About one that is gone there is nothing to ask.
			return v.Ask(q, "activity")
		}
	}
	done, err := chosen.run(v, m, s)
	if err != nil {
		return err
	}
	return m.redirect(v, done)
}

// namesOf names what a step would delete. It is empty if that is gone already.
func namesOf(v *page.Visit, s step) (names []string, err error) {
	if s.remedy == deleteUser {
		person, err := readPerson(v, s.id)
		if person == nil || isDeleted(person) {
			return nil, err
		}
		return []string{bothNames(person)}, nil
	}
	programs, err := api.ListPrograms(v)
	for _, app := range programs.Apps {
		if app.Id == s.id {
			names = append(names, app.Name)
		}
	}
	for _, hook := range programs.Webhooks {
		if hook.Id == s.id {
			names = append(names, hook.Url)
		}
	}
	return names, err
}

func bothNames(person *api.Person) string {
	return person.UserName + " (" + person.FriendlyName + ")"
}

func runUndoApp(v *page.Visit, m *misuse, s step) (page.Result, error) {
	answer, err := api.UndoAppChanges(v, s.id, m.User.Id, *m.Since, m.until, false)
	undone := answer.UndoAppChanges
	notice := v.T("The changes to the app were taken back.")
	if undone.Secret != "" {
		notice += " " + v.T(copyTheSecret)
	}
	return resultOf(v, page.Result{Notice: notice, Token: undone.Secret}, undone.UserErrors), err
}

func runRenewWebhook(v *page.Visit, _ *misuse, s step) (page.Result, error) {
	answer, err := api.TakeOverWebhook(v, s.id)
	taken := answer.TakeOverWebhook
	return resultOf(v, page.Result{Notice: v.T(copyTheSecret), Token: taken.Secret}, taken.UserErrors), err
}

const copyTheSecret = "Here is the new secret. Copy it into the program now, because it cannot be shown later."

// runDeleteApp takes an app that is not found for deleted, since another tab may have done it. So does runDeleteWebhook.
func runDeleteApp(v *page.Visit, _ *misuse, s step) (page.Result, error) {
	_, err := api.DeleteApp(v, s.id)
	return page.Result{Notice: v.T("The app was deleted.")}, err
}

func runDeleteWebhook(v *page.Visit, _ *misuse, s step) (page.Result, error) {
	_, err := api.DeleteWebhook(v, s.id)
	return page.Result{Notice: v.T("The webhook was deleted.")}, err
}

// resultOf returns the result, unless the API has refused.
func resultOf(v *page.Visit, done page.Result, errs []page.UserError) page.Result {
	if len(errs) > 0 {
		return page.Result{Problems: []string{v.Explain(errs[0])}}
	}
	return done
}
