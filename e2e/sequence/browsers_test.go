package sequence

import (
	"maps"
	"slices"

	. "flsusers/server/apitest"
)

// These steps are about a browser's session and the sign-ins at apps that were made from it.

func (w *world) liveSignInsAtApps() []*secret {
	return slices.DeleteFunc(w.secrets(token), func(s *secret) bool { return s.app == nil || s.isEnded })
}

// pickBrowser mostly takes a session that has sign-ins at apps, or has passed them on. It may have ended. Now and then it is any token.
func (w *world) pickBrowser() *secret {
	live := w.liveSignInsAtApps()
	if len(live) == 0 || w.random.IntN(5) == 0 {
		return w.pickSecret(token)
	}
	at := pick(w, live...)
	if at.formerBrowser != nil && w.random.IntN(3) == 0 {
		return at.formerBrowser
	}
	return at.browser
}

// learnID asks for the id of a token's session, unless it is known. It stays empty if the token does not work.
func (w *world) learnID(s *secret) {
	if s.id != "" {
		return
	}
	sessions, _ := w.root.WithToken(s.value).GraphQL(`{ viewer { sessions { id isCurrent } } }`, nil).Get("data.viewer.sessions").([]any)
	for _, session := range sessions {
		if session := session.(Vars); session["isCurrent"] == true {
			s.id = session["id"].(string)
		}
	}
}

// signOutAtApps also takes effect with a token that is refused, since the browser may have nothing but its sign-ins at apps left.
func signOutAtApps(w *world) {
	browser := w.pickBrowser()
	if browser.isReadOnly {
		return
	}
	answer := w.root.WithToken(browser.value).GraphQL(`mutation { signOut(atApps: true) { signedOut } }`, nil)
	if !w.used(browser, "signOut at apps", answer) {
		w.tell("a refused signOut at apps", "%s signs out at apps with a refused token of %s", browser.holder.name, browser.opens.name)
	}
	browser.isEnded = true
	for _, s := range w.liveSignInsAtApps() {
		s.isEnded = s.browser == browser && (s.app.confirmsAccount || s.app.receiver != nil) && !s.isOffline
	}
}

func endSessionWithApps(w *world) {
	c, browser := w.newCall(), w.pickBrowser()
	c.target = browser.opens
	w.learnID(browser)
	if browser.id == "" {
		return
	}
	if !c.worked("endSession with apps", c.managesOrIs(), c.client.Act("endSession", Vars{"id": browser.id, "withApps": true})) {
		return
	}
	browser.isEnded = true
	for _, s := range w.liveSignInsAtApps() {
		s.isEnded = s.browser == browser
	}
}

// signInAgain sends a browser's former token with a password, which is mostly that of the same account.
func signInAgain(w *world) {
	former, known := w.pickBrowser(), w.pickSecret(password)
	for _, s := range w.secrets(password) {
		if s.opens == former.opens && !s.isEnded && w.random.IntN(4) > 0 {
			known = s
		}
	}
	answer := w.passSecondFactor(known, known.opens.name, former.value)
	if !w.used(known, "signIn with a former token", answer) {
		return
	}
	heir := w.give(known.holder, token, answer.Text("data.result.token"), known.opens)
	w.learnID(heir)
	for _, s := range w.liveSignInsAtApps() {
		// The former token counts once more after it has passed them on, as after a double click on "Sign in".
		if s.opens == heir.opens && (s.browser == former || s.formerBrowser == former) {
			s.browser, s.formerBrowser = heir, former
		}
	}
}

// checkBrowsers holds that the service lists exactly the model's sign-ins at apps, each with the session that it belongs to.
func (w *world) checkBrowsers() {
	if w.apps == nil {
		return
	}
	listed, want := map[string]any{}, map[string]any{}
	for _, user := range w.root.GraphQL(`{ users { nodes { sessions { id appName browserSessionId } } } }`, nil).Get("data.users.nodes").([]any) {
		for _, session := range user.(Vars)["sessions"].([]any) {
			if session := session.(Vars); session["appName"] != nil {
				listed[session["id"].(string)] = session["browserSessionId"]
			}
		}
	}
	for _, s := range w.liveSignInsAtApps() {
		want[s.id] = s.browser.id
	}
	if !maps.Equal(listed, want) {
		w.find("the sign-ins at apps, or their browsers, are not those of the model")
	}
}
