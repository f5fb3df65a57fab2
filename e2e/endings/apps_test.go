package endings

import (
	"slices"

	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

// The names of the subject's sign-ins at apps. All but the last were made from signIn. The first three apps take logout notices.
const (
	atAnyonesApp     = "at an app for everyone"
	atClubsApp       = "at an app for the club"
	atRolesApp       = "at an app for the role"
	atConfirmingApp  = "at an app with only confirmsAccount"
	atPlainApp       = "at an app with neither setting"
	offline          = "at an app for everyone, with offline_access"
	inAnotherBrowser = "at an app for everyone, from another sign-in"
)

var (
	ofAppsThatFollow = []string{atAnyonesApp, atClubsApp, atRolesApp, atConfirmingApp}
	ofItsApps        = slices.Concat(ofAppsThatFollow, []string{atPlainApp, offline})
)

// appSignIn is one of a subject's.
type appSignIn struct {
	id, name string
	tokens   Answer
	// receiver is nil if the app takes no logout notices.
	receiver *logouttest.App
	// isEndedByItsApp is set by a way on which the app itself asks for the end.
	isEndedByItsApp bool
}

func (s *service) addApps() {
	s.receivers = map[string]*logouttest.App{
		atAnyonesApp: logouttest.NewApp(s.Client, Vars{"mayUseApi": true}),
		atClubsApp:   logouttest.NewApp(s.Client, Vars{"mayUseApi": true, "clubId": Club}),
		atRolesApp:   logouttest.NewApp(s.Client, Vars{"mayUseApi": true, "clubId": Club, "roleId": ClubAdministrator}),
	}
	s.apps = map[string]App{
		atConfirmingApp: s.NewApp(Vars{"mayUseApi": true, "confirmsAccount": true}),
		atPlainApp:      s.NewApp(Vars{"mayUseApi": true}),
	}
	for name, receiver := range s.receivers {
		s.apps[name] = receiver.App
	}
}

func (u *subject) signInAtApps() {
	add := func(name, at, session, scope string) {
		tokens := logouttest.TokensAfterConfirming(u.apps[at], u.tokens[session].Token, "scope", scope)
		u.addToken("Sign-ins at apps", name, u.WithToken(tokens.Text("access_token")))
		u.appSignIns[name] = &appSignIn{id: logouttest.SignInOf(tokens), name: name, tokens: tokens, receiver: u.receivers[at]}
	}
	for name := range u.apps {
		add(name, name, signIn, "openid")
	}
	add(offline, atAnyonesApp, signIn, "openid offline_access")
	add(inAnotherBrowser, atAnyonesApp, anotherSignIn, "openid")
}

// awaitNotices returns once the apps have taken all of them.
func (s *service) awaitNotices() {
	Eventually(s.T, "no logout notice waits", func() bool { return s.SQL("SELECT count(*) FROM logout_notices") == "0" })
}

// expectNotices holds that an app is told of each sign-in that has ended, unless it has asked for that itself, and of no other.
func (u *subject) expectNotices(w way) {
	u.T.Helper()
	for _, s := range u.appSignIns {
		if s.receiver == nil {
			continue
		}
		hasEnded := u.SQL("SELECT count(*) FROM tokens WHERE id = ?", s.id) == "0"
		Equal(u.T, slices.Contains(s.receiver.Told(), s.id), hasEnded && !s.isEndedByItsApp, w, "was the app told?", s.name)
	}
}
