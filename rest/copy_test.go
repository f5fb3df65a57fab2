package rest_test

import (
	"crypto/rand"
	"fmt"
	"maps"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// form is a record that a client has read, and sends back whole.
type form struct {
	client Client
	path   string
	record Vars
}

func openForm(c Client, id string) form {
	path := "/api/v1/users/" + id
	return form{c, path, c.Get(path).Get("").(Vars)}
}

// save keeps the edits in the copy, as the web client does. It returns the stored record.
func (f form) save(edits Vars, headers ...string) Answer {
	f.client.T.Helper()
	maps.Copy(f.record, edits)
	saved := f.client.Do("PUT", f.path, JSON(f.record), headers...)
	Equal(f.client.T, saved.Status, 200, saved.Body)
	return saved
}

func valuesOf(record Answer, members ...string) (values []any) {
	for _, member := range members {
		values = append(values, record.Get(member))
	}
	return values
}

// invited is a new member, with the code of the invitation.
type invited struct {
	anyone   Client
	id, code string
}

func invite(admin Client, mail *MailServer, name string) invited {
	registration := Vars{"UserName": name, "FriendlyName": name, "NotificationEmail": name + "@example.org"}
	created := admin.Do("POST", "/api/v1/users", JSON(registration))
	return invited{admin.WithToken(""), created.Text("UserId"), mail.Next().Code}
}

func (m invited) confirm() (resetCode string) {
	return m.anyone.Get("/api/v1/users/confirmemail?userid=" + m.id + "&code=" + m.code).Text("PasswordResetCode")
}

func (m invited) setPassword() {
	m.anyone.T.Helper()
	request := Vars{"UserId": m.id, "PasswordResetCode": m.confirm(), "NewPassword": "first password"}
	Equal(m.anyone.T, m.anyone.Do("POST", "/api/v1/users/resetpassword", JSON(request)).Status, 200)
}

func TestAFormFromBeforeTheFirstPasswordLocksNobodyOut(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	admin := api.As(ClubAdmin)
	anna := invite(admin, mail, "anna")
	api.Update(anna.id, Vars{"forcePasswordChangeNextLogon": true})
	old := openForm(admin, anna.id)
	oldXML := admin.Get(old.path + "?xml=true").Body
	anna.setPassword()
	api.As(anna.id).Update(anna.id, Vars{"friendlyName": "Anna B."})

	want := admin.Get(old.path).Get("").(Vars)
	want["UserRoleIds"] = []string{FirstRole}
	for range 2 {
		Equal(t, old.save(Vars{"UserRoleIds": []string{FirstRole}}).Get(""), want, "only the role changes")
	}
	want["UserRoleIds"] = []string{}
	Equal(t, api.As(ClubAdmin).Do("PUT", old.path, oldXML, "Content-Type", "text/xml", "Accept", "text/json").Get(""), want, "XML")
	Equal(t, api.SignIn("anna", "first password").Outcome(), "ok")

	fresh := openForm(admin, anna.id).save(Vars{"EmailConfirmed": false, "FriendlyName": "anna"})
	Equal(t, valuesOf(fresh, "EmailConfirmed", "FriendlyName"), []any{false, "anna"}, "a fresh form")

	api.Update(anna.id, Vars{"emailConfirmed": true})
	named := old.save(nil, "If-Match", admin.Get(old.path).Header.Get("ETag"))
	Equal(t, named.Get("EmailConfirmed"), false, "a caller who names the version")
}

func TestAFormFromBeforeAConfirmationWithoutAPassword(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	admin := api.As(ClubAdmin)
	anna := invite(admin, mail, "anna")
	old := openForm(admin, anna.id)
	anna.confirm()
	for range 2 {
		Equal(t, valuesOf(old.save(Vars{"Remarks": "new"}), "EmailConfirmed", "Remarks"), []any{true, "new"})
	}

	bea, cleo := invite(admin, mail, "bea"), invite(admin, mail, "cleo")
	for member, edits := range map[invited]Vars{
		bea:  {"EmailConfirmed": false},
		cleo: {"EmailConfirmed": false, "NotificationEmail": "other@example.org"},
	} {
		member.confirm()
		Equal(t, openForm(admin, member.id).save(edits).Get("EmailConfirmed"), false, edits)
	}
}

func TestAFormFromBeforeALaterPasswordKeepsItsOwnEdits(t *testing.T) {
	t.Parallel()
	api := Start(t)
	setPassword := func() { api.Act("setPassword", Vars{"id": Pilot, "newPassword": rand.Text()}) }
	setPassword()
	old := openForm(api.As(ClubAdmin), Pilot)
	setPassword()
	api.Update(Pilot, Vars{"accountState": 10, "notificationEmail": "corrected@example.org"})
	saved := old.save(Vars{"EmailConfirmed": false})
	Equal(t, valuesOf(saved, "AccountState", "NotificationEmail", "EmailConfirmed"), []any{10, "corrected@example.org", false})

	// A program that never sends the date does not look old for that.
	program := openForm(api.As(ClubAdmin), Pilot)
	delete(program.record, "LastPasswordChangeOn")
	Equal(t, program.save(Vars{"AccountState": 1}).Get("AccountState"), 1)
}

func TestAProgramThatSendsNoDateCanTakeARoleAway(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	anna := invite(api.Client, mail, "anna")
	anna.setPassword()
	api.As(ClubAdmin).Update(anna.id, Vars{"roleIds": []string{ClubAdministrator}, "remarks": "promoted"})
	program := openForm(api.Client, anna.id)
	delete(program.record, "LastPasswordChangeOn")
	saved := program.save(Vars{"UserRoleIds": []string{}, "Remarks": nil, "EmailConfirmed": false})
	Equal(t, valuesOf(saved, "UserRoleIds", "Remarks"), []any{[]string{}, nil})
}

func TestTheCopyOfTheSignInBringsNoReplacedValueBack(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.WithToken(token(api.WithToken(""), "grant_type=password&username=pilot&password="+demo.Password).Text("access_token"))
	profile := openForm(pilot, Pilot)
	oldXML := pilot.Get("/api/v1/users/my?xml=true").Body
	openForm(api.As(ClubAdmin), Pilot).save(Vars{"NotificationEmail": "corrected@example.org", "FriendlyName": "Corrected"})
	shown := []string{"NotificationEmail", "FriendlyName", "LanguageId"}
	for _, language := range []int{2, 2, 3, 1} {
		Equal(t, valuesOf(profile.save(Vars{"LanguageId": language}), shown...), []any{"corrected@example.org", "Corrected", language})
	}
	asXML := pilot.Do("PUT", profile.path, oldXML, "Content-Type", "text/xml", "Accept", "text/json")
	Equal(t, valuesOf(asXML, shown...), []any{"corrected@example.org", "Corrected", 1})

	Equal(t, profile.save(Vars{"FriendlyName": "Mine"}).Get("FriendlyName"), "Mine")
	api.Update(Pilot, Vars{"friendlyName": "Corrected again"})
	Equal(t, profile.save(nil).Get("FriendlyName"), "Corrected again", "the copy has the member's own earlier save")

	pilot.Update(Pilot, Vars{"languageId": 4})
	Equal(t, profile.save(nil).Get("LanguageId"), 4, "the copy lacks what the member has changed elsewhere")

	api.Update(Pilot, Vars{"roleIds": []string{ClubAdministrator}, "remarks": "promoted"})
	Equal(t, valuesOf(profile.save(nil), "UserRoleIds", "Remarks"), []any{[]string{ClubAdministrator}, "promoted"})
}

func TestAFormerValueCanStillBeChosen(t *testing.T) {
	t.Parallel()
	api := Start(t)
	rename := func(name string) { api.Update(Pilot, Vars{"friendlyName": name}) }
	choose := func(c Client, name string, headers ...string) {
		t.Helper()
		Equal(t, openForm(c, Pilot).save(Vars{"FriendlyName": name}, headers...).Get("FriendlyName"), name)
	}
	rename("before the sign-in")
	rename("at the sign-in")
	pilot := api.As(Pilot)
	script := pilot.NewAPIToken(demo.Password, false)
	api.Update(Pilot, Vars{"remarks": "another field"})
	choose(pilot, "mine")
	choose(pilot, "at the sign-in")

	rename("in between")
	rename("theirs")
	choose(pilot, "in between")
	choose(pilot, "before the sign-in")

	rename("theirs")
	choose(script, "at the sign-in")
	rename("theirs")
	choose(pilot, "at the sign-in", "If-Match", pilot.Get("/api/v1/users/my").Header.Get("ETag"))
	rename("theirs")
	choose(api.As(Pilot), "at the sign-in")
}

// addHistory gives the pilot many changes by the administrator. Their fields are an SQL expression.
func addHistory(api *API, count int, fields string) {
	api.SQL(`WITH u AS (UPDATE users SET version = version + ?0, updated_at = clock_timestamp() WHERE id = ?1 RETURNING id, version)
		INSERT INTO user_history (user_id, version, action, door, actor_id, fields)
		SELECT id, n, 'UPDATED', 'GRAPHQL', ?2, `+fields+` FROM u, generate_series(version - ?0 + 1, version) AS n RETURNING 1`,
		count, Pilot, Admin)
}

func TestOnlyABoundedPartOfALongHistoryIsRead(t *testing.T) {
	t.Parallel()
	api := Start(t)
	profile := openForm(api.As(Pilot), Pilot)
	long := func() string { return rand.Text() + strings.Repeat("long\r\n", 20_000) }
	api.Update(Pilot, Vars{"notificationEmail": "corrected@example.org", "remarks": long()})
	for range 10 {
		api.Update(Pilot, Vars{"remarks": long()})
	}
	// Looking into one of these entries would be an error, since its fields are no list.
	const unreadable = `(SELECT to_jsonb(string_agg(md5(i::text), '')) FROM generate_series(1, 200) AS i)`
	addHistory(api, 100, unreadable)
	addHistory(api, 1500, `'[{"field": "personId", "before": null, "after": null}]'`)
	for range 10 {
		api.Update(Pilot, Vars{"remarks": long()})
	}
	api.Update(Pilot, Vars{"friendlyName": "Corrected", "remarks": long()})
	saved := profile.save(Vars{"LanguageId": 2})
	Equal(t, valuesOf(saved, "NotificationEmail", "FriendlyName", "LanguageId"), []any{"corrected@example.org", "Corrected", 2})

	addHistory(api, 1, `'"too old to be read"'`)
	addHistory(api, 2000, `'[]'`)
	profile = openForm(profile.client, Pilot)
	api.Update(Pilot, Vars{"friendlyName": "Corrected again"})
	Equal(t, profile.save(nil).Get("FriendlyName"), "Corrected again")
}

func TestAnOrdinaryPutIsTwoStatements(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL)
	for _, caller := range []string{ClubAdmin, Pilot} {
		f := openForm(api.As(caller), Pilot)
		for save := range 3 {
			before := proxy.Statements.Load()
			f.save(Vars{"FriendlyName": fmt.Sprint(caller, save)})
			Equal(t, proxy.Statements.Load()-before, 2, caller, save)
		}
	}
}
