package sequence

import (
	"slices"

	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

// appSettings admit those who have the club and the role, where they name any.
type appSettings struct {
	club, role                    string
	confirmsAccount, takesNotices bool
}

var settingsOfApps = []appSettings{
	{},
	{confirmsAccount: true},
	{takesNotices: true},
	{club: Club, takesNotices: true},
	{club: Club, role: ClubAdministrator, takesNotices: true},
	{role: SystemAdministrator, confirmsAccount: true, takesNotices: true},
}

type app struct {
	App
	appSettings
	// receiver is nil unless the app takes notices.
	receiver  *logouttest.App
	isDeleted bool
}

func (a *app) admits(user *account) bool {
	return !a.isDeleted && (a.club == "" || a.club == user.club) && (a.role == "" || a.role == user.role)
}

func (w *world) newApp(settings appSettings) *app {
	input := Vars{"mayUseApi": true, "mayAdminister": true, "confirmsAccount": settings.confirmsAccount}
	for name, id := range map[string]string{"clubId": settings.club, "roleId": settings.role} {
		if id != "" {
			input[name] = id
		}
	}
	if !settings.takesNotices {
		return &app{App: w.root.NewApp(input), appSettings: settings}
	}
	receiver := logouttest.NewApp(w.root, input)
	w.receivers = append(w.receivers, receiver)
	return &app{App: receiver.App, appSettings: settings, receiver: receiver}
}

// signInAtApps has one token try several apps, since what ends with a browser should find more than one kind of sign-in there.
func signInAtApps(w *world) {
	if w.apps == nil {
		for _, settings := range settingsOfApps {
			w.apps = append(w.apps, w.newApp(settings))
		}
	}
	c := w.newCall()
	c.target = c.session.opens
	for range 3 {
		c.signInAt(pick(w, w.apps...), w.random.IntN(4) == 0)
	}
}

func (c call) signInAt(at *app, isOffline bool) {
	scope := map[bool]string{false: "openid", true: "openid offline_access"}[isOffline]
	tokens := logouttest.TokensAfterConfirming(at.App, c.session.value, "scope", scope)
	if !c.worked("a sign-in at an app", !c.session.isScript && at.admits(c.target), asOutcome(tokens)) {
		return
	}
	c.learnID(c.session)
	given := c.give(c.session.holder, token, tokens.Text("access_token"), c.target)
	given.isScript, given.app, given.tokens = true, at, tokens
	given.id, given.browser, given.isOffline = logouttest.SignInOf(tokens), c.session, isOffline
}

// asOutcome makes an answer of OAuth read like one of GraphQL.
func asOutcome(tokens Answer) Answer {
	return Answer{Status: tokens.Status, Body: `{"data": {}}`}
}

func refreshAtApp(w *world) {
	if held := w.liveSignInsAtApps(); len(held) > 0 {
		w.refresh(pick(w, held...))
	}
}

func (w *world) refresh(s *secret) {
	if tokens := s.app.Refresh(s.tokens); w.used(s, "a refresh", asOutcome(tokens)) {
		s.value, s.tokens = tokens.Text("access_token"), tokens
	}
}

func revokeAtApp(w *world) {
	held := w.liveSignInsAtApps()
	if len(held) == 0 {
		return
	}
	s := pick(w, held...)
	if w.used(s, "a revocation", asOutcome(s.app.Post("/oidc/revoke", "token", s.tokens.Text("refresh_token")))) {
		s.isEnded, s.isRevoked = true, true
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
	deleted.isDeleted, w.apps[at] = true, w.newApp(deleted.appSettings)
}

// endSignInsAtApps ends them for good, so that they must not work once the user is active again, or has the role back.
func (w *world) endSignInsAtApps() {
	for _, s := range w.liveSignInsAtApps() {
		s.isEnded = !s.opens.isUsable() || !s.app.admits(s.opens)
	}
}

// checkNotices holds that each app, deleted or not, was told of exactly the sign-ins that have ended without its asking.
// It must run when no notice waits any more.
func (w *world) checkNotices() {
	for _, receiver := range w.receivers {
		var want []string
		for _, s := range w.secrets(token) {
			if s.app != nil && s.app.receiver == receiver && s.isEnded && !s.isRevoked {
				want = append(want, s.id)
			}
		}
		slices.Sort(want)
		if !slices.Equal(receiver.Told(), want) {
			w.find("an app's logout notices are not those of the model")
		}
		w.succeeded[logoutNotice] += len(want)
	}
}

// logoutNotice counts like an operation, so that sequences without any are noticed.
const logoutNotice = "a logout notice"
