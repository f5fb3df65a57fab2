//go:build upgrade

// Package upgrade holds today's code to the last release, which it builds from git. Run it with `make upgrade`.
package upgrade

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

const (
	// lastRelease is the commit that the Makefile names.
	lastRelease = `"$RELEASED"`
	// firstRelease took user names that later ones refuse.
	firstRelease = "a32aca5"
)

// checkOut returns a directory with the files of a commit.
func checkOut(t *testing.T, commit string) string {
	t.Helper()
	dir := t.TempDir()
	shell(t, "git archive "+commit+" | tar -x -C "+dir)
	return dir
}

// shell runs in the root of the checkout.
func shell(t *testing.T, script string) string {
	t.Helper()
	var problems strings.Builder
	cmd := exec.CommandContext(t.Context(), "bash", "-e", "-o", "pipefail", "-c", script)
	cmd.Dir, cmd.Stderr = "../..", &problems
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v: %s", script, err, problems.String())
	}
	return string(output)
}

const (
	everything = `{ users { nodes { id version createdAt ` + UserFields + ` history { nodes { at action fields { field before after } } } } } }`
	feed       = `subscription($after: Cursor) { userChanged(after: $after) { cursor change { userId version } } }`
)

func setPassword(c Client, id, password string) {
	c.T.Helper()
	Equal(c.T, c.GraphQL(`mutation($id: UUID!, $new: String!) { result: setPassword(id: $id, newPassword: $new) { userErrors { code } } }`,
		Vars{"id": id, "new": password}).Outcome(), "ok")
}

func TestTheReleaseServesBesideTheNewBinary(t *testing.T) {
	if os.Getenv("RELEASED") == "" {
		t.Fatal("RELEASED must name the released commit")
	}
	database, program := dbtest.Empty(t), Build(t)
	first := BuildFrom(t, checkOut(t, firstRelease)).Serve(t, "--demo", "--database-url", database, "--log-level", "warn")

	// These names are one under today's rule. The last password is decomposed.
	const padded = " anna"
	twins := map[string]string{"anna": "first password", padded: "second password", "an\u200bna": "Gru\u0308ezi mitenand"}
	ids := map[string]string{}
	for name, password := range twins {
		ids[name] = first.NewUser(name, nil)
		setPassword(first.Client, ids[name], password)
	}
	unseen := first.NewUser("two\nlines", nil)
	first.Stop()

	old := BuildFrom(t, checkOut(t, lastRelease)).Serve(t, "--demo", "--database-url", database, "--request-timeout", "1m", "--log-level", "warn")
	token := old.SignIn(padded, twins[padded]).Text("data.result.token")
	for range 5 {
		old.SignIn("clubadmin", "wrong")
	}
	start := old.GraphQL(`{ changeCursor }`, nil).Get("data.changeCursor")
	page := old.GraphQL(`{ users(first: 5, orderBy: {field: FRIENDLY_NAME}) { pageInfo { endCursor } } }`, nil).Get("data.users.pageInfo.endCursor")
	oldFeed := old.SSE(feed, nil)

	// The release writes all through the migration.
	migrated, versions := make(chan struct{}), 1
	var writing sync.WaitGroup
	writing.Go(func() {
		for {
			versions++
			Equal(t, old.Update(Sample, Vars{"friendlyName": fmt.Sprint("Zulu ", versions)}).Outcome(), "ok")
			select {
			case <-migrated:
				return
			default:
			}
		}
	})
	current := program.Serve(t, "--demo", "--database-url", database, "--log-level", "warn")
	close(migrated)
	writing.Wait()

	replicas := []*Process{old, current}
	for _, writer := range replicas {
		versions++
		Equal(t, writer.Update(Sample, Vars{"remarks": fmt.Sprint(versions)}).Outcome(), "ok")
	}
	for _, stream := range []*Stream{oldFeed, current.SSE(feed, Vars{"after": start})} {
		var event Answer
		for version := 2; version <= versions; version++ {
			event = stream.Next()
			Equal(t, event.Get("data.userChanged.change"), Vars{"userId": Sample, "version": version})
		}
		start = event.Get("data.userChanged.cursor")
	}
	resumed := old.SSE(feed, Vars{"after": start})
	Equal(t, current.Update(Pilot, Vars{"remarks": "x"}).Outcome(), "ok")
	Equal(t, resumed.Next().Get("data.userChanged.change.userId"), Pilot)

	Equal(t, current.GraphQL(everything, nil).Body, old.GraphQL(everything, nil).Body)
	next := `query($after: Cursor) { users(after: $after, orderBy: {field: FRIENDLY_NAME}) { nodes { id } } }`
	Equal(t, current.GraphQL(next, Vars{"after": page}).Body, old.GraphQL(next, Vars{"after": page}).Body)
	Equal(t, current.WithToken(token).GraphQL(`{ viewer { id } }`, nil).Get("data.viewer.id"), ids[padded])
	Equal(t, current.SignIn("clubadmin", "demo-password").Outcome(), "FORBIDDEN", "a block holds")
	Equal(t, current.SignIn("an\u200bna", "Grüezi mitenand").Outcome(), "ok")
	Equal(t, current.Update(unseen, Vars{"userName": "two\nlines", "remarks": "edited"}).Outcome(), "ok")

	for i, replica := range replicas {
		other := replicas[1-i]
		for name, password := range twins {
			Equal(t, replica.SignIn(name, password).Get("data.result.user.id"), ids[name], name)
			Equal(t, replica.Update(ids[name], Vars{"userName": name, "friendlyName": fmt.Sprint("Anna ", i)}).Outcome(), "ok", name)
		}
		Equal(t, replica.Update(Pilot, Vars{"userName": "\u00adanna"}).Outcome(), "TAKEN input.userName")

		// What one writes, the other finds, and holds to the new rule.
		name := fmt.Sprint("Jörg", i)
		id := replica.NewUser(" "+name, nil)
		setPassword(replica.Client, id, "set on one replica")
		issued := other.SignIn(" "+name, "set on one replica").Text("data.result.token")
		Equal(t, replica.WithToken(issued).GraphQL(`{ viewer { id } }`, nil).Get("data.viewer.id"), id)
		Equal(t, current.SignIn(name, "set on one replica").Outcome(), "ok")
		Equal(t, other.Update(Pilot, Vars{"userName": name}).Outcome(), "TAKEN input.userName")
	}

	// A twin who takes another name cannot come back.
	Equal(t, old.Update(ids[padded], Vars{"userName": "berta"}).Outcome(), "ok")
	Equal(t, old.Update(ids[padded], Vars{"userName": padded}).Outcome(), "TAKEN input.userName")

	expectLinksToEndOnBoth(old.Client, current.Client)
	expectAppsSignInsToEndOnBoth(old.Client, current.Client)
	old.Stop()
	current.Stop()
}

