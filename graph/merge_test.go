package graph_test

import (
	"crypto/rand"
	"fmt"
	"maps"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// saveForm runs updateUser with a baseVersion.
func saveForm(c Client, id string, base any, input Vars) Answer {
	return c.GraphQL(`mutation($id: UUID!, $base: Int, $input: UpdateUserInput!) {
		result: updateUser(id: $id, baseVersion: $base, input: $input) {
			user { version `+UserFields+` } current { version remarks roles { id } } userErrors { code field reason limit text } } }`,
		Vars{"id": id, "base": base, "input": input})
}

func edited(form, edits Vars) Vars {
	form = maps.Clone(form)
	maps.Copy(form, edits)
	return form
}

func TestTwoFormsAreMerged(t *testing.T) {
	t.Parallel()
	api := Start(t)
	form := api.User(Sample)
	theirs := Vars{"remarks": "theirs", "roleIds": []string{SecondRole}, "lastPasswordChangeOn": nil, "personId": nil, "accountState": 1}
	Equal(t, saveForm(api.Client, Sample, 1, edited(form, theirs)).Outcome(), "ok")
	api.Act("setPassword", Vars{"id": Sample, "newPassword": "a new password"})
	want := edited(api.User(Sample), Vars{"friendlyName": "mine", "roleIds": []string{SecondRole, ClubAdministrator}})

	mine := edited(form, Vars{"friendlyName": "mine", "roleIds": []string{FirstRole, SecondRole, ClubAdministrator}})
	for range 2 {
		answer := saveForm(api.As(ClubAdmin), Sample, 1, mine)
		Equal(t, answer.Get("data.result.user"), edited(want, Vars{"version": 4}))
		Equal(t, answer.Get("data.result.current"), nil)
	}
}

func TestAConflictNamesItsFieldsAndShowsWhatIsStored(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"remarks": "theirs", "roleIds": FirstRole, "state": "LOCKED"})
	before, current := api.Snapshot(), Vars{"version": 2, "remarks": "theirs", "roles": []Vars{{"id": FirstRole}}}

	french := withHeader(api.Client, "Accept-Language", "fr")
	answer := saveForm(french, Pilot, 1, Vars{"remarks": "mine", "state": "DISABLED", "friendlyName": "Mine", "userName": "admin"})
	Equal(t, answer.Outcome(), "CONFLICT input.remarks, CONFLICT input.state, TAKEN input.userName")
	Equal(t, answer.Get("data.result.userErrors.0.reason"), "FIELD_CHANGED")
	Contains(t, answer.Text("data.result.userErrors.1.text"), "État", "entre-temps")
	Equal(t, []any{answer.Get("data.result.user"), answer.Get("data.result.current")}, []any{nil, current})

	for _, unknown := range []int{-2147483648, 0, 3} {
		answer = saveForm(api.Client, Pilot, unknown, Vars{"locale": "it"})
		Equal(t, answer.Outcome(), "CONFLICT baseVersion")
		Equal(t, []any{answer.Get("data.result.userErrors.0.limit"), answer.Get("data.result.current")}, []any{2, current})
	}
	stale := api.GraphQL(`mutation { updateUser(id: "`+Pilot+`", expectedVersion: 1, input: {}) { user { id } current { version } } }`, nil)
	Equal(t, stale.Get("data.updateUser"), Vars{"user": nil, "current": Vars{"version": 2}})

	Equal(t, api.Update(Pilot, Vars{}, "baseVersion: 2, expectedVersion: 2").Outcome(), "INVALID baseVersion")
	Equal(t, api.WithToken("").Update(Pilot, Vars{}, "baseVersion: 2, expectedVersion: 2").Outcome(), "UNAUTHENTICATED")
	Equal(t, saveForm(api.Client, Pilot, 2, Vars{"userName": ""}).Get("data.result.current"), nil, "only a conflict has it")
	stranger := saveForm(api.As(OtherAdmin), Pilot, 1, Vars{"remarks": "mine"})
	Equal(t, []any{stranger.Outcome(), stranger.Get("data.result.current")}, []any{"NOT_FOUND id", nil})
	Equal(t, api.Snapshot(), before)
}

func TestAMembersOldFormKeepsWhatOnlyAdministratorsMayChange(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	form := pilot.User(Pilot)
	api.Update(Pilot, Vars{"remarks": "theirs", "roleIds": FirstRole, "notificationEmail": "corrected@example.org"})
	want := edited(api.User(Pilot), Vars{"friendlyName": "Mine"})

	Equal(t, saveForm(pilot, Pilot, 1, edited(form, Vars{"remarks": "mine"})).Outcome(), "FORBIDDEN input.remarks")
	Equal(t, saveForm(pilot, Pilot, 1, edited(form, Vars{"friendlyName": "Mine", "emailConfirmed": false})).Outcome(), "ok")
	Equal(t, api.User(Pilot), want)
}

