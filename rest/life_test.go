package rest_test

import (
	"regexp"
	"strings"
	"testing"

	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

const webClientsLink = "https://app.example.org/#/confirm?userid={userid}&code={code}"

// TestTheWebClientInvitesAndRecovers sends what the FLS web client does.
func TestTheWebClientInvitesAndRecovers(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use, func(c *server.Config) { c.CORSOrigins = []string{"https://app.example.org"} })
	admin, anyone := api.As(ClubAdmin), api.WithToken("")
	created := admin.Do("POST", "/api/v1/users", JSON(Vars{
		"UserName": "anna", "FriendlyName": "Anna", "NotificationEmail": "anna@example.org", "EmailConfirmationLink": webClientsLink,
	}))
	id := created.Text("UserId")
	Contains(t, mail.Next().Link, "https://app.example.org/#/confirm?userid="+id+"&code=")

	resend := func(c Client, name string) Answer {
		return c.Do("POST", "/api/v1/users/resendemailtoken", JSON(Vars{"UserId": id, "UserName": name, "EmailConfirmationLink": webClientsLink}))
	}
	Equal(t, []int{resend(admin, "pilot").Status, resend(api.As(Pilot), "anna").Status, resend(anyone, "anna").Status}, []int{400, 403, 401})
	Equal(t, resend(admin, "anna").Body, created.Body)
	confirmation := "/api/v1/users/confirmemail?userid=" + id + "&code=" + mail.Next().Code
	Equal(t, anyone.Do("HEAD", confirmation, "").Status, 200)
	confirmed := anyone.Get(confirmation)
	Equal(t, confirmed.Body, `{"UserId":"`+id+`","PasswordResetCode":"`+confirmed.Text("PasswordResetCode")+`"}`)
	Equal(t, anyone.Get(confirmation).Body, confirmed.Body, "a reload")
	again := anyone.Get(confirmation + "x")
	Equal(t, again.Status, 400)
	Contains(t, again.Text("Message"), "This link does not work")
	Contains(t, resend(admin, "anna").Text("Message"), "confirmed already")

	reset := func(code, password string) Answer {
		return anyone.Do("POST", "/api/v1/users/resetpassword", JSON(Vars{"UserId": id, "PasswordResetCode": code, "NewPassword": password}))
	}
	Contains(t, reset(confirmed.Text("PasswordResetCode"), "short").Text("Message"), "NewPassword", "minimum length of 8")
	Contains(t, reset("wrong", "first password").Text("Message"), "This link does not work")
	done := reset(confirmed.Text("PasswordResetCode"), "first password")
	Equal(t, []any{done.Status, done.Body}, []any{200, ""})
	Equal(t, token(anyone, "grant_type=password&username=anna&Password=first+password").Status, 200)

	for _, name := range []string{"nobody", "anna@example.org"} {
		lost := anyone.Do("POST", "/api/v1/users/lostpassword", JSON(Vars{
			"UsernameOrNotificationEmailAddress": name, "SearchForUsernameOnly": false, "PasswordResetLink": webClientsLink + "&emailconfirmed=true",
		}))
		Equal(t, []any{lost.Status, lost.Body}, []any{200, ""})
	}
	lost := mail.Next()
	Equal(t, lost.Link, "https://app.example.org/#/confirm?userid="+id+"&code="+lost.Code+"&emailconfirmed=true")
	Equal(t, anyone.Do("POST", "/api/v1/users/resetpassword", `<PasswordResetRequest xmlns="http://schemas.datacontract.org/2004/07/FLS.Data.WebApi.User">`+
		`<NewPassword>second password</NewPassword><PasswordResetCode>`+lost.Code+`</PasswordResetCode><UserId>`+id+`</UserId></PasswordResetRequest>`,
		"Content-Type", "application/xml").Status, 200)
	Equal(t, token(anyone, "grant_type=password&username=anna&Password=second+password").Status, 200)
	Lacks(t, api.Log.String(), lost.Code, confirmed.Text("PasswordResetCode"))

	Equal(t, admin.Do("POST", "/api/v1/users", `{"UserName":"no address","FriendlyName":"N","NotificationEmail":"none"}`).Status, 200)
}

