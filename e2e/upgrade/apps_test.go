//go:build upgrade

package upgrade

import (
	"slices"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

// on returns the app as it talks to another replica.
func on(replica Client, at App) App {
	at.URL = replica.URL
	return at
}

func TestAppsAreToldOfWhatTheReleaseMakesOrEnds(t *testing.T) {
	database := dbtest.Empty(t)
	release := BuildFrom(t, checkOut(t, lastRelease))
	process := release.Serve(t, "--demo", "--database-url", database, "--request-timeout", "1m", "--log-level", "warn")
	defer process.Stop()
	old := process.Client

	earlier := old.NewApp(nil)
	sessions := make([]string, 2)
	tokens := make([]Answer, 2)
	for i := range sessions {
		sessions[i] = old.SignIn("pilot", demo.Password).Text("data.result.token")
		tokens[i] = earlier.TokensFor(sessions[i])
	}
	_, err := dbtest.Open(t, database).Migrate(t.Context())
	Equal(t, err, nil)
	current := Serve(t, database)

	// A sign-in from before the migration follows its own browser's sign-out, once its app has asked for that.
	Equal(t, changeApp(current.Client, earlier.ID, Vars{"confirmsAccount": true}).Outcome(), "ok")
	Equal(t, current.WithToken(sessions[0]).GraphQL(`mutation { signOut(atApps: true) { signedOut } }`, nil).Outcome(), "ok")
	Equal(t, []int{earlier.UserInfo(tokens[0]).Status, earlier.UserInfo(tokens[1]).Status}, []int{401, 200})

	expectNoticesFromBoth(old, current)
}

func changeApp(c Client, id string, input Vars) Answer {
	const mutation = `mutation($id: UUID!, $input: AppInput!) { result: updateApp(id: $id, input: $input) { userErrors { code } } }`
	return c.GraphQL(mutation, Vars{"id": id, "input": input})
}

// expectNoticesFromBoth has each binary end what the other has made, and the release what it has made itself.
func expectNoticesFromBoth(old Client, current *API) {
	t := old.T
	ways := map[string]func(ender Client, userID, appID, signInID string) Answer{
		"disabling":   func(c Client, user, _, _ string) Answer { return c.Update(user, Vars{"accountState": 10}) },
		"a move":      func(c Client, user, _, _ string) Answer { return c.Update(user, Vars{"clubId": OtherClub}) },
		"deletion":    func(c Client, user, _, _ string) Answer { return c.Act("deleteUser", Vars{"id": user}) },
		"signing out": func(c Client, user, _, _ string) Answer { return c.Act("signOutEverywhere", Vars{"id": user}) },
		"endSession":  func(c Client, _, _, signIn string) Answer { return c.Act("endSession", Vars{"id": signIn}) },
		"new rights":  func(c Client, _, app, _ string) Answer { return changeApp(c, app, Vars{"mayUseApi": true}) },
		"deleteApp":   func(c Client, _, app, _ string) Answer { return c.Act("deleteApp", Vars{"id": app}) },
	}
	type report struct {
		about string
		app   *logouttest.App
		want  []string
	}
	var reports []report
	for roles, c := range map[string]struct{ maker, ender Client }{
		"the release alone": {old, old}, "made by the release": {old, current.Client}, "ended by the release": {current.Client, old},
	} {
		for name, end := range ways {
			about := name + ", " + roles
			at, userID := logouttest.NewApp(current.Client, Vars{"clubId": Club}), current.NewUser(about, nil)
			Equal(t, changeApp(old, at.ID, Vars{"name": "Renamed"}).Outcome(), "ok", "that must keep the settings which the release lacks")
			tokens := on(c.maker, at.App).TokensFor(current.As(userID).Token)
			tokens = on(c.ender, at.App).Refresh(tokens)
			Equal(t, at.UserInfo(tokens).Status, 200, about)
			bystanders := on(c.maker, at.App).TokensFor(current.As(Pilot).Token)

			Equal(t, end(c.ender, userID, at.ID, logouttest.SignInOf(tokens)).Outcome(), "ok", about)
			want := []string{logouttest.SignInOf(tokens)}
			if name == "new rights" || name == "deleteApp" {
				want = append(want, logouttest.SignInOf(bystanders))
			}
			reports = append(reports, report{about, at, slices.Sorted(slices.Values(want))})
		}
	}
	Eventually(t, "no logout notice waits", func() bool { return current.SQL("SELECT count(*) FROM logout_notices") == "0" })
	for _, r := range reports {
		Equal(t, r.app.Told(), r.want, r.about)
	}
}
