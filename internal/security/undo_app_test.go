package security_test

import (
	"testing"

	. "flsusers/server/apitest"
)

const thiefsPage = "https://thief.example.org/back"

type undone struct {
	Fields         []fieldChange
	ReplacesSecret bool
	Secret         string
	EndedSignIns   int
}

func undo(c Client, app App, actorID, since string, dryRun bool) undone {
	c.T.Helper()
	answer := c.Act("undoAppChanges", Vars{"id": app.ID, "actorId": actorID, "since": since, "dryRun": dryRun},
		"fields { field before after } replacesSecret secret endedSignIns")
	return decode[undone](c.T, answer, "data.result")
}

func TestUndoingEndsTheSignInsThatWentToTheThief(t *testing.T) {
	t.Parallel()
	api := Start(t)
	misused, app, pilot := newMember(api, "misused", SystemAdministrator), api.NewApp(nil), api.As(Pilot)
	since, honest := now(api), app.TokensFor(pilot.Token)
	updateApp(api.As(misused), app.ID, Vars{"redirectUris": []string{AppPage, thiefsPage}})
	stolen := app.Redeem(app.Authorize(pilot.Token, "redirect_uri", thiefsPage).Get("code"), "redirect_uri", thiefsPage)
	unusedCode := app.Authorize(pilot.Token, "redirect_uri", thiefsPage).Get("code")

	want := undone{Fields: []fieldChange{{"redirectUris", []string{AppPage, thiefsPage}, []string{AppPage}}}, EndedSignIns: 2}
	Equal(t, undo(api.Client, app, misused, since, true), want)
	Equal(t, app.UserInfo(stolen).Status, 200, "after a dry run")
	Equal(t, undo(api.Client, app, misused, since, false), want)
	Equal(t, []int{app.UserInfo(stolen).Status, app.Refresh(stolen).Status, app.Redeem(unusedCode, "redirect_uri", thiefsPage).Status},
		[]int{401, 400, 400})
	Equal(t, app.Refresh(honest).Status, 200)

	between := now(api)
	Equal(t, undo(api.Client, app, misused, since, false), undone{Fields: []fieldChange{}}, "a second time")
	Equal(t, kindsOf(eventsOf(api.Client, Vars{"since": between})), "")
}

func TestUndoingFindsAThiefWhoHasPutTheAddressBack(t *testing.T) {
	t.Parallel()
	api := Start(t)
	misused, app, since := newMember(api, "misused", SystemAdministrator), api.NewApp(nil), now(api)
	updateApp(api.As(misused), app.ID, Vars{"redirectUris": thiefsPage})
	stolen := app.Redeem(app.Authorize(api.As(Pilot).Token, "redirect_uri", thiefsPage).Get("code"), "redirect_uri", thiefsPage)
	updateApp(api.As(misused), app.ID, Vars{"redirectUris": AppPage})
	Equal(t, undo(api.Client, app, misused, since, false), undone{Fields: []fieldChange{}, EndedSignIns: 1})
	Equal(t, app.UserInfo(stolen).Status, 401)
}

func TestUndoingReplacesASecretThatTheThiefKnows(t *testing.T) {
	t.Parallel()
	api := Start(t)
	misused, app, since := newMember(api, "misused", SystemAdministrator), api.NewApp(nil), now(api)
	app.Secret = must(api.As(misused), "renewAppSecret", Vars{"id": app.ID}, "secret").Text("data.result.secret")
	Equal(t, undo(api.Client, app, misused, now(api), false).ReplacesSecret, false, "it is from before that date")
	Equal(t, undo(api.Client, app, misused, since, true), undone{Fields: []fieldChange{}, ReplacesSecret: true})
	Equal(t, app.TokensFor(api.Token).Status, 200, "after a dry run")

	replaced := undo(api.Client, app, misused, since, false)
	Equal(t, app.TokensFor(api.Token).Status, 401)
	app.Secret = replaced.Secret
	Equal(t, undo(api.Client, app, misused, since, false).ReplacesSecret, false, "a second time")
	Equal(t, app.TokensFor(api.Token).Status, 200)

	updateApp(api.As(misused), app.ID, Vars{"isPublic": true})
	app.Secret = undo(api.Client, app, misused, since, false).Secret
	Equal(t, []any{app.Secret != "", app.TokensFor(api.Token).Status}, []any{true, 200}, "an app that was made public")
}

func TestTwoMisusedAccountsAreUndoneInEitherOrder(t *testing.T) {
	t.Parallel()
	api := Start(t)
	first, second := newMember(api, "first", SystemAdministrator), newMember(api, "second", SystemAdministrator)
	const colleagues = "https://colleague.example.org/back"
	for _, order := range [][]string{{first, second}, {second, first}} {
		app, since := api.NewApp(nil), now(api)
		updateApp(api.As(first), app.ID, Vars{"name": "First", "redirectUris": thiefsPage, "mayUseApi": true})
		updateApp(api.As(second), app.ID,
			Vars{"name": "Second", "redirectUris": []string{thiefsPage, thiefsPage + "2"}, "mayAdminister": true})
		updateApp(api.Client, app.ID, Vars{"redirectUris": []string{thiefsPage, thiefsPage + "2", colleagues}, "homeUrl": colleagues})
		for _, actor := range order {
			undo(api.Client, app, actor, since, false)
		}
		Equal(t, api.GraphQL(`{ apps { name redirectUris homeUrl mayUseApi mayAdminister } }`, nil).Get("data.apps.0"), Vars{
			"name": "Wiki", "redirectUris": []string{AppPage, colleagues}, "homeUrl": colleagues,
			"mayUseApi": false, "mayAdminister": false,
		})
		must(api.Client, "deleteApp", Vars{"id": app.ID})
	}
}

func TestUndoingIsForThoseWhoManageApps(t *testing.T) {
	t.Parallel()
	api := Start(t)
	arguments := Vars{"id": api.NewApp(nil).ID, "actorId": Admin, "since": longAgo}
	for _, caller := range []Client{api.As(ClubAdmin), api.As(Pilot), newToken(api.Client, Vars{})} {
		Equal(t, caller.Act("undoAppChanges", arguments).Outcome(), "FORBIDDEN")
	}
	Equal(t, api.WithToken("").Act("undoAppChanges", arguments).Outcome(), "UNAUTHENTICATED")
	arguments["id"] = Nothing
	Equal(t, api.Act("undoAppChanges", arguments).Outcome(), "NOT_FOUND id")
}

func TestUndoingLeavesOutWhatAColleagueRemoved(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const retired = "https://retired.example.org/back"
	misused, app := newMember(api, "misused", SystemAdministrator), api.NewApp(Vars{"redirectUris": []string{AppPage, retired}})
	since := now(api)
	updateApp(api.As(misused), app.ID, Vars{"redirectUris": []string{AppPage, retired, thiefsPage}})
	updateApp(api.Client, app.ID, Vars{"redirectUris": []string{AppPage, thiefsPage}})
	Equal(t, undo(api.Client, app, misused, since, false).Fields,
		[]fieldChange{{"redirectUris", []string{AppPage, thiefsPage}, []string{AppPage}}})
}