func TestAuditLogsAndTheOwnPerson(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.As(ClubAdmin).Update(Pilot, Vars{"remarks": "a<b", "roleIds": []string{FirstRole, SecondRole}, "emailConfirmed": false})
	deleteUser := func() { api.Do("DELETE", "/api/v1/users/"+Pilot, "") }
	for range 10 {
		deleteUser()
		api.Act("restoreUser", Vars{"id": Pilot})
	}
	deleteUser()
	logs := api.Get("/api/v1/auditlogs/user/" + Pilot)
	Equal(t, len(logs.Get("").([]any)), 23)
	Equal(t, []any{logs.Get("0.EventTypeName"), logs.Get("1.EventTypeName"), logs.Get("22.EventTypeName")}, []string{"SoftDeleted", "UnDeleted", "Added"})
	if !regexp.MustCompile(`\{"AuditLogId":\d{16},"EventDateTime":"[\d-]{10}T[\d:.]+","UserName":"clubadmin","EventTypeName":"Modified",` +
		`"EntityName":"User","RecordId":"` + Pilot + `","PropertyChanges":\[`).MatchString(logs.Body) {
		t.Error(logs.Body)
	}
	Equal(t, logs.Get("21.PropertyChanges"), []Vars{
		{"PropertyName": "Remarks", "NewValue": "a<b"},
		{"PropertyName": "UserRoleIds", "OriginalValue": "", "NewValue": FirstRole + ", " + SecondRole},
		{"PropertyName": "EmailConfirmed", "OriginalValue": "True", "NewValue": "False"},
	})
	Contains(t, api.Get("/api/v1/auditlogs/overview/User/"+Pilot+"?xml=true").Body,
		`<ArrayOfAuditLogOverview xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns="http://schemas.datacontract.org/2004/07/FLS.Data.WebApi.Audit">`,
		`<PropertyChangeLogDetails><NewValue>a&lt;b</NewValue><OriginalValue i:nil="true" /><PropertyName>Remarks</PropertyName></PropertyChangeLogDetails>`)
	Equal(t, api.As(OtherAdmin).Get("/api/v1/auditlogs/User/"+Pilot).Status, 404)
	all := api.Get("/api/v1/auditlogs/User")
	Equal(t, []any{len(all.Get("").([]any)), all.Get("21")}, []any{23 + 4, logs.Get("21")})
	Equal(t, api.As(OtherAdmin).Get("/api/v1/auditlogs/overview/user/").Get("*.RecordId"), []string{OtherAdmin})

	Equal(t, api.Get("/api/v1/persons/my").Body, "null")
	Contains(t, api.Get("/api/v1/persons/my?xml=true").Body, `<PersonDetails i:nil="true" `)
}

func TestAFreshObjectKeepsTheLanguageAndTheConfirmation(t *testing.T) {
	t.Parallel()
	api := Start(t)
	saved := api.Do("PUT", samplePath, `{`+minimal+`,"LanguageId":0,"EmailConfirmed":false}`)
	Equal(t, []any{saved.Get("LanguageId"), saved.Get("EmailConfirmed")}, []any{10, true})
	Equal(t, api.Do("PUT", samplePath, `{`+minimal+`,"LanguageId":1,"EmailConfirmed":false}`).Get("EmailConfirmed"), false)
}

