package graph_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func startWithMail(t *testing.T, options ...Option) (*API, *MailServer) {
	t.Helper()
	mail := StartMailServer(t, "smtp")
	return Start(t, append(options, mail.Use)...), mail
}

func confirm(c Client, id, code string) Answer {
	return c.WithToken("").Act("confirmEmail", Vars{"id": id, "code": code}, "resetCode")
}

func reset(c Client, id, code, password string) Answer {
	return c.WithToken("").Act("resetPassword", Vars{"id": id, "code": code, "newPassword": password})
}

func lose(c Client, nameOrEmail string) Answer {
	return c.WithToken("").Act("requestPasswordReset", Vars{"nameOrEmail": nameOrEmail})
}

func handOver(c Client, id string) (code string) {
	link, _ := url.Parse(c.Act("createPasswordLink", Vars{"id": id}, "link").Text("data.result.link"))
	return link.Query().Get("code")
}

func linkInfo(c Client, id, code string) any {
	const query = `query($id: UUID!, $code: String!) { linkInfo(id: $id, code: $code) { userName clubName needsPassword } }`
	answer := c.WithToken("").GraphQL(query, Vars{"id": id, "code": code})
	Equal(c.T, answer.Outcome(), "ok")
	return answer.Get("data.linkInfo")
}

func clubName(api *API) string {
	return api.SQL("SELECT name FROM clubs WHERE id = ?", Club)
}

// awaitQuiet returns how many mails have arrived and not been read, once none is queued.
func awaitQuiet(api *API, mail *MailServer) int {
	Eventually(api.T, "the queue is empty", func() bool { return api.SQL("SELECT count(*) FROM deliveries WHERE state = 'QUEUED'") == "0" })
	return len(mail.Received)
}

const inviteNew = `mutation($input: CreateUserInput!, $link: String, $dry: Boolean! = false) {
	result: createUser(input: $input, invite: true, link: $link, dryRun: $dry) { user { id hasPassword } userErrors { code field message } } }`

func TestFromInvitationThroughALostPassword(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	club := clubName(api)
	input := Vars{"userName": "anna", "friendlyName": "Anna", "notificationEmail": "anna@example.org"}
	Equal(t, api.GraphQL(inviteNew, Vars{"input": input, "dry": true}).Outcome(), "ok")
	id := api.As(ClubAdmin).GraphQL(inviteNew, Vars{"input": input}).Text("data.result.user.id")
	invitation := mail.Next()
	Equal(t, []any{invitation.To, invitation.Subject, invitation.UserID}, []any{[]string{"anna@example.org"}, club + ": Ihre Einladung zum FLS", id})
	Equal(t, invitation.Header.Get("Reply-To"), "<clubadmin@example.org>")
	Contains(t, invitation.Text, api.User(ClubAdmin)["friendlyName"].(string), club, "7 Tage")
	Contains(t, invitation.Link, api.URL+"/console/choose-password?")

	resetCode := confirm(api.Client, id, invitation.Code).Text("data.result.resetCode")
	Equal(t, reset(api.Client, id, resetCode, "short").Outcome(), "INVALID newPassword")
	Equal(t, reset(api.Client, id, resetCode, "first password").Outcome(), "ok")
	anna := api.WithToken(api.SignIn("anna", "first password").Text("data.result.token"))
	Equal(t, anna.Update(id, Vars{"languageId": 2}).Outcome(), "ok")

	for range 5 {
		api.SignIn("anna", "forgotten")
	}
	Equal(t, lose(api.Client, " ANNA@example.org").Body, lose(api.Client, "nobody").Body)
	lost := mail.Next()
	Equal(t, lost.Subject, club+": choose a new password for FLS")
	Equal(t, reset(api.Client, id, lost.Code, "second password").Outcome(), "ok")
	Equal(t, viewer(anna), "UNAUTHENTICATED")
	Equal(t, api.SignIn("anna", "second password").Outcome(), "ok")
	Equal(t, mail.Next().Subject, club+": your FLS password was changed")

	api.Update(id, Vars{"notificationEmail": "new@example.org"})
	moved := mail.Next()
	Equal(t, []any{moved.To, moved.Subject}, []any{[]string{"anna@example.org"}, club + ": your email address in FLS was changed"})
	Equal(t, api.User(id)["emailConfirmed"], true)
	Equal(t, awaitQuiet(api, mail), 0)

	history := api.GraphQL(`query($id: UUID!) { user(id: $id) { hasPassword history { nodes { action actorUserName fields { after } } } } }`, Vars{"id": id})
	Equal(t, history.Get("data.user.hasPassword"), true)
	Equal(t, history.Get("data.user.history.nodes.*.action"), []string{"UPDATED", "PASSWORD_CHANGED", "UPDATED", "PASSWORD_CHANGED", "UPDATED", "CREATED"})
	Equal(t, history.Get("data.user.history.nodes.*.actorUserName"), []string{"admin", "anna", "anna", "anna", "anna", "clubadmin"})
	Lacks(t, history.Body+api.Log.String()+api.Metrics(), invitation.Code, resetCode, lost.Code)
	Lacks(t, api.Log.String()+api.Metrics(), "example.org")
}

