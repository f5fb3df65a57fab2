package signin_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

const question = "Continue to Wiki as "

func userOf(at App, page Answer) any {
	return at.UserInfo(at.Redeem(replyIn(page).Get("code"))).Get("sub")
}

func TestATypedPasswordLetsOneRequestThroughOnce(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, c := api.NewApp(Vars{"confirmsAccount": true}), newComputer(api)
	signInPage := c.open(wiki)
	_, fields := c.formWith(signInPage, "Sign in")
	Equal(t, userOf(wiki, c.signIn(signInPage, "pilot")), Pilot)
	Contains(t, c.Get("/console"+fields.Get("next")).Body, question)
	Contains(t, c.open(wiki, "resumed", "1", "newer_than", "0", "question", "yes").Body, question)
	Equal(t, replyIn(c.open(wiki, "prompt", "none")).Get("error"), "interaction_required")
	Equal(t, userOf(wiki, c.signIn(c.open(wiki, "prompt", "login"), "pilot")), Pilot)

	c.signIn(c.Get("/console/sign-in"), "pilot")
	Contains(t, c.open(wiki).Body, question)
}

func TestAPasswordCountsThroughAForcedStepButNotForLong(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(Vars{"confirmsAccount": true})
	for age, getsIn := range map[string]bool{"9 minutes": true, "11 minutes": false} {
		c := newComputer(api)
		api.Update(Pilot, Vars{"forcePasswordChangeNextLogon": true})
		action, _ := c.formWith(c.signIn(c.open(wiki), "pilot"), "Sign out")
		Contains(t, action, "/console/sign-out?next=%2Fauthorize")
		api.Update(Pilot, Vars{"forcePasswordChangeNextLogon": false})
		api.SQL("UPDATE app_confirmations SET answered_at = now() - ?::interval RETURNING 1", age)
		Contains(t, c.open(wiki, "state", "another request").Body, question)
		Equal(t, replyIn(c.open(wiki, "prompt", "none")).Get("error"), "interaction_required")
		Equal(t, replyIn(c.open(wiki)).Has("code"), getsIn, age)
	}
}

func TestAnAnswerIsGoodOnceForItsSessionAndRequest(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, c := api.NewApp(Vars{"confirmsAccount": true}), newComputer(api)
	c.signIn(c.Get("/console/sign-in"), "pilot")
	action, answer := c.formWith(c.open(wiki), "Continue")
	Contains(t, c.Get(action+"&"+answer.Encode()).Body, question)
	Contains(t, c.post(action, nil).Body, question)
	Contains(t, c.post(action+"&nonce=another", answer).Body, question)
	Contains(t, c.open(wiki).Body, question)
	Equal(t, c.Do("POST", action, answer.Encode(), "Sec-Fetch-Site", "cross-site").Status, 403)
	Equal(t, userOf(wiki, c.post(action, answer)), Pilot)
	Contains(t, c.post(action, answer).Body, question)

	leftOpen := c.open(wiki)
	c.signIn(c.Get("/console/sign-in"), "clubadmin")
	Contains(t, c.press(leftOpen, "Continue").Body, question+"Club Administrator?")
	for range 30 {
		c.open(wiki)
	}
	Equal(t, api.SQL("SELECT count(*) FROM app_confirmations"), "21")
}

func TestTheNextPersonSignsTheLastOneOutAndGoesOn(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := logouttest.NewApp(api.Client, Vars{"confirmsAccount": true})
	minutes := api.NewApp(Vars{"name": "Minutes", "clubId": Club, "roleId": ClubAdministrator})
	for _, way := range []struct {
		to     App
		button string
	}{{wiki.App, "Not you? Sign out"}, {minutes, "Sign out"}} {
		c := newComputer(api)
		tokens := wiki.Redeem(replyIn(c.signIn(c.open(wiki.App), "pilot")).Get("code"))
		signInPage := c.press(c.open(way.to), way.button)
		Contains(t, signInPage.Body, "You are signed out.")
		Equal(t, wiki.UserInfo(tokens).Status, 401)
		Equal(t, userOf(way.to, c.signIn(signInPage, "clubadmin")), ClubAdmin)
		wiki.Await(logouttest.SignInOf(tokens))
	}
	c := newComputer(api)
	Contains(t, c.signIn(c.open(minutes), "pilot").Body, "Demo Gliding Club", "Role: <strong><bdi>Club Administrator")
}

