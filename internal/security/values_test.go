package security_test

import (
	"net/url"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func lastEvent(c Client) event {
	c.T.Helper()
	events := eventsOf(c, nil)
	return events[len(events)-1]
}

func TestEverySettingOfAnAppIsRecordedWithItsFormerValue(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	const other = "https://other.example.org/"
	changes := map[string]fieldChange{
		"name":                 {Before: "Wiki", After: "Forum"},
		"redirectUris":         {Before: []string{AppPage}, After: []string{AppPage, other}},
		"signedOutUris":        {After: []string{other}},
		"isPublic":             {Before: false, After: true},
		"mayUseApi":            {Before: false, After: true},
		"mayAdminister":        {Before: false, After: true},
		"clubId":               {After: Club},
		"roleId":               {After: FirstRole},
		"confirmsAccount":      {Before: false, After: true},
		"backchannelLogoutUri": {After: "http://" + newHost(t) + "/logout"},
		"needsProvedAddress":   {Before: false, After: true},
		"homeUrl":              {After: other},
	}
	app, since := api.NewApp(Vars{"confirmsAccount": false, "needsProvedAddress": false}), now(api)
	const settings = `{ apps { name redirectUris signedOutUris isPublic mayUseApi mayAdminister clubId roleId confirmsAccount
		backchannelLogoutUri needsProvedAddress homeUrl } }`
	atFirst := api.GraphQL(settings, nil).Body
	for _, field := range readSchema(t).Types["AppInput"].Fields {
		want, isKnown := changes[field.Name]
		Equal(t, isKnown, true, "this test lacks a value for", field.Name)
		want.Field = field.Name
		for range 2 { // The second time changes nothing.
			updateApp(api.Client, app.ID, Vars{field.Name: want.After})
		}
		Equal(t, lastEvent(api.Client).Fields, []fieldChange{want})
	}
	Equal(t, len(eventsOf(api.Client, Vars{"since": since})), len(changes))

	undone := must(api.Client, "undoAppChanges", Vars{"id": app.ID, "actorId": Admin, "since": since}, "fields { field }")
	Equal(t, len(undone.Get("data.result.fields").([]any)), len(changes))
	Equal(t, api.GraphQL(settings, nil).Body, atFirst, "each of them can be undone")

	must(api.Client, "deleteApp", Vars{"id": app.ID})
	Equal(t, lastEvent(api.Client).Fields, []fieldChange{{"name", "Wiki", nil}, {"redirectUris", []string{AppPage}, nil}})
}

func TestARenamingKeepsTheFormerName(t *testing.T) {
	t.Parallel()
	api := Start(t)
	role := must(api.Client, "createRole", Vars{"name": "Tow pilot"}, "role { id }").Text("data.result.role.id")
	since := now(api)
	for range 2 { // The second time changes nothing.
		must(api.Client, "updateClub", Vars{"id": Club, "name": "Soaring"})
		must(api.Client, "updateRole", Vars{"id": role, "name": "Winch driver"})
	}
	events := eventsOf(api.Client, Vars{"since": since})
	Equal(t, kindsOf(events), "CLUB_RENAMED ROLE_RENAMED")
	Equal(t, events[0].Fields, []fieldChange{{"name", "Demo Gliding Club", "Soaring"}})
	Equal(t, events[1].Fields, []fieldChange{{"name", "Tow pilot", "Winch driver"}})
}

func TestAnEventKeepsTheUserNameOfItsMoment(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id := newMember(api, "thief", ClubAdministrator)
	handOver(api.As(id), Pilot)
	update(api.Client, id, Vars{"userName": "chief", "friendlyName": "System Administrator"})
	update(api.Client, Pilot, Vars{"friendlyName": "Renamed"})
	last := lastEvent(api.Client)
	Equal(t, []string{last.ActorID, last.ActorUserName, last.UserFriendlyName}, []string{id, "thief", "Renamed"})
}

func TestTheTextNamesTheSubjectInTheReadersLanguage(t *testing.T) {
	t.Parallel()
	api := Start(t)
	reader, hook := api.As(newMember(api, "reader", SystemAdministrator)), newHookURL(t)
	api.NewApp(Vars{"name": "100%s %d"})
	Equal(t, lastEvent(reader).Text, "App “100%s %d” added")
	must(api.Client, "createWebhook", Vars{"url": hook})
	parsed, _ := url.Parse(hook)
	Equal(t, lastEvent(reader).Text, "Webhook to “"+parsed.Host+"” added")
	api.SignIn("pilot", "wrong")
	Equal(t, lastEvent(reader).Text, "Sign-in failed. The password was wrong.")
}

func TestAPlainUpdateWritesNothingMoreThanTheHistory(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL)
	since := now(api)
	for _, id := range []string{Pilot, Admin} {
		// The senders' polls pass the same proxy now and then.
		Eventually(t, "an update is two statements", func() bool {
			input, before := Vars{"remarks": now(api)}, proxy.Statements.Load()
			update(api.Client, id, input)
			return proxy.Statements.Load()-before == 2
		})
	}
	Equal(t, kindsOf(eventsOf(api.Client, Vars{"since": since})), "")
	Equal(t, api.SQL("SELECT count(*) FROM security_alerts"), "0")
}