func TestOneOfManyUsesOfACodeWins(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	replicas := []*API{api, Serve(t, api.DatabaseURL)}
	id := api.NewUser("anna", Vars{"emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": id})
	code := mail.Next().Code
	Equal(t, together(16, func(i int) string { return confirm(replicas[i%2].Client, id, code).Outcome() }), map[string]int{"ok": 16})
	lose(api.Client, "anna")
	code = mail.Next().Code
	Equal(t, together(16, func(i int) string { return reset(replicas[i%2].Client, id, code, fmt.Sprint("password ", i)).Outcome() }),
		map[string]int{"ok": 1, "INVALID code": 15})
}

func TestBadCodesFailAlike(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	unknownConfirm, unknownReset := confirm(api.Client, Pilot, "unknown"), reset(api.Client, Pilot, "unknown", "long enough")
	Equal(t, []string{unknownConfirm.Outcome(), unknownReset.Outcome()}, []string{"INVALID code", "INVALID code"})
	for name, spoil := range map[string]func(id string){
		"expired":  func(id string) { api.SQL("UPDATE codes SET expires_at = now() WHERE user_id = ? RETURNING 1", id) },
		"password": func(id string) { setPassword(api.Client, id, "set by another") },
		"address": func(id string) {
			api.Update(id, Vars{"notificationEmail": "other@example.org"})
			mail.Next()
		},
		"disabled": func(id string) {
			api.Update(id, Vars{"accountState": 10})
			api.Update(id, Vars{"accountState": 1})
		},
		"deleted": func(id string) {
			deleteUser(api.Client, id)
			Equal(t, api.Act("restoreUser", Vars{"id": id}).Outcome(), "ok")
		},
	} {
		id := api.NewUser(name, nil)
		lose(api.Client, name)
		lost, handed := mail.Next().Code, handOver(api.Client, id)
		api.Act("inviteUser", Vars{"id": id})
		invitation := mail.Next().Code
		Equal(t, api.SQL("SELECT string_agg(round(extract(epoch FROM expires_at - now()) / 3600)::text, ' ' ORDER BY purpose) FROM codes WHERE user_id = ?", id), "24 168 1")

		Equal(t, confirm(api.Client, id, lost).Body, unknownConfirm.Body, "wrong purpose")
		for _, other := range []string{Pilot, Nothing} {
			Equal(t, confirm(api.Client, other, invitation).Body, unknownConfirm.Body, "foreign")
			Equal(t, reset(api.Client, other, lost, "long enough").Body, unknownReset.Body, "foreign")
		}
		spoil(id)
		Equal(t, confirm(api.Client, id, invitation).Body, unknownConfirm.Body, name)
		for _, code := range []string{invitation, lost, handed} {
			Equal(t, linkInfo(api.Client, id, code), nil, name)
			Equal(t, reset(api.Client, id, code, "long enough").Body, unknownReset.Body, name)
		}
	}
}

func TestWhoGetsAMailForALostPassword(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	shared := Vars{"notificationEmail": "family@example.org"}
	first, second := api.NewUser("first", shared), api.NewUser("second", shared)
	api.Update(api.NewUser("unconfirmed", shared), Vars{"emailConfirmed": false})
	api.Update(api.NewUser("disabled", shared), Vars{"accountState": 10})
	deleteUser(api.Client, api.NewUser("deleted", shared))
	for i, address := range []string{"a@example.org, b@example.org", "a@example.org\r\nBcc: b@example.org", "A <a@example.org>", "nothing"} {
		id := api.NewUser(fmt.Sprint("odd", i), Vars{"notificationEmail": address})
		Equal(t, lose(api.Client, fmt.Sprint("odd", i)).Outcome(), "ok")
		Equal(t, api.Act("inviteUser", Vars{"id": id}).Outcome(), "INVALID id")
	}
	api.Act("requestPasswordReset", Vars{"nameOrEmail": "family@example.org", "userNameOnly": true})
	Equal(t, awaitQuiet(api, mail), 0)

	Equal(t, together(10, func(int) string { return lose(api.Client, "Family@example.org").Outcome() }), map[string]int{"ok": 10})
	Equal(t, awaitQuiet(api, mail), 6)
	Equal(t, together(6, func(int) string { return mail.Next().UserID }), map[string]int{first: 3, second: 3})
	api.SQL("UPDATE reset_requests SET times[3] = now() - interval '1 hour' WHERE user_id = ? RETURNING 1", first)
	lose(api.Client, "family@example.org")
	lose(api.Client, "first")
	Equal(t, awaitQuiet(api, mail), 1)
}

