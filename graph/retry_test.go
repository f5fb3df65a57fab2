package graph_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func keyed(c Client, key string) Client {
	return withHeader(c, "Idempotency-Key", key)
}

func isReplayed(answer Answer) bool {
	return answer.Header.Get("Idempotent-Replayed") == "true"
}

const newTow = `{userName: "tow", friendlyName: "Tow", notificationEmail: "tow@example.org"}`

func TestEachMutationEitherHappensOnceOrIsListedAsIgnoringTheKey(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	other := Serve(t, api.DatabaseURL)
	api.As(Pilot)
	for range 5 {
		api.SignIn("clubadmin", "wrong")
	}
	receiver := api.NewReceiver(Vars{"clubId": OtherClub})
	doomed, spare := api.NewUser("doomed", nil), api.NewUser("spare", nil)
	club := api.Act("createClub", Vars{"name": "Empty"}, "club { id }").Text("data.result.club.id")
	role := api.Act("createRole", Vars{"name": "Tow"}, "role { id }").Text("data.result.role.id")
	session := api.SQL("SELECT id FROM tokens WHERE user_id = ?", Pilot)
	mutations := []string{
		`updateUser(id: "` + Sample + `", input: {remarks: "once"}, expectedVersion: 1) { user { id version }`,
		`undoChanges(changes: {userId: "` + Sample + `", version: 2}) { users { id version } undone { field } skipped { field }`,
		`updateUsers(ids: ["` + Sample + `", "` + Pilot + `", "` + Sample + `"], input: {remarks: "all"}) { users { id version }`,
		`createUser(input: ` + newTow + `, invite: true) { user { id version }`,
		`createUsers(inputs: ` + strings.ReplaceAll(newTow, "tow", "winch") + `, invite: true) { users { id version }`,
		`inviteUser(id: "` + Pilot + `") { user { id }`, `inviteUsers(ids: ["` + doomed + `", "` + Pilot + `"]) { users { id }`,
		`unblockUser(id: "` + ClubAdmin + `") { user { version }`, `endSession(id: "` + session + `") { user { id }`,
		`signOutEverywhere(id: "` + Pilot + `") { user { version }`,
		`deleteUser(id: "` + doomed + `") { user { deletedAt version }`, `restoreUser(id: "` + doomed + `") { user { version }`,
		`deleteUsers(ids: "` + doomed + `") { users { version }`, `eraseUser(id: "` + doomed + `") { user { version }`,
		`deleteUsers(ids: "` + spare + `") { users { id }`, `restoreUsers(ids: "` + spare + `") { users { version }`,
		`deleteUser(id: "` + spare + `") { user { id }`, `eraseUsers(ids: "` + spare + `") { users { version }`,
		`syncUsers(members: [{memberNumber: "1", values: ` + strings.ReplaceAll(newTow, "tow", "cable") + `}, {id: "` + Sample + `", values: {}},
			{memberNumber: "2", id: "` + Pilot + `", values: {notificationEmail: "x@example.org"}}], invite: true)
			{ created { id } updated { id version } unchangedCount leavers { id } addressesKept { id } suspended { id }`,
		`createRole(name: "Once") { role { id key }`, `updateRole(id: "` + role + `", name: "Twice") { role { name }`,
		`createClub(name: "Once") { club { id name }`, `updateClub(id: "` + Club + `", name: "New", expectedName: "Demo Gliding Club") { club { name }`,
		`requestAddressProof { user { id }`, `deleteApp(id: "` + api.NewApp(nil).ID + `") { secret`,
		`testWebhook(id: "` + receiver.ID + `") { webhook { id trouble }`, `deleteWebhook(id: "` + receiver.ID + `") { secret`,
		`deleteRole(id: "` + role + `") { role { isDeleted }`, `deleteClub(id: "` + club + `") { club { isDeleted }`,
		`recordDownload(id: "` + Pilot + `") {`,
	}
	state := func() string {
		return api.Snapshot() + api.SQL("SELECT (SELECT count(*) FROM deliveries) || ' ' || (SELECT count(*) FROM clubs)") + fmt.Sprint(len(receiver.Tries()))
	}
	var covered []string
	for i, mutation := range mutations {
		query := "mutation { result: " + mutation + " userErrors { code } } }"
		first := keyed(api.Client, fmt.Sprint(i)).GraphQL(query, nil)
		Equal(t, []any{first.Outcome(), isReplayed(first)}, []any{"ok", false}, mutation)
		Eventually(t, "the mail has gone", func() bool { return api.SQL("SELECT count(*) FROM deliveries WHERE state = 'QUEUED'") == "0" })
		before := state()
		again := keyed(other.Client, fmt.Sprintf(`"%d"`, i)).GraphQL(query, nil)
		Equal(t, []any{again.Body, isReplayed(again), state()}, []any{first.Body, true, before}, mutation)
		covered = append(covered, regexp.MustCompile(`\w+`).FindString(mutation))
	}

	manual, _ := os.ReadFile("../docs/programs.md")
	listed := regexp.MustCompile(`(?s)Dry runs ignore the key.*?\n## `).Find(manual)
	schema, _ := os.ReadFile("../schema.graphqls")
	for _, field := range gqlparser.MustLoadSchema(&ast.Source{Input: string(schema)}).Mutation.Fields {
		isListed := strings.Contains(string(listed), "`"+field.Name+"`")
		Equal(t, isListed, !slices.Contains(covered, field.Name), field.Name, "must be either in this test or in docs/programs.md")
	}
}