func TestErasingBlanksNamesAndDevices(t *testing.T) {
	t.Parallel()
	api := Start(t)
	id, app := newMember(api, "zyxwvu", ClubAdministrator), api.NewApp(nil)
	since := now(api)
	own := api.WithToken(signInAtToken(api.Client, "zyxwvu", demo.Password).Text("access_token"))
	signInAtToken(api.Client, "zyxwvu", "wrong")
	script := own.WithToken(must(own, "createApiToken", Vars{"name": "Zyxwvu's laptop", "password": demo.Password}, "token").
		Text("data.result.token"))
	must(api.Client, "endSession", Vars{"id": sessionOf(script)})
	app.TokensFor(own.Token)
	handOver(own, Pilot)
	signInAtToken(api.Client, "pilot", demo.Password)
	before := eventsOf(api.Client, Vars{"since": since})
	Equal(t, kindsOf(before), "SIGNED_IN SIGN_IN_FAILED API_TOKEN_CREATED API_TOKEN_REVOKED APP_SIGNED_IN LINK_HANDED_OVER SIGNED_IN")

	erase(api.Client, id)
	after := eventsOf(api.Client, Vars{"since": since})
	Equal(t, kindsOf(after), kindsOf(before))
	for i, want := range before {
		if want.ActorID == id || want.ActorID == "" {
			want.ActorUserName, want.Device = "", ""
		}
		if want.UserID == id {
			want.UserFriendlyName = "(erased)"
		}
		if strings.HasPrefix(want.Kind, "API_TOKEN") {
			want.Text = after[i].Text
		}
		Equal(t, after[i], want)
	}
	Lacks(t, strings.ToLower(dbtest.Dump(t, api.DatabaseURL)), "zyxwvu")

	// The last release erases a user and leaves the log alone. The next purge makes up for that.
	api.SQL("UPDATE security_events SET actor_user_name = 'zyxwvu' WHERE actor_id = ? RETURNING 1", id)
	Equal(t, api.Store.Purge(t.Context()), nil)
	Equal(t, eventsOf(api.Client, Vars{"since": since}), after)
}

func TestEventsAreKeptFor400Days(t *testing.T) {
	t.Parallel()
	api := Start(t)
	must(api.Client, "recordDownload", Vars{"id": Pilot})
	must(api.Client, "recordDownload", Vars{"id": Sample})
	execute(api, "UPDATE security_events SET at = now() - interval '400 days 2 hours'")
	execute(api, "UPDATE security_events SET at = now() - interval '399 days 22 hours' WHERE user_id = ?", Pilot)
	Equal(t, api.Store.Purge(t.Context()), nil)
	left := eventsOf(api.Client, nil)
	Equal(t, []string{kindsOf(left), left[0].UserID}, []string{"DATA_DOWNLOADED", Pilot})
}

func TestWhoMayRecordADownload(t *testing.T) {
	t.Parallel()
	api := Start(t)
	since := now(api)
	// For a list, and for the data of the pilot and of the other club's administrator.
	table := map[string][]string{
		Admin: {"ok", "ok", "ok"}, ClubAdmin: {"ok", "ok", "NOT_FOUND id"}, Pilot: {"FORBIDDEN", "ok", "NOT_FOUND id"},
	}
	for caller := range table {
		for i, id := range []any{nil, Pilot, OtherAdmin} {
			Equal(t, api.As(caller).Act("recordDownload", Vars{"id": id}).Outcome(), table[caller][i], caller, id)
		}
	}
	Equal(t, api.WithToken("").Act("recordDownload", Vars{"id": Pilot}).Outcome(), "UNAUTHENTICATED")
	Equal(t, api.Act("recordDownload", Vars{"id": Nothing}).Outcome(), "NOT_FOUND id")
	Equal(t, len(eventsOf(api.Client, Vars{"since": since})), 6)
}
