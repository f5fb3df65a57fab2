package security_test

import (
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"

	"github.com/emersion/go-smtp"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// takeAlerts empties the queue of a service that sends no mail. It returns each alert's kind, subject, actor and recipients.
func takeAlerts(api *API) string {
	return api.SQL(`WITH taken AS (DELETE FROM security_alerts RETURNING *), lines AS (
			SELECT format('%s %s by %s to %s', kind, subject_name, actor_user_name, string_agg(address, ' ' ORDER BY address)) AS line
			FROM taken GROUP BY kind, subject_name, actor_user_name
		) SELECT replace(coalesce(string_agg(line, '; ' ORDER BY line), ''), '@example.org', '') FROM lines`)
}

func TestAlertsAboutASystemAdministrator(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var chief string
	edit := func(input Vars) func() { return func() { update(api.Client, chief, input) } }
	act := func(mutation string) func() { return func() { must(api.Client, mutation, Vars{"id": chief}) } }
	const added, removed = "ADMINISTRATOR_ADDED chief by admin to admin", "ADMINISTRATOR_REMOVED chief by admin to admin chief"
	var code string
	for i, step := range []struct {
		take func()
		want string
	}{
		{func() { chief = newMember(api, "chief", SystemAdministrator) }, added},
		{edit(Vars{"friendlyName": "Chief", "addRoleIds": FirstRole}), ""},
		{func() { api.As(chief).TurnOnSecondFactor(demo.Password) }, ""},
		{func() { must(api.Client, "removeSecondFactor", Vars{"id": chief, "password": demo.Password}) },
			"ADMINISTRATOR_FACTOR chief by admin to admin chief"},
		{func() { must(api.Client, "setPassword", Vars{"id": chief, "newPassword": demo.Password}) },
			"ADMINISTRATOR_PASSWORD chief by admin to admin chief"},
		{func() {
			must(api.As(chief), "changePassword", Vars{"oldPassword": demo.Password, "newPassword": chosenPassword})
		}, ""},
		{func() { code = handOver(api.Client, chief) }, "ADMINISTRATOR_LINK chief by admin to admin chief"},
		{func() {
			must(api.WithToken(""), "resetPassword", Vars{"id": chief, "code": code, "newPassword": demo.Password})
		}, ""},
		{edit(Vars{"notificationEmail": "thief@example.org"}), "ADMINISTRATOR_ADDRESS chief by admin to admin chief"},
		{func() { update(api.As(chief), chief, Vars{"notificationEmail": "chief@example.org"}) }, ""},
		{edit(Vars{"emailConfirmed": false}), "ADMINISTRATOR_ADDRESS chief by admin to admin chief"},
		{func() { handOver(api.Client, chief) }, "ADMINISTRATOR_LINK chief by admin to admin"}, // That address may be a stranger's.
		{edit(Vars{"emailConfirmed": true}), ""},
		{edit(Vars{"state": "DISABLED"}), removed},
		{edit(Vars{"state": "ACTIVE"}), added},
		{edit(Vars{"roleIds": []string{}, "notificationEmail": "thief@example.org", "userName": "nobody"}),
			"ADMINISTRATOR_ADDRESS chief by admin to admin chief; " + removed},
		{edit(Vars{"notificationEmail": "chief@example.org", "userName": "chief", "roleIds": ClubAdministrator}), ""},
		{act("createPasswordLink"), ""},
		{func() { api.Update(chief, Vars{"addRoleIds": SystemAdministrator}, "dryRun: true") }, ""},
		{func() { api.As(ClubAdmin).Update(chief, Vars{"addRoleIds": SystemAdministrator}) }, ""},
		{func() {
			record := api.Get("/api/v1/users/" + chief).Get("").(Vars)
			record["UserRoleIds"] = []string{SystemAdministrator}
			Equal(t, api.Do("PUT", "/api/v1/users/"+chief, JSON(record)).Status, 200)
		}, added},
		{func() { must(api.Client, "deleteUsers", Vars{"ids": []string{Pilot, chief}}) }, removed},
		{act("restoreUser"), added},
		{act("deleteUser"), removed},
		{act("eraseUser"), ""},
	} {
		step.take()
		Equal(t, takeAlerts(api), step.want, "step", i)
	}
}

func TestAlertsAboutAppsWebhooksAndClubs(t *testing.T) {
	t.Parallel()
	api := Start(t)
	expect := func(kind, subject string) {
		t.Helper()
		Equal(t, takeAlerts(api), kind+" "+subject+" by admin to admin")
	}
	app := Vars{"id": api.NewApp(nil).ID}
	expect("APP_CREATED", "Wiki")
	updateApp(api.Client, app["id"].(string), Vars{"redirectUris": "https://thief.example.org/"})
	expect("APP_UPDATED", "Wiki")
	must(api.Client, "renewAppSecret", app)
	expect("APP_SECRET_RENEWED", "Wiki")
	must(api.Client, "deleteApp", app)
	expect("APP_DELETED", "Wiki")

	host := newHost(t)
	created := must(api.Client, "createWebhook", Vars{"url": "http://" + host + "/hidden"}, "webhook { id }")
	hook := Vars{"id": created.Text("data.result.webhook.id")}
	expect("WEBHOOK_CREATED", host)
	must(api.Client, "takeOverWebhook", hook)
	expect("WEBHOOK_TAKEN_OVER", host)
	must(api.Client, "deleteWebhook", hook)
	expect("WEBHOOK_DELETED", host)

	club := must(api.Client, "createClub", Vars{"name": "Empty"}, "club { id }").Text("data.result.club.id")
	must(api.Client, "deleteClub", Vars{"id": club})
	expect("CLUB_DELETED", "Empty")
}

func TestManyErasuresAlertAlsoOneByOne(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var ids []string
	for i := range 21 {
		ids = append(ids, api.NewUser(fmt.Sprint("member", i), nil))
	}
	clubAdmin := api.As(ClubAdmin)
	must(clubAdmin, "deleteUsers", Vars{"ids": ids})
	must(clubAdmin, "eraseUsers", Vars{"ids": ids[:9]})
	Equal(t, takeAlerts(api), "")
	must(clubAdmin, "eraseUser", Vars{"id": ids[9]})
	Equal(t, takeAlerts(api), "MANY_ERASED 10 by clubadmin to admin")

	execute(api, "UPDATE users SET erased_at = erased_at - interval '61 minutes'")
	must(clubAdmin, "eraseUser", Vars{"id": ids[10]})
	Equal(t, takeAlerts(api), "")
	must(clubAdmin, "eraseUsers", Vars{"ids": ids[11:]})
	Equal(t, takeAlerts(api), "MANY_ERASED 11 by clubadmin to admin")
}

// startWithMail has an administrator who reads English.
func startWithMail(t *testing.T) (*API, *MailServer) {
	t.Helper()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	update(api.Client, Admin, Vars{"locale": "en"})
	return api, mail
}

func awaitEmptyQueue(api *API) {
	Eventually(api.T, "no alert waits", func() bool { return api.SQL("SELECT count(*) FROM security_alerts") == "0" })
}

func endPause(api *API) {
	execute(api, "UPDATE alert_mailboxes SET due_at = now()")
}

func troublesOf(api *API) []Vars {
	answer := api.GraphQL(`{ service { status { alertTroubles { recipientId recipientUserName reason } } } }`, nil)
	return decode[[]Vars](api.T, answer, "data.service.status.alertTroubles")
}

func TestTheFirstAlertGoesAtOnceAndLaterOnesAreFolded(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	Serve(t, api.DatabaseURL, mail.Use)
	app := api.NewApp(nil)
	first := mail.NextAlert()
	Equal(t, []any{first.To, first.Subject}, []any{[]string{"admin@example.org"}, "FLS security alert: App “Wiki” added"})
	Contains(t, first.Text, "(by admin)", "/console/users/"+Admin+"/misuse?since=")
	awaitEmptyQueue(api)
	Equal(t, api.SQL("SELECT round(extract(epoch FROM due_at - now()) / 600) FROM alert_mailboxes"), "1", "the pause is ten minutes")

	for range 3 {
		must(api.Client, "renewAppSecret", Vars{"id": app.ID})
	}
	newMember(api, "chief", SystemAdministrator)
	must(api.Client, "deleteApp", Vars{"id": app.ID})
	// The new administrator's first mail shows that the senders have looked at the queue since.
	Equal(t, mail.NextAlert().To, []string{"chief@example.org"})
	Equal(t, api.SQL("SELECT count(*) FROM security_alerts WHERE recipient_id = ?", Admin), "5")

	execute(api, "UPDATE alert_mailboxes SET due_at = now() WHERE recipient_id = ?", Admin)
	folded := mail.NextAlert().Text
	Contains(t, folded, "“chief” became a system administrator", "App “Wiki” deleted")
	Equal(t, []int{strings.Count(folded, "New secret for"), strings.Count(folded, "” added"), strings.Count(folded, "/misuse")},
		[]int{1, 0, 1})
	awaitEmptyQueue(api)
	Equal(t, []any{len(mail.Alerts), api.SQL("SELECT count(*) FROM deliveries")}, []any{0, "0"}, "alerts are no deliveries")
}

func TestTwoReplicasSendEachAlertOnce(t *testing.T) {
	t.Parallel()
	api, mail := Start(t), StartMailServer(t, "smtp")
	want := []string{"admin@example.org"}
	for i := range 12 {
		name := fmt.Sprintf("chief%02d", i)
		newMember(api, name, SystemAdministrator)
		want = append(want, name+"@example.org")
	}
	api.NewApp(nil)
	Serve(t, api.DatabaseURL, mail.Use)
	Serve(t, api.DatabaseURL, mail.Use)
	awaitEmptyQueue(api)
	var got []string
	for len(mail.Alerts) > 0 {
		got = append(got, mail.NextAlert().To...)
	}
	Equal(t, slices.Sorted(slices.Values(got)), want)
}

func TestAThiefCannotSilenceAnAlert(t *testing.T) {
	t.Parallel()
	api, mail := Start(t), StartMailServer(t, "smtp")
	chief := newMember(api, "chief", SystemAdministrator)
	update(api.Client, chief, Vars{"notificationEmail": "thief@example.org", "roleIds": []string{}})
	must(api.Client, "deleteUser", Vars{"id": chief})
	must(api.Client, "eraseUser", Vars{"id": chief})

	Serve(t, api.DatabaseURL, mail.Use)
	recipients := slices.Concat(mail.NextAlert().To, mail.NextAlert().To)
	Equal(t, slices.Sorted(slices.Values(recipients)), []string{"admin@example.org", "chief@example.org"})
	awaitEmptyQueue(api)
	endPause(api)
	Equal(t, api.Store.Purge(t.Context()), nil)
	Lacks(t, dbtest.Dump(t, api.DatabaseURL), "chief")
}

func TestAlertsWaitForAMailServerThatIsDown(t *testing.T) {
	t.Parallel()
	api, mail, down := Start(t), StartMailServer(t, "smtp"), StartMailServer(t, "smtp")
	hangingUp, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	Equal(t, err, nil)
	defer hangingUp.Close()
	go func() {
		for conn, err := hangingUp.Accept(); err == nil; conn, err = hangingUp.Accept() {
			conn.Close()
		}
	}()
	down.URL = "smtp://" + hangingUp.Addr().String()
	cutOff := Serve(t, api.DatabaseURL, down.Use)
	api.NewApp(nil)
	Eventually(t, "the trouble shows", func() bool { return len(troublesOf(api)) == 1 })
	trouble := troublesOf(api)[0]
	Equal(t, []any{trouble["recipientId"], trouble["recipientUserName"], trouble["reason"] != ""}, []any{Admin, "admin", true})
	Equal(t, api.As(ClubAdmin).GraphQL(`{ service { status { isStrict } } }`, nil).Get("data.service"), Vars{"status": nil})
	cutOff.Server.Close()

	endPause(api)
	Serve(t, api.DatabaseURL, mail.Use)
	Contains(t, mail.NextAlert().Text, "Wiki")
	awaitEmptyQueue(api)
	Equal(t, len(troublesOf(api)), 0)
}

func TestARefusedAddressHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	api, mail := Start(t), StartMailServer(t, "smtp")
	mail.OnAddress(func(address string) error {
		switch address {
		case "gone@example.org":
			return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "no such user"}
		case "busy@example.org":
			return &smtp.SMTPError{Code: 451, Message: "try later"}
		}
		return nil
	})
	gone, busy := newMember(api, "gone", SystemAdministrator), newMember(api, "busy", SystemAdministrator)
	odd := api.NewUser("odd", Vars{"roleIds": SystemAdministrator, "notificationEmail": "a@example.org>\r\nRCPT TO:<b@example.org"})
	api.NewApp(nil)
	Serve(t, api.DatabaseURL, mail.Use)
	Equal(t, mail.NextAlert().To, []string{"admin@example.org"})
	Eventually(t, "the troubles show", func() bool { return len(troublesOf(api)) == 3 })
	Contains(t, JSON(troublesOf(api)), "no such user", "try later", odd)
	Equal(t, api.SQL("SELECT string_agg(DISTINCT recipient_id::text, ' ') FROM security_alerts WHERE recipient_id <> ?", Admin), busy)
	Equal(t, len(mail.Alerts), 0)

	update(api.Client, gone, Vars{"notificationEmail": "back@example.org"})
	update(api.Client, odd, Vars{"roleIds": []string{}})
	Equal(t, len(troublesOf(api)), 1, "a trouble ends with its address or its administrator")
}