func TestARetryUndoesNothingThatHappenedSince(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin := api.As(ClubAdmin)
	for key, input := range map[string]Vars{"a change": {"remarks": "mine"}, "no change": {"friendlyName": "Pilot"}} {
		api.Update(Pilot, Vars{"friendlyName": "Pilot"})
		Equal(t, keyed(clubAdmin, key).Update(Pilot, input).Outcome(), "ok")
		api.Update(Pilot, Vars{"remarks": "theirs", "friendlyName": "Theirs"})
		again := keyed(api.As(ClubAdmin), key).Update(Pilot, input)
		Equal(t, []any{isReplayed(again), again.Get("data.result.user.remarks"), again.Get("data.result.user.friendlyName")}, []any{true, "theirs", "Theirs"}, key)
	}

	api.Update(Pilot, Vars{"clubId": OtherClub})
	unseen := keyed(clubAdmin, "a change").Update(Pilot, Vars{"remarks": "mine"})
	Equal(t, unseen.Get("data.result"), Vars{"user": nil, "userErrors": []any{}})
	Equal(t, isReplayed(keyed(api.Client, "a change").Update(Pilot, Vars{"remarks": "mine"})), false, "each user has keys of their own")
	Lacks(t, api.SQL("SELECT string_agg(encode(hash || request_hash, 'escape'), '') FROM retry_keys"), "mine", "a change")
}

func TestWhatAKeyRemembers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	c := keyed(api.Client, strings.Repeat("k", 255))
	Equal(t, c.Update(Pilot, Vars{"userName": "admin"}).Outcome(), "TAKEN input.userName")
	Equal(t, c.Update(Pilot, Vars{"remarks": "dry"}, "dryRun: true").Outcome(), "ok")
	Equal(t, c.Act("setPassword", Vars{"id": Pilot, "newPassword": "never hashed for a key"}).Outcome(), "ok")
	Equal(t, api.SQL("SELECT count(*) FROM retry_keys"), "0")

	Equal(t, c.Update(Pilot, Vars{"remarks": "first"}).Outcome(), "ok")
	before := api.Snapshot()
	for _, another := range []string{
		`updateUser(id: "` + Pilot + `", input: {remarks: "second"})`, `updateUser(id: "` + Sample + `", input: {remarks: "first"})`,
		`deleteUsers(ids: "` + Pilot + `")`, `createUser(input: {})`, `createClub(name: "x")`,
	} {
		Equal(t, reasonsOf(c, another), []string{"IDEMPOTENCY_KEY_REUSED"}, another)
	}
	Equal(t, api.Snapshot(), before)
	for _, bad := range []string{strings.Repeat("k", 256), `""`} {
		refused := keyed(api.Client, bad).Update(Pilot, Vars{"remarks": "bad"})
		Equal(t, []any{refused.Status, refused.Get("errors.0.extensions.reason")}, []any{400, "BAD_IDEMPOTENCY_KEY"})
	}

	expire := func() { api.SQL("UPDATE retry_keys SET expires_at = expires_at - interval '24 hours' RETURNING 1") }
	expire()
	Equal(t, c.Update(Pilot, Vars{"remarks": "a day later"}).Get("data.result.user.remarks"), "a day later")
	expire()
	keyed(api.Client, "fresh").Update(Pilot, Vars{"remarks": "fresh"})
	Equal(t, []any{api.Store.Purge(t.Context()), api.SQL("SELECT count(*) FROM retry_keys")}, []any{nil, "1"})
}

func TestARetryIsHeldToThePresentToken(t *testing.T) {
	t.Parallel()
	api := Start(t)
	promote := `updateUser(id: "` + Pilot + `", input: {addRoleIds: "` + ClubAdministrator + `"}, expectedVersion: 1)`
	Equal(t, reasonsOf(keyed(api.Client, "k"), promote), []any{})
	Equal(t, reasonsOf(keyed(newMembersOnlyToken(api.Client), "k"), promote), []string{"MEMBERS_ONLY_TOKEN"})
	Equal(t, keyed(api.NewAPIToken(demo.Password, true), "k").GraphQL("mutation { "+promote+" { __typename } }", nil).Outcome(), "FORBIDDEN")
	Equal(t, reasonsOf(keyed(api.NewAPIToken(demo.Password, false), "k"), promote), []any{})
}

