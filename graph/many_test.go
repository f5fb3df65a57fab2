package graph_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

const manyResult = `{ users { id version } userErrors { code field } } }`

func createMany(c Client, inputs []Vars, more string) Answer {
	return c.GraphQL(`mutation($inputs: [CreateUserInput!]!) { result: createUsers(inputs: $inputs `+more+`) `+manyResult, Vars{"inputs": inputs})
}

func changeMany(c Client, mutation string, ids any, more string) Answer {
	return c.GraphQL(`mutation($ids: [UUID!]!) { result: `+mutation+`(ids: $ids `+more+`) `+manyResult, Vars{"ids": ids})
}

func students(prefix string, count int) (inputs []Vars) {
	for i := range count {
		inputs = append(inputs, Vars{"userName": fmt.Sprint(prefix, i), "friendlyName": "Student", "notificationEmail": "family@example.org"})
	}
	return inputs
}

func idsIn(answer Answer) []any {
	ids, _ := answer.Get("data.result.users.*.id").([]any)
	return ids
}

func refusalsIn(answer Answer) string {
	var all []string
	for _, refusal := range answer.Get("data.result.userErrors").([]any) {
		all = append(all, fmt.Sprint(refusal.(Vars)["code"], refusal.(Vars)["field"]))
	}
	return strings.Join(all, " ")
}

func TestAListIsStoredWholeOrNotAtAll(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	clubAdmin, before := api.As(ClubAdmin), api.Snapshot()
	inputs := students("student", 5)
	inputs[1]["userName"], inputs[3]["userName"], inputs[4]["roleIds"] = "PILOT", " Student2", []string{SystemAdministrator}
	Equal(t, refusalsIn(createMany(clubAdmin, inputs, "invite: true")), "TAKEN[inputs 1 userName] TAKEN[inputs 3 userName] FORBIDDEN[inputs 4 roleIds]")
	Equal(t, refusalsIn(createMany(api.As(Pilot), students("student", 1), "")), "FORBIDDEN[inputs 0]")
	Equal(t, refusalsIn(createMany(clubAdmin, students("student", 501), "")), "TOO_LONG[inputs]")

	mixed := []string{Pilot, Admin, OtherAdmin, Nothing}
	Equal(t, refusalsIn(changeMany(clubAdmin, "updateUsers", mixed, `input: { remarks: "x" }`)), "FORBIDDEN[ids 1 remarks] NOT_FOUND[ids 2] NOT_FOUND[ids 3]")
	for _, mutation := range []string{"inviteUsers", "deleteUsers"} {
		Equal(t, refusalsIn(changeMany(clubAdmin, mutation, mixed, "")), "FORBIDDEN[ids 1] NOT_FOUND[ids 2] NOT_FOUND[ids 3]")
		Equal(t, len(idsIn(changeMany(clubAdmin, mutation, []string{Pilot}, "dryRun: true"))), 1)
		Equal(t, changeMany(clubAdmin, mutation, []string{}, "").Outcome(), "ok")
		Equal(t, changeMany(api.WithToken(""), mutation, mixed, "").Outcome(), "UNAUTHENTICATED")
	}
	Equal(t, refusalsIn(changeMany(clubAdmin, "updateUsers", []string{Pilot, Sample}, `input: { userName: "same" }`)), "TAKEN[ids 1 userName]")
	Equal(t, len(idsIn(createMany(clubAdmin, students("student", 3), "invite: true, dryRun: true"))), 3)
	Equal(t, createMany(clubAdmin, []Vars{}, "").Outcome(), "ok")
	Equal(t, []any{api.Snapshot(), awaitQuiet(api, mail)}, []any{before, 0})

	second := api.NewUser("second", Vars{"roleIds": []string{SystemAdministrator}})
	Equal(t, refusalsIn(changeMany(api.Client, "deleteUsers", []string{Admin, second}, "")), "FORBIDDEN[ids 0] FORBIDDEN[ids 1]")
}

func TestAListDoesWhatTheSingleMutationsDo(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	ids := idsIn(createMany(api.Client, students("student", 2), "invite: true"))
	Equal(t, awaitQuiet(api, mail), 2)
	Equal(t, changeMany(api.Client, "inviteUsers", ids, "").Outcome(), "ok")
	Equal(t, awaitQuiet(api, mail), 4)

	api.Update(ids[0].(string), Vars{"addRoleIds": []string{FirstRole}})
	changed := changeMany(api.Client, "updateUsers", append(ids, ids[0]), `input: { addRoleIds: ["`+FirstRole+`"], locale: "FR" }`)
	Equal(t, changed.Get("data.result.users.*.version"), []int{3, 2})
	history := api.GraphQL(`query($id: UUID!) { user(id: $id) { locale history(first: 1) { nodes { actorUserName fields { field } } } } }`, Vars{"id": ids[1]})
	Contains(t, history.Body, `"locale":"fr"`, `"actorUserName":"admin","fields":[{"field":"roleIds"},{"field":"locale"}]`)

	pilot := api.As(Pilot)
	Equal(t, changeMany(api.Client, "deleteUsers", []string{Sample, Pilot}, "").Outcome(), "ok")
	api.Act("restoreUser", Vars{"id": Pilot})
	Equal(t, viewer(pilot), "UNAUTHENTICATED")
}

