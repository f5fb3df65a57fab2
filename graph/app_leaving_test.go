package graph_test

import (
	"testing"

	"flsusers/db/demo"
	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

func TestTheAddressesOfAnApp(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	tokens := wiki.TokensFor(api.As(Pilot).Token)
	for field, uris := range map[string][]string{
		"backchannelLogoutUri": {
			"http://app.example.org/", "https://a@app.example.org/", AppPage + "#a", "https://[fe80::1]/", "org.example.app:/back", "/back",
		},
		"homeUrl": {"javascript:alert(1)", "http://app.example.org/", "app.example.org", "org.example.app:/back"},
	} {
		for _, uri := range uris {
			Equal(t, changeApp(api.Client, wiki.ID, Vars{field: uri}).Outcome(), "INVALID input."+field, uri)
		}
	}
	for _, uri := range []string{"logbook:/back", "example.org:8443/back", "org.example.app:/back#a", "org.example.app://a@b/", "data:/a.b"} {
		Equal(t, changeApp(api.Client, wiki.ID, Vars{"redirectUris": []string{uri}}).Outcome(), "INVALID input.redirectUris", uri)
	}
	Equal(t, changeApp(api.Client, wiki.ID, Vars{"needsProvedAddress": true}).Outcome(), "NOT_CONFIGURED input.needsProvedAddress")

	settings := func() any {
		return api.GraphQL(`{ apps { confirmsAccount backchannelLogoutUri homeUrl } }`, nil).Get("data.apps.0")
	}
	Equal(t, settings(), Vars{"confirmsAccount": false, "backchannelLogoutUri": nil, "homeUrl": nil})
	wanted := Vars{"confirmsAccount": true, "backchannelLogoutUri": "http://127.0.0.1:1/out?a=b", "homeUrl": AppPage + "#start"}
	Equal(t, changeApp(api.Client, wiki.ID, wanted).Outcome(), "ok")
	phones := []string{AppPage, "org.example.logbook:/signed-in", "org.example.logbook://back"}
	Equal(t, changeApp(api.Client, wiki.ID, Vars{"redirectUris": phones}).Outcome(), "ok")
	Equal(t, []any{settings(), wiki.Refresh(tokens).Status}, []any{wanted, 200})
}

func TestMyAppsAreThoseThatTheCallerMayOpen(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewApp(Vars{"name": "Hidden"})
	api.NewApp(Vars{"name": "Wiki", "homeUrl": AppPage})
	api.NewApp(Vars{"name": "Minutes", "homeUrl": AppPage, "clubId": Club, "roleId": ClubAdministrator})
	appsOf := func(c Client) Answer { return c.GraphQL(`{ myApps { name } }`, nil) }
	Equal(t, appsOf(api.As(ClubAdmin)).Get("data.myApps"), []Vars{{"name": "Wiki"}, {"name": "Minutes"}})
	for _, id := range []string{Pilot, OtherAdmin} {
		Equal(t, appsOf(api.As(id)).Get("data.myApps"), []Vars{{"name": "Wiki"}})
	}
	Equal(t, appsOf(api.WithToken("")).Outcome(), "UNAUTHENTICATED")
}

func TestOnlyTheNewArgumentsEndASessionsApps(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, forum := logouttest.NewApp(api.Client, nil).App, api.NewApp(nil)
	endSession := func(by Client, id string, withApps bool) string {
		return by.Act("endSession", Vars{"id": id, "withApps": withApps}).Outcome()
	}
	for name, c := range map[string]struct {
		end  func(browser Client, sessionID string)
		want []int
	}{
		"signOut":         {func(b Client, _ string) { b.GraphQL(`mutation { signOut { signedOut } }`, nil) }, []int{200, 200, 200}},
		"signOut at apps": {func(b Client, _ string) { b.GraphQL(`mutation { signOut(atApps: true) { signedOut } }`, nil) }, []int{401, 200, 200}},
		"endSession":      {func(_ Client, id string) { endSession(api.Client, id, false) }, []int{200, 200, 200}},
		"with apps":       {func(_ Client, id string) { endSession(api.Client, id, true) }, []int{401, 401, 401}},
		"with the apps that an ended session has left": {func(_ Client, id string) {
			endSession(api.Client, id, false)
			Equal(t, []string{endSession(api.As(OtherAdmin), id, true), endSession(api.As(Pilot), id, true)}, []string{"NOT_FOUND id", "ok"})
		}, []int{401, 401, 401}},
	} {
		browser := api.As(Pilot)
		follower, released := wiki.TokensFor(browser.Token), forum.TokensFor(browser.Token)
		offline := wiki.Redeem(wiki.Authorize(browser.Token, "scope", "openid offline_access").Get("code"))
		elsewhere := wiki.TokensFor(api.As(Pilot).Token)
		c.end(browser, api.SQL("SELECT id FROM tokens WHERE hash = sha256(?::bytea)", browser.Token))
		Equal(t, []int{wiki.UserInfo(follower).Status, forum.UserInfo(released).Status, wiki.UserInfo(offline).Status}, c.want, name)
		Equal(t, []any{browser.User(Pilot), wiki.UserInfo(elsewhere).Status}, []any{nil, 200}, name)
	}
}

func TestTheSameUsersNextSessionInheritsTheApps(t *testing.T) {
	t.Parallel()
	api := Start(t)
	former := api.As(Pilot)
	api.NewApp(nil).TokensFor(former.Token)
	api.SQL("DELETE FROM tokens WHERE hash = sha256(?::bytea) RETURNING 1", former.Token)
	browserOfApp := func() (id string) {
		for _, session := range api.As(Pilot).GraphQL(`{ viewer { sessions { browserSessionId } } }`, nil).Get("data.viewer.sessions").([]any) {
			if found, isAtApp := session.(Vars)["browserSessionId"].(string); isAtApp {
				id = found
			}
		}
		return id
	}
	signIn := func(with Client, userName string) (sessionID string) {
		token := with.Act("signIn", Vars{"userName": userName, "password": demo.Password}, "token").Text("data.result.token")
		return api.SQL("SELECT id FROM tokens WHERE hash = sha256(?::bytea)", token)
	}
	before := browserOfApp()
	signIn(former, "clubadmin")
	signIn(api.WithToken(""), "pilot")
	Equal(t, []any{before != "", browserOfApp()}, []any{true, before})
	for range 2 { // A double click sends the former token twice.
		heir := signIn(former, "pilot")
		Equal(t, browserOfApp(), heir)
	}
}