func TestWhatEndsTheAppsOfABrowser(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	wiki, forum := api.NewApp(Vars{"confirmsAccount": true}), api.NewApp(nil)
	runOut := func() { api.SQL("DELETE FROM tokens WHERE user_id = ? AND app_id IS NULL RETURNING 1", Pilot) }
	signIn := func(c computer, userName string) { c.signIn(c.Get("/console/sign-in"), userName) }
	signOut := func(c computer) { c.post("/console/sign-out", nil) }
	signInUnseen := func(c computer) {
		console, _ := url.Parse(c.URL + "/console/")
		var cookies []string
		for _, cookie := range c.HTTP.Jar.Cookies(console) {
			cookies = append(cookies, cookie.String())
		}
		Equal(t, Open(api, "").Do("POST", "/sign-in", PilotSignsIn.Encode(), "Cookie", strings.Join(cookies, "; ")).Status, 303)
	}
	openLink := func(c computer, userID string) Answer {
		Equal(t, api.Act("inviteUser", Vars{"id": userID}).Outcome(), "ok")
		return c.Get(strings.TrimPrefix(mail.Next().Link, c.URL))
	}
	for name, way := range map[string]struct {
		act  func(c computer)
		ends bool
	}{
		"signing out":                                       {signOut, true},
		"running out":                                       {func(computer) { runOut() }, false},
		"signing out after running out":                     {func(c computer) { runOut(); signOut(c) }, true},
		"the same person's sign-in":                         {func(c computer) { signIn(c, "pilot") }, false},
		"signing out of the next session":                   {func(c computer) { runOut(); signIn(c, "pilot"); signOut(c) }, true},
		"another person's sign-in":                          {func(c computer) { signIn(c, "clubadmin") }, true},
		"another's sign-in after running out":               {func(c computer) { runOut(); signIn(c, "clubadmin") }, true},
		"signing out after a sign-in whose answer was lost": {func(c computer) { signInUnseen(c); signOut(c) }, true},
		"another's sign-in after that":                      {func(c computer) { signInUnseen(c); signIn(c, "clubadmin") }, true},
		"the same sign-in once more":                        {func(c computer) { signInUnseen(c); signIn(c, "pilot") }, false},
		"another's wrong password":                          {func(c computer) { c.press(c.Get("/console/sign-in"), "Sign in", "userName", "x", "password", "y") }, false},
		"any site's link after running out":                 {func(c computer) { runOut(); c.Get("/oidc/sign-out") }, false},
		"signing out through another app": {func(c computer) {
			hint := forum.Redeem(replyIn(c.open(forum)).Get("code")).Text("id_token")
			runOut()
			signIn(c, "pilot")
			c.Get("/oidc/sign-out?id_token_hint=" + hint)
		}, true},
		"another's invitation": {func(c computer) {
			page := openLink(c, api.NewUser("anna", Vars{"emailConfirmed": false}))
			c.press(page, "Set the password", "newPassword", "long enough", "repeated", "long enough")
			Contains(t, c.open(forum).Body, "Lost your password?")
		}, true},
		"another's confirmation": {func(c computer) {
			id := api.NewUser("bert", Vars{"emailConfirmed": false})
			api.Act("setPassword", Vars{"id": id, "newPassword": "thermals over the ridge"})
			c.press(openLink(c, id), "Confirm the address")
		}, true},
	} {
		c := newComputer(api)
		tokens := wiki.Redeem(replyIn(c.signIn(c.open(wiki), "pilot")).Get("code"))
		way.act(c)
		Equal(t, wiki.UserInfo(tokens).Status == 401, way.ends, name)
	}
}

func TestADeadLinkLeadsBackToTheApp(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	for _, path := range []string{"/console/choose-password", "/console/confirm"} {
		c := newComputer(api)
		c.open(wiki)
		dead := c.Get(path + "?userid=" + Pilot + "&code=dead")
		Contains(t, Words(dead), "This link does not work")
		Equal(t, userOf(wiki, c.signIn(c.Get(c.linkIn(dead, "Sign in")), "pilot")), Pilot, path)
		Equal(t, c.linkIn(c.Get(path+"?userid="+Sample+"&code=dead"), "Sign in"), "/console/sign-in", "it is another person's link")
	}
}