func TestSavingAnOldCopyOfTheOwnProfileUndoesNothing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot, path := api.As(Pilot), "/api/v1/users/"+Pilot
	for _, mediaType := range []string{"application/json", "application/xml"} {
		old := pilot.Get("/api/v1/users/my", "Accept", mediaType).Body
		edit := Vars{"remarks": "two\nlines, for " + mediaType, "userName": mediaType, "roleIds": []string{FirstRole}}
		api.Update(Pilot, edit)
		save := func(record string) int { return pilot.Do("PUT", path, record, "Content-Type", mediaType).Status }
		Equal(t, save(strings.Replace(old, "pilot@", "new.pilot@", 1)), 200)
		user := api.User(Pilot)
		Equal(t, []any{user["remarks"], user["userName"], user["roleIds"]}, []any{edit["remarks"], mediaType, edit["roleIds"]})
		Contains(t, user["notificationEmail"].(string), "new.pilot@")
		Equal(t, save(strings.ReplaceAll(old, Club, OtherClub)), 403, "a value that was never held")
	}
	Equal(t, pilot.Update(Pilot, Vars{"remarks": nil}).Outcome(), "FORBIDDEN input.remarks", "GraphQL callers send only what they mean")

	admin, path := api.As(ClubAdmin), "/api/v1/users/"+ClubAdmin
	for _, date := range []any{nil, "2020-01-01T00:00:00Z"} {
		api.Update(ClubAdmin, Vars{"lastPasswordChangeOn": date, "forcePasswordChangeNextLogon": true})
		old := admin.Get(path).Body
		Equal(t, admin.Do("PUT", "/api/v1/users/changepassword", `{"OldPassword":"demo-password","NewPassword":"demo-password"}`).Status, 200)
		changed := admin.Get(path).Body
		Equal(t, admin.Do("PUT", path, old).Body, changed)
		if date != nil {
			Equal(t, api.Do("PUT", path, old).Body, changed, "another administrator's copy")
		}
	}
}

func TestABlockShowsInTheListAndIsLiftedBySaving(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot, path := api.As(Pilot), "/api/v1/users/"+Pilot
	for range 5 {
		api.SignIn("pilot", "wrong")
	}
	blocked := func() any {
		return api.Do("POST", "/api/v1/users/page", `{"SearchFilter":{"AccountState":"gesperrt"}}`).Get("Items.*.AccountState")
	}
	Equal(t, pilot.Do("PUT", path, pilot.Get(path).Body).Status, 200)
	Equal(t, blocked(), []string{"Gesperrt"})
	saved := api.As(ClubAdmin).Do("PUT", path, api.Get(path).Body)
	Equal(t, []any{saved.Status, saved.Header.Get("ETag"), blocked()}, []any{200, `"2"`, []string{}})
	Equal(t, api.SignIn("pilot", "demo-password").Outcome(), "ok")
}

func TestConditionsAsProxiesAndCachesSendThem(t *testing.T) {
	t.Parallel()
	api := Start(t)
	record := api.Get(samplePath).Body
	for _, c := range []struct {
		method, header, value string
		status                int
	}{
		{"PUT", "If-Match", `"1-gzip"`, 200}, {"PUT", "If-Match", `W/"1-br"`, 200}, {"PUT", "If-Match", `"2-gzip"`, 412},
		{"GET", "If-Match", `"1"`, 200}, {"GET", "If-Match", `"2"`, 412},
		{"GET", "If-None-Match", `"1"`, 304}, {"HEAD", "If-None-Match", `"7", W/"1-gzip"`, 304}, {"GET", "If-None-Match", `*`, 304},
		{"GET", "If-None-Match", `"2"`, 200}, {"PUT", "If-None-Match", `"2"`, 200},
		{"PUT", "If-None-Match", `"1"`, 412}, {"PUT", "If-None-Match", `*`, 412}, {"DELETE", "If-None-Match", `*`, 412},
	} {
		answer := api.Do(c.method, samplePath, record, c.header, c.value)
		if Equal(t, answer.Status, c.status, c); c.status != 412 {
			Equal(t, answer.Header.Get("ETag"), `"1"`, c)
		}
	}
}

func TestAPutToABlockedUserIsOneCommit(t *testing.T) {
	t.Parallel()
	api := Start(t)
	script := api.As(ClubAdmin).NewAPIToken(demo.Password, false)
	for range 5 {
		api.SignIn("clubadmin", "wrong")
	}
	put := func(c Client, remarks string) []any {
		record := c.Get("/api/v1/users/" + ClubAdmin).Get("").(Vars)
		record["Remarks"] = remarks
		saved := c.Do("PUT", "/api/v1/users/"+ClubAdmin, JSON(record))
		return []any{saved.Status, saved.Header.Get("ETag"), api.User(ClubAdmin)["remarks"], api.SignIn("clubadmin", demo.Password).Outcome()}
	}
	Equal(t, put(script, "by its own token"), []any{200, `"2"`, "by its own token", "FORBIDDEN"})
	Equal(t, put(api.Client, "by another"), []any{200, `"3"`, "by another", "ok"})
}
