package security_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// tally sums the counts of each kind, since a test may run across a full hour.
func tally(events []event) map[string]int {
	sums := map[string]int{}
	for _, e := range events {
		sums[e.Kind] += e.Count
	}
	return sums
}

func TestAFloodAddsOneRowForEachKindUserAndHour(t *testing.T) {
	t.Parallel()
	api := Start(t)
	replicas, since := []*API{api, Serve(t, api.DatabaseURL)}, now(api)
	const tries = 24
	var flood sync.WaitGroup
	for i := range tries {
		flood.Go(func() {
			replica := replicas[i%2]
			if i%3 == 0 {
				signInAtToken(replica.Client, "PILOT", "wrong")
			} else {
				replica.SignIn("pilot", "wrong")
			}
			replica.SignIn(fmt.Sprint("zyxwvu", i%2), "wrong")
		})
	}
	flood.Wait()
	events := eventsOf(api.Client, Vars{"since": since})
	Equal(t, tally(events), map[string]int{"SIGN_IN_FAILED": 5, "SIGN_IN_BLOCKED": 1, "SIGN_IN_REFUSED": tries - 5})
	for _, e := range events {
		Equal(t, []string{e.UserID, e.ActorID}, []string{Pilot, ""})
	}
	Equal(t, api.SQL("SELECT count(DISTINCT (kind, hour)) FROM security_events WHERE at >= ?", since), fmt.Sprint(len(events)))
	Equal(t, api.SQL("SELECT count(*) FROM security_events WHERE at >= ? AND hour IS NULL", since), "0")
	Lacks(t, strings.ToLower(dbtest.Dump(t, api.DatabaseURL)+api.Log.String()), "zyxwvu")
}

func TestACountedRowDescribesTheLastTimeAndEndsWithItsHour(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SignIn("pilot", "wrong")
	execute(api, "UPDATE security_events SET hour = hour - interval '1 hour', at = at - interval '1 hour' WHERE hour IS NOT NULL")
	api.SignIn("pilot", "wrong")
	since := now(api)
	last := signInAtToken(api.Client, "pilot", "wrong")

	events := eventsOf(api.Client, Vars{"userId": Pilot})
	Equal(t, []int{events[0].Count, tally(events)["SIGN_IN_FAILED"]}, []int{1, 3})
	latest := eventsOf(api.Client, Vars{"since": since})
	Equal(t, []any{len(latest), latest[0].Device, latest[0].RequestID}, []any{1, device, last.Header.Get("X-Request-Id")})
}

func TestSuccessfulSignInsAreNeverFolded(t *testing.T) {
	t.Parallel()
	api := Start(t)
	answers := []Answer{api.SignIn("pilot", demo.Password), signInAtToken(api.Client, "pilot", demo.Password)}
	browser, app := answers[0].Text("data.result.token"), api.NewApp(nil)
	for range 2 {
		answer := app.Get("/console/authorize?"+app.Request(), "Cookie", "flsusers_session="+browser, "User-Agent", firefox)
		answers = append(answers, answer)
	}
	Equal(t, app.Refresh(app.TokensFor(api.Token)).Status, 200)

	events := eventsOf(api.Client, Vars{"userId": Pilot})
	Equal(t, kindsOf(events), "SIGNED_IN SIGNED_IN APP_SIGNED_IN APP_SIGNED_IN")
	for i, e := range events {
		Equal(t, []any{e.ActorID, e.ActorUserName, e.Count, e.RequestID}, []any{Pilot, "pilot", 1, answers[i].Header.Get("X-Request-Id")})
	}
	Equal(t, []string{events[1].Device, events[3].Device, events[3].SubjectID}, []string{device, device, app.ID})
	Equal(t, kindsOf(eventsOf(api.Client, Vars{"userId": Admin})), "APP_SIGNED_IN", "a refresh is no sign-in")
}

func TestASignInAtAnAppIsInTheCommitOfItsEvent(t *testing.T) {
	t.Parallel()
	api := Start(t)
	app := api.NewApp(nil)
	execute(api, "ALTER TABLE security_events ADD CHECK (false) NOT VALID")
	Equal(t, app.Authorize(api.As(Pilot).Token).Get("code"), "")
	Equal(t, api.SQL("SELECT count(*) FROM app_sign_ins"), "0")
}