func TestLinksLeadOnlyToKnownOrigins(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t, func(c *server.Config) {
		c.CORSOrigins = []string{"https://app.example.org", "*"}
		c.PublicURL = &url.URL{Scheme: "https", Host: "fls.example.org", Path: "/users"}
	})
	const marks, own = "userid={userid}&code={code}", "https://fls.example.org/users/console/choose-password?userid="
	id := api.NewUser("anna", nil)
	for template, want := range map[string]string{
		"https://app.example.org/App#/confirm?userid={UserId}&code={CODE}": "https://app.example.org/App#/confirm?userid=",
		"https://FLS.example.org:443/?" + marks:                            "https://FLS.example.org:443/?userid=",
		"https://evil.example/?" + marks:                                   own,
		"http://app.example.org/?" + marks:                                 own,
		"https://app.example.org.evil.example/?" + marks:                   own,
		"https://app.example.org@evil.example/?" + marks:                   own,
		`https://app.example.org\@evil.example/?` + marks:                  own,
		"https://app.example.org{code}.evil.example/?" + marks:             own,
		"https://app.example.org/}https://evil.example/?" + marks:          own,
		"https://app.example.org/]www.evil.example/?" + marks:              own,
		"https://app.example.org/ or https://evil.example/?" + marks:       own,
		`https://app.example.org/"><b>?` + marks:                           own,
		"/#/confirm?" + marks:                                              own,
		"https://app.example.org/":                                         own,
	} {
		query := JSON(Vars{"query": `mutation($link: String) { inviteUser(id: "` + id + `", link: $link) { __typename } }`, "variables": Vars{"link": template}})
		api.Do("POST", "/graphql", query, "X-Forwarded-Host", "evil.example")
		received := mail.Next()
		Equal(t, received.Link, want+id+"&code="+received.Code, template)
	}
}

func TestANameStaysTextInAMail(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	id := api.NewUser(`<a href="x">{code}`, Vars{"friendlyName": "%s<script>\r\nBcc: b@example.org\r\n.\r\nÄ"})
	api.Act("inviteUser", Vars{"id": id})
	received := mail.Next()
	Equal(t, []any{received.To, received.Header.Get("Bcc")}, []any{[]string{"user@example.org"}, ""})
	Contains(t, received.Text, "Guten Tag %s<script>  Bcc: b@example.org  .  Ä\n", `<a href="x">{code}`)
	Contains(t, received.HTML, "&lt;script&gt;", "&lt;a href=", `href="`+strings.ReplaceAll(received.Link, "&", "&amp;")+`"`)
	Lacks(t, received.HTML, "<script>", `href="x"`)
}

func TestWithoutAMailServerLinksAreHandedOver(t *testing.T) {
	t.Parallel()
	api := Start(t)
	input := Vars{"userName": "anna", "friendlyName": "Anna", "notificationEmail": "anna@example.org"}
	for _, answer := range []Answer{api.GraphQL(inviteNew, Vars{"input": input}), api.Act("inviteUser", Vars{"id": Pilot}), lose(api.Client, "pilot")} {
		Contains(t, answer.Body, "NOT_CONFIGURED", "--smtp-url")
	}
	id := api.NewUser("anna", Vars{"emailConfirmed": false})
	Equal(t, reset(api.Client, id, handOver(api.Client, id), "first password").Outcome(), "ok")
	Equal(t, api.SignIn("anna", "first password").Outcome(), "ok")
	Equal(t, reset(api.Client, id, confirm(api.Client, id, handOver(api.Client, id)).Text("data.result.resetCode"), "second password").Outcome(), "ok")
	api.Update(id, Vars{"notificationEmail": "new@example.org"})
	Equal(t, api.SQL("SELECT count(*) FROM deliveries WHERE state = 'QUEUED'"), "0")

	nowhere := Serve(t, api.DatabaseURL, func(c *server.Config) { c.PublicURL = nil })
	Contains(t, nowhere.Act("createPasswordLink", Vars{"id": id}).Body, "NOT_CONFIGURED", "--public-url")
}