func TestEachFieldAndOperationHasItsOwnShareOfTheKey(t *testing.T) {
	t.Parallel()
	api := Start(t)
	signOut := `signOutEverywhere(id: "` + Pilot + `") { userErrors { code } }`
	operation := Vars{"query": "mutation { a: " + signOut + " b: createUser(input: " + newTow + ") { userErrors { code } } c: " + signOut + " }"}
	send := func() Answer {
		return keyed(api.Client, "k").Do("POST", "/graphql", JSON([]Vars{operation, {"query": "mutation { a: " + signOut + " }"}}))
	}
	holder := api.NewUser("tow", nil)
	Equal(t, send().Get("0.data.b.userErrors.*.code"), []string{"TAKEN"})
	api.Act("deleteUser", Vars{"id": holder})
	for range 2 {
		answer := send()
		Equal(t, []any{answer.Get("0.data.b.userErrors"), isReplayed(answer)}, []any{[]any{}, true})
	}
	Equal(t, api.SQL("SELECT version FROM users WHERE id = ?", Pilot), "4")
}

func TestOfManyTriesAtOnceOneWritesAndAllSucceed(t *testing.T) {
	t.Parallel()
	api := Start(t)
	replicas := []Client{api.Client, Serve(t, api.DatabaseURL).Client}
	for i, mutation := range []string{
		`createUser(input: ` + newTow + `) { user { id }`,
		`updateUser(id: "` + Pilot + `", input: {remarks: "once"}, expectedVersion: 1) { user { version }`,
		`updateUser(id: "` + Pilot + `", input: {remarks: "twice"}) { user { version }`,
		`deleteUsers(ids: "` + Sample + `") { users { version }`,
	} {
		answers := make([]Answer, 12)
		var tries sync.WaitGroup
		for n := range answers {
			tries.Go(func() {
				answers[n] = keyed(replicas[n%2], fmt.Sprint(i)).GraphQL("mutation { result: "+mutation+" userErrors { code } } }", nil)
			})
		}
		tries.Wait()
		for _, answer := range answers {
			Equal(t, []any{answer.Outcome(), answer.Body}, []any{"ok", answers[0].Body}, mutation)
		}
		Equal(t, len(slices.DeleteFunc(answers, isReplayed)), 1, mutation)
	}
}

func TestAnUpdateWithAKeyIsStillTwoStatements(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL)
	api.User(Pilot)
	before := proxy.Statements.Load()
	Equal(t, keyed(api.Client, "k").Update(Pilot, Vars{"remarks": "new"}).Outcome(), "ok")
	Equal(t, []any{proxy.Statements.Load() - before, api.SQL("SELECT count(*) FROM retry_keys")}, []any{2, "1"})
}

func TestRetriesOnTheLegacyRoutes(t *testing.T) {
	t.Parallel()
	api := Start(t, func(c *server.Config) { c.CORSOrigins = []string{"https://app.example.org"} })
	clubAdmin, pilot := api.As(ClubAdmin), "/api/v1/users/"+Pilot
	record := strings.Replace(api.Get(pilot).Body, `"Pilot"`, `"Renamed"`, 1)
	requests := [][]string{
		{"POST", "/api/v1/users", `{"UserName": "tow", "FriendlyName": "Tow", "NotificationEmail": "tow@example.org"}`},
		{"PUT", pilot, record, "If-Match", `"1", "7"`},
		{"POST", "/api/v1/users/" + Sample, "", "X-HTTP-Method-Override", "DELETE", "If-None-Match", `"7"`},
	}
	send := func(key int, r []string) Answer {
		return keyed(clubAdmin, fmt.Sprint(key)).Do(r[0], r[1], r[2], r[3:]...)
	}
	for key, request := range requests {
		first := send(key, request)
		before := api.Snapshot()
		again := send(key, request)
		Equal(t, []any{first.Status, again.Status, again.Body, isReplayed(first), isReplayed(again)}, []any{200, 200, first.Body, false, true}, request)
		Equal(t, []any{send(key, requests[(key+1)%3]).Status, api.Snapshot()}, []any{422, before})
	}
	Equal(t, send(7, []string{"PUT", pilot, record, "If-Match", `"1", "7"`}).Status, 412)
	Equal(t, keyed(clubAdmin, strings.Repeat("k", 256)).Do("PUT", pilot, record).Status, 400)
	api.Update(Pilot, Vars{"clubId": OtherClub})
	unseen := send(1, requests[1])
	Equal(t, []any{unseen.Status, unseen.Body}, []any{200, "null"})

	for _, path := range []string{pilot, "/graphql"} {
		preflight := api.Do("OPTIONS", path, "", "Origin", "https://app.example.org",
			"Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "idempotency-key")
		Contains(t, preflight.Header.Get("Access-Control-Allow-Headers"), "idempotency-key")
		Contains(t, api.Get(path, "Origin", "https://app.example.org").Header.Get("Access-Control-Expose-Headers"), "Idempotent-Replayed")
	}
}