func TestEachRefusalOfASignInHasItsCause(t *testing.T) {
	t.Parallel()
	api := Start(t)
	withFields := func(fields Vars) func(string) { return func(id string) { update(api.Client, id, fields) } }
	withFactor := func(id string) { api.As(id).TurnOnSecondFactor(demo.Password) }
	withoutPassword := func(id string) { execute(api, "UPDATE users SET password_hash = NULL WHERE id = ?", id) }
	for i, refusal := range []struct {
		prepare  func(id string)
		password string
		// atToken is the kind and the cause. GraphQL records the same, unless isOnlyThere is set.
		atToken     string
		isOnlyThere bool
	}{
		{func(string) {}, "wrong", "SIGN_IN_FAILED WRONG_PASSWORD", false},
		{withFactor, demo.Password + SecondFactor{Secret: "JBSWY3DPEHPK3PXP"}.NextCode(), "SIGN_IN_FAILED WRONG_CODE", false},
		{withFactor, demo.Password, "SIGN_IN_REFUSED NO_CODE", true}, // Other clients go on to ask for the code.
		{withoutPassword, "any", "SIGN_IN_FAILED NO_PASSWORD", false},
		{withFields(Vars{"state": "DISABLED"}), demo.Password, "SIGN_IN_REFUSED ACCOUNT_NOT_ACTIVE", false},
		{withFields(Vars{"state": "LOCKED"}), "wrong", "SIGN_IN_FAILED WRONG_PASSWORD", false},
		{withFields(Vars{"emailConfirmed": false}), demo.Password, "SIGN_IN_REFUSED ADDRESS_NOT_CONFIRMED", false},
		{func(id string) {
			execute(api, `INSERT INTO password_attempts (name_hash, attempts, last_at)
				SELECT sha256(convert_to(name_key, 'UTF8')), 5, now() FROM users WHERE id = ?`, id)
		}, demo.Password, "SIGN_IN_REFUSED NAME_BLOCKED", false},
	} {
		name := fmt.Sprint("member", i)
		id := newMember(api, name)
		refusal.prepare(id)
		since := now(api)
		api.SignIn(name, refusal.password)
		answer := signInAtToken(api.Client, name, refusal.password)
		events := eventsOf(api.Client, Vars{"since": since})
		last := events[len(events)-1]
		Equal(t, []string{last.Kind + " " + last.Cause, last.UserID, last.ActorID, last.Device, last.RequestID},
			[]string{refusal.atToken, id, "", device, answer.Header.Get("X-Request-Id")})
		Equal(t, tally(events), map[string]int{last.Kind: map[bool]int{true: 1, false: 2}[refusal.isOnlyThere]}, refusal.atToken)
	}
}

func TestAWrongPasswordCountsWhereverItIsAskedFor(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	pilot.Act("changePassword", Vars{"oldPassword": "wrong", "newPassword": chosenPassword})
	pilot.Act("createApiToken", Vars{"name": "script", "password": "wrong"})
	api.SignIn("pilot@example.org", "wrong")
	Equal(t, tally(eventsOf(pilot, nil)), map[string]int{"SIGN_IN_FAILED": 3})
}

func TestEachRefusalByAnAppHasItsCause(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	pilot, tries := api.As(Pilot), 0
	for cause, settings := range map[string]Vars{
		"OTHER_CLUB": {"clubId": OtherClub}, "LACKS_ROLE": {"clubId": Club, "roleId": FirstRole},
		"ADDRESS_NOT_PROVED": {"needsProvedAddress": true},
	} {
		app := api.NewApp(settings)
		Equal(t, app.Authorize(pilot.Token).Get("code"), "")
		tries++
		last := lastEvent(pilot)
		Equal(t, []string{last.Cause, last.UserID, last.SubjectID}, []string{cause, Pilot, app.ID})
		Equal(t, tally(eventsOf(pilot, nil)), map[string]int{"APP_REFUSED": tries})
	}
	Equal(t, len(eventsOf(pilot, nil)) < tries, true, "they are counted")
}