func TestFormsThatAreSavedAtOnceAreAllKept(t *testing.T) {
	t.Parallel()
	api := Start(t)
	edits := []Vars{{"remarks": "r"}, {"friendlyName": "F"}, {"roleIds": []string{FirstRole}}, {"roleIds": []string{SecondRole}}}
	for round := range 5 {
		id := api.NewUser(fmt.Sprint("user", round), nil)
		form := api.User(id)
		Equal(t, together(4, func(i int) string { return saveForm(api.Client, id, 1, edited(form, edits[i])).Outcome() }), map[string]int{"ok": 4})
		stored := api.User(id)
		Equal(t, []any{stored["remarks"], stored["friendlyName"], len(stored["roleIds"].([]any))}, []any{"r", "F", 2})

		rivals := together(4, func(i int) string { return saveForm(api.Client, id, 5, Vars{"remarks": fmt.Sprint(i)}).Outcome() })
		Equal(t, rivals, map[string]int{"ok": 1, "CONFLICT input.remarks": 3})
	}
}

func TestAMergeReadsOnlyAsMuchHistoryAsItNeeds(t *testing.T) {
	t.Parallel()
	api := Start(t)
	// A base that is 1,000 versions back still merges, and takes the oldest of the former values.
	api.SQL(`WITH added AS (
		INSERT INTO user_history (user_id, version, action, door, fields)
		SELECT ?0, n, 'UPDATED', 'GRAPHQL', jsonb_build_array(jsonb_build_object('field', 'remarks', 'before', (n - 1)::text, 'after', n::text))
		FROM generate_series(2, 1002) AS n
	) UPDATE users SET version = 1002, remarks = '1002' WHERE id = ?0 RETURNING 1`, Pilot)
	Equal(t, saveForm(api.Client, Pilot, 1, Vars{"remarks": "1"}).Outcome(), "CONFLICT baseVersion")
	for _, base := range []int{2, 990} {
		Equal(t, saveForm(api.Client, Pilot, base, Vars{"remarks": fmt.Sprint(base)}).Get("data.result.user.remarks"), "1002")
		Equal(t, saveForm(api.Client, Pilot, base, Vars{"remarks": fmt.Sprint(base + 1)}).Outcome(), "CONFLICT input.remarks")
	}

	var long strings.Builder // It cannot be packed.
	for long.Len() < 300_000 {
		long.WriteString(rand.Text())
	}
	for _, letter := range "abc" {
		api.Update(Pilot, Vars{"remarks": string(letter) + long.String()})
	}
	Equal(t, saveForm(api.Client, Pilot, 1004, Vars{"remarks": "b" + long.String()}).Outcome(), "ok")
	Equal(t, saveForm(api.Client, Pilot, 1002, Vars{"remarks": "1002"}).Outcome(), "CONFLICT baseVersion")

	api.SQL("UPDATE user_history SET fields = '7' WHERE user_id = ? RETURNING 1", Pilot) // Reading it would fail.
	Equal(t, saveForm(api.As(OtherAdmin), Pilot, 1004, Vars{}).Outcome(), "NOT_FOUND id")
	Equal(t, saveForm(api.Client, Pilot, 1005, Vars{"remarks": "short"}).Outcome(), "ok")
}

func TestTheStateHasNames(t *testing.T) {
	t.Parallel()
	api := Start(t)
	stateOf := func(id string) any {
		return api.GraphQL(`{ users(filter: {ids: "`+id+`"}) { nodes { state accountState } } }`, nil).Get("data.users.nodes.0")
	}
	for state, number := range map[string]int{"LOCKED": 2, "DISABLED": 10, "ACTIVE": 1} {
		Equal(t, api.Update(Pilot, Vars{"state": state}).Outcome(), "ok")
		Equal(t, stateOf(Pilot), Vars{"state": state, "accountState": number})
		Equal(t, stateOf(api.NewUser(state, Vars{"state": state})), Vars{"state": state, "accountState": number})
	}
	Equal(t, stateOf(Sample), Vars{"state": "DISABLED", "accountState": 7})

	Equal(t, api.Update(Pilot, Vars{"state": "ACTIVE", "accountState": 1}).Outcome(), "INVALID input.state")
	Equal(t, api.Update(Pilot, Vars{"state": nil}).Outcome(), "REQUIRED input.state")
	Equal(t, api.Update(Pilot, Vars{"state": "BLOCKED"}).Outcome(), "BAD_USER_INPUT")
	Equal(t, api.As(Pilot).Update(Pilot, Vars{"state": "LOCKED"}).Outcome(), "FORBIDDEN input.state")
	Equal(t, api.Update(Admin, Vars{"state": "DISABLED"}).Outcome(), "FORBIDDEN input.state")
	Equal(t, changeMany(api.Client, "updateUsers", []string{Pilot, Admin}, ", input: {state: DISABLED}").Outcome(), "FORBIDDEN ids.1.state")
}
