package graph_test

import (
	"strings"
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func changeApp(c Client, id string, input Vars) Answer {
	return c.GraphQL(`mutation($id: UUID!, $input: AppInput!) { result: updateApp(id: $id, input: $input) { secret userErrors { code field } } }`,
		Vars{"id": id, "input": input})
}

func TestManagingApps(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(nil)
	for _, c := range []Client{api.As(ClubAdmin), api.NewAPIToken(demo.Password, false)} {
		Equal(t, c.GraphQL(`{ apps { id } }`, nil).Outcome(), "FORBIDDEN")
		Equal(t, reasonsOf(c, `createApp(input: {})`), []string{"MAY_NOT_MANAGE_APPS"})
		for _, answer := range []Answer{changeApp(c, wiki.ID, Vars{}), c.Act("deleteApp", Vars{"id": wiki.ID}), c.Act("renewAppSecret", Vars{"id": wiki.ID})} {
			Equal(t, answer.Outcome(), "FORBIDDEN")
		}
	}
	for _, uri := range []string{"http://app.example.org/", "https://*.example.org/", AppPage + "#a", "https://a@app.example.org/", "javascript:a", "/back"} {
		Equal(t, changeApp(api.Client, wiki.ID, Vars{"redirectUris": []string{uri}}).Outcome(), "INVALID input.redirectUris", uri)
	}
	for want, input := range map[string]Vars{
		"REQUIRED input.name, REQUIRED input.redirectUris": {"name": " ", "redirectUris": nil},
		"INVALID input.mayAdminister":                      {"mayAdminister": true}, "INVALID input.roleId": {"roleId": ClubAdministrator},
	} {
		Equal(t, changeApp(api.Client, wiki.ID, input).Outcome(), want)
	}

	tokens := wiki.TokensFor(api.As(Pilot).Token)
	Equal(t, changeApp(api.Client, wiki.ID, Vars{"name": "Forum"}).Get("data.result"), Vars{"secret": nil, "userErrors": []any{}})
	secret := api.Act("renewAppSecret", Vars{"id": wiki.ID}, "secret").Text("data.result.secret")
	Equal(t, []int{wiki.Refresh(tokens).Status, wiki.Refresh(tokens, "client_secret", secret).Status}, []int{401, 200})
	Equal(t, api.GraphQL(`{ apps { name makerName } }`, nil).Get("data.apps"), []Vars{{"name": "Forum", "makerName": api.User(Admin)["friendlyName"]}})
	code := wiki.Authorize(api.As(Pilot).Token).Get("code")
	changeApp(api.Client, wiki.ID, Vars{"redirectUris": []string{AppPage + "/new"}})
	Equal(t, wiki.Redeem(code, "client_secret", secret).Get("error"), "invalid_grant")
	changeApp(api.Client, wiki.ID, Vars{"mayUseApi": true})
	Equal(t, wiki.UserInfo(tokens).Status, 401, "other rights end the sign-ins")
}

func TestWhatAnAppsTokenOpens(t *testing.T) {
	t.Parallel()
	mails := StartMailServer(t, "smtp")
	api := Start(t, mails.Use)
	tokenOf := func(input Vars) Client {
		return api.WithToken(api.NewApp(input).TokensFor(api.As(Admin).Token).Text("access_token"))
	}
	preflight := func() string {
		return api.Do("OPTIONS", "/graphql", "", "Origin", "https://app.example.org", "Access-Control-Request-Method", "POST").Header.Get("Access-Control-Allow-Origin")
	}
	identity := tokenOf(nil)
	for _, prefix := range []string{"fls_id_", "fls_app_", "fls_api_"} {
		Equal(t, api.WithToken(strings.Replace(identity.Token, "fls_id_", prefix, 1)).Update(Pilot, Vars{}).Outcome(), "UNAUTHENTICATED")
	}
	Equal(t, preflight(), "")

	members, all := tokenOf(Vars{"mayUseApi": true}), tokenOf(Vars{"mayUseApi": true, "mayAdminister": true})
	Equal(t, preflight(), "https://app.example.org")
	Equal(t, reasonsOf(members, `updateUser(id: "`+ClubAdmin+`", input: {remarks: "x"})`), []string{"MEMBERS_ONLY_TOKEN"})
	Equal(t, all.Update(ClubAdmin, Vars{"remarks": "x"}).Outcome(), "ok")
	for _, c := range []Client{members, all} {
		Equal(t, []any{c.Update(Pilot, Vars{"remarks": c.Token}).Outcome(), c.Get("/api/v1/users/" + Pilot).Status}, []any{"ok", 200})
		Equal(t, c.Act("createApiToken", Vars{"name": "x", "password": demo.Password}).Outcome(), "FORBIDDEN")
		Equal(t, c.GraphQL(`{ apps { id } }`, nil).Outcome(), "FORBIDDEN")
		Contains(t, c.GraphQL(`{ viewer { sessions { kind appName isCurrent } } }`, nil).Body, `{"kind":"SIGN_IN","appName":"Wiki","isCurrent":true}`)
		_, err := c.Dial("Origin", "https://app.example.org")
		Equal(t, err, nil)
	}
	api.Act("inviteUser", Vars{"id": Pilot, "link": AppPage + "?userid={userid}&code={code}"})
	Contains(t, mails.Next().Link, api.URL+"/console/")
	api.Update(Admin, Vars{"forcePasswordChangeNextLogon": true})
	Equal(t, members.Update(Pilot, Vars{}).Get("errors.0.extensions.reason"), "NEEDS_NEW_PASSWORD")
}

func TestOnlyTheFirstToProveAnAddressHasItVerified(t *testing.T) {
	t.Parallel()
	mails := StartMailServer(t, "smtp")
	api := Start(t, mails.Use)
	wiki := api.NewApp(nil)
	isVerified := func(id string) any { return wiki.UserInfo(wiki.TokensFor(api.As(id).Token)).Get("email_verified") }
	nextCode := func() (code string) {
		for code == "" {
			code = mails.Next().Code
		}
		return code
	}
	confirm := func(c Client, id, code string) string {
		return c.Act("confirmEmail", Vars{"id": id, "code": code}).Outcome()
	}
	prove := func(id string) {
		own := api.As(id)
		Equal(t, own.GraphQL(`mutation { requestAddressProof { user { pendingAddress } } }`, nil).Get("data.requestAddressProof.user"), Vars{"pendingAddress": nil})
		code := nextCode()
		Equal(t, confirm(api.Client, id, code) == "ok", false, "it needs the user's own sign-in")
		Equal(t, confirm(own, id, code), "ok")
	}
	Equal(t, isVerified(Pilot), false)
	prove(Pilot)
	Equal(t, isVerified(Pilot), true)

	relative := api.NewUser("relative", Vars{"notificationEmail": "Pilot@example.org"})
	prove(relative)
	Equal(t, []any{isVerified(Pilot), isVerified(relative)}, []any{true, false})
	api.Update(Pilot, Vars{"notificationEmail": "chief@example.org"})
	prove(relative)
	Equal(t, []any{isVerified(Pilot), isVerified(relative)}, []any{false, true})

	invited := api.NewUser("invited", Vars{"emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": invited})
	code := nextCode()
	Equal(t, []any{confirm(api.WithToken(""), invited, code), isVerified(invited)}, []any{"ok", false}, "a click alone proves nothing")
	api.WithToken("").Act("resetPassword", Vars{"id": invited, "code": code, "newPassword": "a chosen password"})
	Equal(t, isVerified(invited), true)

	api.Act("setPassword", Vars{"id": relative, "newPassword": "a given password"})
	_, handed, _ := strings.Cut(api.Act("createPasswordLink", Vars{"id": invited}, "link").Text("data.result.link"), "code=")
	Equal(t, api.WithToken("").Act("resetPassword", Vars{"id": invited, "code": handed, "newPassword": "another password"}).Outcome(), "ok")
	Equal(t, []any{isVerified(relative), isVerified(invited)}, []any{false, false}, "an administrator may know these passwords")
}