func TestAlertsThatCannotBeSentAreGivenUp(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewApp(Vars{"name": "Old"})
	execute(api, "UPDATE security_alerts SET at = now() - interval '6 days'")
	api.NewApp(Vars{"name": "New"})
	Equal(t, api.Store.Purge(t.Context()), nil)
	Equal(t, takeAlerts(api), "APP_CREATED New by admin to admin")
}

func TestNamesStayTextInAnAlert(t *testing.T) {
	t.Parallel()
	api, mail := Start(t), StartMailServer(t, "smtp")
	update(api.Client, Admin, Vars{"locale": "en"})
	thief := api.NewUser("thief", Vars{"roleIds": SystemAdministrator, "emailConfirmed": false})
	execute(api, "UPDATE users SET user_name = ? WHERE id = ?", "<a href=\"x\">%s\r\n.\r\nBcc: b@example.org", thief) // As an import may.
	api.As(thief).NewApp(Vars{"name": "<script>%d"})
	Serve(t, api.DatabaseURL, mail.Use)
	received := mail.NextAlert()
	Equal(t, []any{received.To, received.Header.Get("Bcc")}, []any{[]string{"admin@example.org"}, ""})
	Contains(t, received.Text, `App “<script>%d” added (by <a href="x">%s  .  Bcc: b@example.org)`)
	Contains(t, received.HTML, "&lt;script&gt;", "&lt;a href=", "/console/users/"+thief+"/misuse")
	Lacks(t, received.HTML, "<script>", `href="x"`)
	Lacks(t, received.Subject+received.Text, "%!", "\nBcc")
}

func TestALongMailStillNamesEveryAccountThatActed(t *testing.T) {
	t.Parallel()
	api, mail := Start(t), StartMailServer(t, "smtp")
	update(api.Client, Admin, Vars{"locale": "en"})
	thief := api.NewUser("thief", Vars{"roleIds": SystemAdministrator, "emailConfirmed": false})
	app := api.NewApp(nil)
	for i := range 40 {
		updateApp(api.Client, app.ID, Vars{"name": fmt.Sprint("Noise ", i)})
	}
	updateApp(api.As(thief), app.ID, Vars{"redirectUris": "https://thief.example.org/"})
	Serve(t, api.DatabaseURL, mail.Use)
	received := mail.NextAlert()
	Contains(t, received.Text, "13 more alerts", "/console/users/"+Admin+"/misuse", "/console/users/"+thief+"/misuse")
	Lacks(t, received.Text, "Noise 39")
}
