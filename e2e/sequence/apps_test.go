package sequence

import (
	"slices"

	. "flsusers/server/apitest"
)

// app admits those who have its club and its role, where it names any.
type app struct {
	App
	club, role string
	isDeleted  bool
}

func (a *app) admits(user *account) bool {
	return !a.isDeleted && (a.club == "" || a.club == user.club) && (a.role == "" || a.role == user.role)
}

func (w *world) newApp(club, role string) *app {
	input := Vars{"mayUseApi": true, "mayAdminister": true}
	for name, id := range map[string]string{"clubId": club, "roleId": role} {
		if id != "" {
			input[name] = id
		}
	}
	return &app{App: w.root.NewApp(input), club: club, role: role}
}

func signInAtApp(w *world) {
	if w.apps == nil {
		w.apps = []*app{w.newApp("", ""), w.newApp(Club, ""), w.newApp(Club, ClubAdministrator), w.newApp("", SystemAdministrator)}
	}
	c, at := w.newCall(), pick(w, w.apps...)
	c.target = c.session.opens
	tokens := at.TokensFor(c.session.value)
	if c.worked("a sign-in at an app", !c.session.isScript && at.admits(c.target), asOutcome(tokens)) {
		given := w.give(c.session.holder, token, tokens.Text("access_token"), c.target)
		given.isScript, given.app, given.tokens = true, at, tokens
	}
}

// asOutcome makes an answer of OAuth read like one of GraphQL.
func asOutcome(tokens Answer) Answer {
	return Answer{Status: tokens.Status, Body: `{"data": {}}`}
}

func refreshAtApp(w *world) {
	held := slices.DeleteFunc(w.secrets(token), func(s *secret) bool { return s.app == nil || s.isEnded })
	if len(held) > 0 {
		w.refresh(pick(w, held...))
	}
}

func (w *world) refresh(s *secret) {
	if tokens := s.app.Refresh(s.tokens); w.used(s, "a refresh", asOutcome(tokens)) {
		s.value, s.tokens = tokens.Text("access_token"), tokens
	}
}

func deleteApp(w *world) {
	if w.apps == nil {
		return
	}
	at := w.random.IntN(len(w.apps))
	deleted := w.apps[at]
	Equal(w.root.T, w.root.Act("deleteApp", Vars{"id": deleted.ID}).Outcome(), "ok")
	w.tell("deleteApp", "root deletes app %d, and adds one like it", at)
	deleted.isDeleted, w.apps[at] = true, w.newApp(deleted.club, deleted.role)
}

// endSignInsAtApps ends them for good, so that they must not work once the user is active again, or has the role back.
func (w *world) endSignInsAtApps() {
	for _, s := range w.secrets(token) {
		if s.app != nil && (!s.opens.isUsable() || !s.app.admits(s.opens)) {
			s.isEnded = true
		}
	}
}