func TestAListTakesAFixedNumberOfStatements(t *testing.T) {
	t.Parallel()
	spans := tracetest.NewSpanRecorder()
	api, mail := startWithMail(t, func(c *server.Config) { c.Traces = sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans)) })
	mail.OnAddress(func(string) error { return fmt.Errorf("try again later") })
	count := func(size int) (counts []int) {
		measure := func(run func() Answer) Answer {
			before := len(spans.Started())
			answer := run()
			Equal(t, len(idsIn(answer)), size, answer.Get("errors"))
			counts = append(counts, len(spans.Started())-before)
			return answer
		}
		ids := idsIn(measure(func() Answer { return createMany(api.Client, students(fmt.Sprint(size, "."), size), "invite: true") }))
		measure(func() Answer {
			return changeMany(api.Client, "updateUsers", ids, `input: { addRoleIds: ["`+FirstRole+`"] }`)
		})
		measure(func() Answer { return changeMany(api.Client, "inviteUsers", ids, "") })
		measure(func() Answer { return changeMany(api.Client, "deleteUsers", ids, "") })
		for _, mutation := range []string{"restoreUsers", "deleteUsers", "eraseUsers"} {
			measure(func() Answer { return changeMany(api.Client, mutation, ids, "") })
		}
		return counts
	}
	api.User(Sample) // The first use of a token in an hour is recorded.
	few := count(10) // From ten on, erasing also queues an alert.
	Equal(t, slices.Min(few) > 5, true, "statements are spans", few)
	Equal(t, count(500), few)
}

func TestListsThatCrossDoNotDeadlockAndTheFeedGetsEachChangeOnce(t *testing.T) {
	t.Parallel()
	const size, writers = 30, 6
	api := Start(t)
	replicas := []*API{api, Serve(t, api.DatabaseURL)}
	forwards := idsIn(createMany(api.Client, students("student", size), ""))
	backwards := slices.Clone(forwards)
	slices.Reverse(backwards)
	feed := api.SSE(subscription, Vars{"after": now(api.Client)})
	Equal(t, together(writers*2, func(i int) string {
		if i >= writers {
			return replicas[i%2].Update(forwards[i].(string), Vars{"remarks": "alone"}).Outcome()
		}
		return changeMany(replicas[i%2].Client, "updateUsers", [][]any{forwards, backwards}[i%2], fmt.Sprintf(`input: { remarks: "%d" }`, i)).Outcome()
	}), map[string]int{"ok": writers * 2})

	versions := map[any]float64{}
	for range size*writers + writers {
		change := feed.Next().Get("data.userChanged.change").(Vars)
		versions[change["userId"]]++
		Equal(t, change["version"], versions[change["userId"]]+1)
	}

	names := [][]Vars{students("twin", size), students("twin", size)}
	slices.Reverse(names[1])
	Equal(t, together(2, func(i int) string { return fmt.Sprint(len(idsIn(createMany(replicas[i].Client, names[i], "")))) }), map[string]int{"0": 1, "30": 1})
}

func TestFindingUsersBySignInAndInvitation(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	find := func(arguments string) any {
		return api.As(ClubAdmin).GraphQL(`{ users(`+arguments+`) { nodes { userName } } }`, nil).Get("data.users.nodes.*.userName")
	}
	version := versionOf(api, Pilot)
	api.SignIn("admin", "wrong")
	api.SignIn("clubadmin", demo.Password)
	api.SignIn("pilot", demo.Password)
	api.SQL("UPDATE users SET last_sign_in_at = last_sign_in_at - interval '30 years' WHERE id = ? RETURNING 1", ClubAdmin)
	Equal(t, versionOf(api, Pilot), version)
	Equal(t, find(`orderBy: { field: LAST_SIGN_IN_AT }, filter: { notSignedInSince: "2020-01-01T00:00:00Z" }`), []string{"admin", "sample string 6", "clubadmin"})
	cursor := api.GraphQL(`{ users(first: 1, orderBy: { field: LAST_SIGN_IN_AT }) { pageInfo { endCursor } } }`, nil).Text("data.users.pageInfo.endCursor")
	Equal(t, find(`orderBy: { field: LAST_SIGN_IN_AT }, after: "`+cursor+`"`), []string{"sample string 6", "clubadmin", "pilot"})

	changeMany(api.Client, "inviteUsers", []string{Pilot, ClubAdmin}, "")
	awaitQuiet(api, mail)
	api.SQL("DELETE FROM codes WHERE user_id = ? RETURNING 1", Pilot)
	Equal(t, []any{find("filter: { lastDelivery: EXPIRED }"), find("filter: { lastDelivery: SENT }")}, [][]string{{"pilot"}, {"clubadmin"}})
}

func TestAMailIsInItsReadersLanguage(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	Equal(t, api.As(Pilot).Update(Pilot, Vars{"locale": "rm"}).Outcome(), "INVALID input.locale")
	for _, locale := range []string{"en", "fr", "it", ""} {
		api.As(Pilot).Update(Pilot, Vars{"locale": locale})
		api.Act("inviteUser", Vars{"id": Pilot})
		Contains(t, mail.Next().Text, map[string]string{"en": "Hello", "fr": "Bonjour", "it": "Buongiorno", "": "Guten Tag"}[locale])
	}
}