// expectLinksToEndOnBoth holds that a link ends with the API token that made it, whichever binary made it, and whichever ends that.
func expectLinksToEndOnBoth(old, current Client) {
	for _, c := range []struct{ maker, ender Client }{{old, current}, {current, old}} {
		token := current.NewAPIToken("demo-password", false).Token
		link, _ := url.Parse(c.maker.WithToken(token).Act("createPasswordLink", Vars{"id": Pilot}, "link").Text("data.result.link"))
		confirm := func(replica Client) string {
			return replica.Act("confirmEmail", Vars{"id": Pilot, "code": link.Query().Get("code")}).Outcome()
		}
		Equal(old.T, []string{confirm(old), confirm(current)}, []string{"ok", "ok"})
		c.ender.WithToken(token).GraphQL(`mutation { signOut { signedOut } }`, nil)
		Equal(old.T, confirm(current), "INVALID code")
	}
}

// expectAppsSignInsToEndOnBoth holds that the release takes an app's token, and that a sign-in which it ends stays ended.
func expectAppsSignInsToEndOnBoth(old, current Client) {
	app := current.NewApp(Vars{"mayUseApi": true, "mayAdminister": true, "clubId": Club})
	for name, end := range map[string]func(id string){
		"disabling":   func(id string) { old.Update(id, Vars{"accountState": 10}); old.Update(id, Vars{"accountState": 1}) },
		"a move":      func(id string) { old.Update(id, Vars{"clubId": OtherClub}); old.Update(id, Vars{"clubId": Club}) },
		"a password":  func(id string) { setPassword(old, id, "another password") },
		"signing out": func(id string) { old.Act("signOutEverywhere", Vars{"id": id}) },
	} {
		id := current.NewUser(name, nil)
		setPassword(current, id, "the first password")
		tokens := app.TokensFor(old.SignIn(name, "the first password").Text("data.result.token"))
		Equal(old.T, app.UserInfo(tokens).Status, 200, name)
		Equal(old.T, old.WithToken(tokens.Text("access_token")).GraphQL(`{ viewer { id } }`, nil).Get("data.viewer.id"), id, name)
		end(id)
		Equal(old.T, []int{app.UserInfo(tokens).Status, app.Refresh(tokens).Status}, []int{401, 400}, name)
	}
}