func TestUnblockingSigningOutAndRestoring(t *testing.T) {
	t.Parallel()
	api := Start(t)
	state := func() any {
		return api.GraphQL(`{ users(search: "pilot") { nodes { hasPassword statusName } } }`, nil).Get("data.users.nodes.0")
	}
	feed := api.SSE(subscription, Vars{"id": Pilot})
	Equal(t, api.Act("unblockUser", Vars{"id": Pilot}, "user { version }").Get("data.result.user.version"), 1, "there is nothing to lift")
	for range 5 {
		api.SignIn("PILOT", "wrong")
	}
	Equal(t, state(), Vars{"hasPassword": true, "statusName": "Gesperrt"})
	Contains(t, api.GraphQL(`{ userByName(userName: "pilot") { signInBlockedUntil } }`, nil).Text("data.userByName.signInBlockedUntil"), "Z")
	Equal(t, api.Act("unblockUser", Vars{"id": Pilot}, "user { signInBlockedUntil }").Get("data.result.user"), Vars{"signInBlockedUntil": nil})
	pilot, elsewhere := api.WithToken(api.SignIn("pilot", demo.Password).Text("data.result.token")), api.As(Pilot)
	Equal(t, pilot.Act("signOutEverywhere", Vars{"id": Pilot}).Outcome(), "ok")
	Equal(t, []string{viewer(pilot), viewer(elsewhere)}, []string{"UNAUTHENTICATED", "UNAUTHENTICATED"})

	Equal(t, api.Act("restoreUser", Vars{"id": Pilot}).Outcome(), "INVALID id")
	deleteUser(api.Client, Pilot)
	successor := api.NewUser(" Pilot", nil)
	Equal(t, api.Act("restoreUser", Vars{"id": Pilot}).Outcome(), "TAKEN id")
	deleteUser(api.Client, successor)
	Equal(t, api.Act("restoreUser", Vars{"id": Pilot}).Outcome(), "ok")
	Equal(t, state(), Vars{"hasPassword": false, "statusName": "Aktiv"})
	for _, action := range []string{"UNBLOCKED", "SIGNED_OUT", "DELETED", "RESTORED"} {
		Equal(t, feed.Next().Get("data.userChanged.change.action"), action)
	}
}

func TestErasingLeavesNothingPersonal(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	mail.OnAddress(func(address string) error { return fmt.Errorf("%s must try again later", address) })
	start := now(api.Client)
	personal := func(n string) Vars {
		return Vars{"userName": "Zyxwvuname" + n, "friendlyName": "Zyxwvufriendly" + n, "notificationEmail": "zyxwvu" + n + "@example.org", "remarks": "Zyxwvuremarks" + n, "personId": Nothing}
	}
	id := api.NewUser("", personal("1"))
	api.Update(id, personal("2"))
	setPassword(api.Client, id, "first password")
	setPassword(api.Client, id, "second password")
	lose(api.Client, "Zyxwvuname2")
	Equal(t, requestAddress(api.As(id), "zyxwvu3@example.org", "second password").Outcome(), "ok")
	handOver(api.Client, id)
	api.As(id).Update(id, Vars{"languageId": 2})
	Equal(t, api.Act("eraseUser", Vars{"id": id}).Outcome(), "INVALID id")
	deleteUser(api.Client, id)
	live := api.SSE(subscription, nil)

	for range 2 {
		erased := api.As(ClubAdmin).Act("eraseUser", Vars{"id": id}, "user { version userName canRestore }")
		Equal(t, erased.Get("data.result.user"), Vars{"version": 7, "userName": "(erased)", "canRestore": false})
	}
	Equal(t, api.Act("restoreUser", Vars{"id": id}).Outcome(), "INVALID id")
	dump := dbtest.Dump(t, api.DatabaseURL)
	Contains(t, dump, id, `{"after": 2, "field": "languageId", "before": 1}`)
	Lacks(t, strings.ToLower(dump), "zyxwvu", Nothing)

	api.Update(Pilot, Vars{"remarks": "next"})
	expectChange(t, live, id, 7)
	expectChange(t, live, Pilot, 2)
	late := api.SSE(subscription, Vars{"after": start})
	for version := 1; version <= 7; version++ {
		expectChange(t, late, id, version)
	}
}
