package graph_test

import (
	"fmt"
	"sync"
	"testing"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

func syncList(c Client, members []Vars, arguments string) Answer {
	return c.GraphQL(`mutation($members: [MemberInput!]!) { result: syncUsers(members: $members `+arguments+`) {
		created { id userName version } updated { id userName version } unchangedCount leavers { userName accountState } addressesKept { userName }
		userErrors { code reason field limit } } }`, Vars{"members": members})
}

func synced(answer Answer) string {
	if answer.Outcome() != "ok" {
		return fmt.Sprint(answer.Get("data.result.userErrors.*.reason"), answer.Get("data.result.userErrors.*.field"), answer.Get("errors"))
	}
	names := func(list string) any { return answer.Get("data.result." + list + ".*.userName") }
	return fmt.Sprint("+", names("created"), " ~", names("updated"), " =", answer.Get("data.result.unchangedCount"),
		" -", names("leavers"), " kept", names("addressesKept"))
}

func listed(prefix string, count int) (members []Vars) {
	for i := range count {
		name := fmt.Sprint(prefix, i)
		members = append(members, Vars{"memberNumber": name, "values": Vars{"userName": name, "friendlyName": name, "notificationEmail": name + "@example.org"}})
	}
	return members
}

func numberOf(c Client, id string) any {
	return c.GraphQL(`query($id: UUID!) { user(id: $id, includeDeleted: true) { memberNumber } }`, Vars{"id": id}).Get("data.user.memberNumber")
}

func TestANumberCountsInOneClubAmongThoseWhoAreNotDeleted(t *testing.T) {
	t.Parallel()
	api := Start(t)
	found := func(arguments string) any {
		return api.GraphQL(`{ users(`+arguments+`) { nodes { userName } } }`, nil).Get("data.users.nodes.*.userName")
	}
	first := api.NewUser("first", Vars{"memberNumber": "Sg-007"})
	Equal(t, refusalsIn(api.Update(Pilot, Vars{"memberNumber": "sG-007 "})), "TAKEN[input memberNumber]")
	Equal(t, api.Update(Pilot, Vars{"memberNumber": "sg-7"}).Outcome(), "ok")
	Equal(t, api.Update(OtherAdmin, Vars{"memberNumber": "SG-007"}).Outcome(), "ok")
	Equal(t, api.As(Pilot).Update(Pilot, Vars{"memberNumber": "1"}).Outcome(), "FORBIDDEN input.memberNumber")
	Equal(t, found(`filter: {memberNumber: "sg-007"}`), []string{"first", "otheradmin"})
	Equal(t, found(`filter: {memberNumber: "sg-"}`), []string{})
	Equal(t, found(`search: "sg-7"`), []string{"pilot"})

	api.Act("deleteUser", Vars{"id": first})
	Equal(t, api.Update(Pilot, Vars{"memberNumber": "SG-007"}).Outcome(), "ok")
	Equal(t, []any{api.Act("restoreUser", Vars{"id": first}).Outcome(), numberOf(api.Client, first)}, []any{"ok", nil})

	Equal(t, []any{api.Update(Pilot, Vars{"clubId": OtherClub}).Outcome(), numberOf(api.Client, Pilot)}, []any{"ok", nil})
	Equal(t, []any{undo(api.Client, Pilot, 4).Outcome(), numberOf(api.Client, Pilot)}, []any{"ok", "SG-007"})
	Equal(t, []any{api.Update(Pilot, Vars{"clubId": OtherClub, "memberNumber": "12"}).Outcome(), numberOf(api.Client, Pilot)}, []any{"ok", "12"})
}

func TestTheExactFilters(t *testing.T) {
	t.Parallel()
	api, _ := startWithMail(t)
	invited := api.NewUser("invited", Vars{"personId": Nothing, "emailConfirmed": false})
	api.Act("inviteUser", Vars{"id": invited})
	createdAt := api.GraphQL(`query($id: UUID!) { user(id: $id) { createdAt } }`, Vars{"id": invited}).Text("data.user.createdAt")
	for filter, want := range map[string]int{
		`personId: "` + Nothing + `"`: 1, "hasOpenInvitation: true": 1, "hasOpenInvitation: false": 5, `createdBefore: "` + createdAt + `"`: 5,
		`emailConfirmed: false, userNameContains: "inv"`: 1, `emailConfirmed: true, userNameContains: "inv"`: 0, `memberNumber: ""`: 0,
	} {
		Equal(t, api.GraphQL(`{ users(filter: {`+filter+`}) { totalCount } }`, nil).Get("data.users.totalCount"), want, filter)
	}
}

func TestAClubFollowsItsList(t *testing.T) {
	t.Parallel()
	api, mail := startWithMail(t)
	admin, list := api.As(ClubAdmin), listed("m", 4)
	list = append(list, Vars{"memberNumber": "P", "id": Pilot, "values": Vars{}})
	before := api.Snapshot()
	Equal(t, synced(syncList(admin, list, "dryRun: true")), "+[m0 m1 m2 m3] ~[pilot] =0 -[] kept[]")
	Equal(t, api.Snapshot(), before)
	first := syncList(admin, list, "")
	Equal(t, []any{first.Get("data.result.created.*.version"), first.Get("data.result.updated.*.version")}, [][]int{{1, 1, 1, 1}, {2}})
	before = api.Snapshot()
	Equal(t, synced(syncList(admin, list, "invite: true, leavers: DISABLE")), "+[] ~[] =5 -[] kept[]")
	Equal(t, api.Snapshot(), before)

	list[0] = Vars{"memberNumber": "M0", "values": Vars{"notificationEmail": "moved@example.org"}}
	list[1] = listed("n", 1)[0]
	list[4] = Vars{"memberNumber": "p", "values": Vars{"notificationEmail": "stranger@example.org", "remarks": "taken"}}
	next := syncList(admin, list, "invite: true, leavers: DISABLE")
	Equal(t, synced(next), "+[n0] ~[m0 pilot] =2 -[m1] kept[pilot]")
	Equal(t, []any{next.Get("data.result.leavers.0.accountState"), api.User(Pilot)["notificationEmail"]}, []any{10, "pilot@example.org"})
	Equal(t, mail.Next().To, []string{"n0@example.org"})

	list = append(list, listed("m", 2)[1])
	Equal(t, synced(syncList(admin, list, "overwriteAddresses: true")), "+[] ~[pilot] =5 -[] kept[]")
	Equal(t, api.User(first.Text("data.result.created.1.id"))["accountState"], 10, "nobody is activated by accident")
}

func TestAListCannotLockOutOrTakeOverAClub(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(ClubAdmin, Vars{"memberNumber": "A"})
	made := api.As(ClubAdmin).Act("createApiToken", Vars{"name": "sync", "password": demo.Password, "membersOnly": true}, "token")
	script, list := api.WithToken(made.Text("data.result.token")), listed("m", 9)
	Equal(t, synced(syncList(script, list, "leavers: DISABLE")), "[TOO_MANY_LEAVERS] [[leavers]] <nil>")
	syncList(script, list, "")
	before := api.Snapshot()
	Equal(t, syncList(script, list[:4], "leavers: DISABLE").Get("data.result.userErrors.0.limit"), 5)
	Equal(t, syncList(script, list[:7], "leavers: DISABLE, maxLeavers: 2").Get("data.result.userErrors.0.limit"), 2)
	Equal(t, synced(syncList(script, list, "leavers: DISABLE")), "+[] ~[] =9 -[clubadmin] kept[]")

	own := func(values Vars) []Vars { return append(list[:9:9], Vars{"memberNumber": "a", "values": values}) }
	for _, caller := range []Client{script, api.Client} {
		answer := syncList(caller, own(Vars{"notificationEmail": "x@example.org", "emailConfirmed": false}), "overwriteAddresses: true")
		Equal(t, synced(answer), "+[] ~[] =10 -[] kept[clubadmin]")
	}
	Equal(t, synced(syncList(script, own(Vars{"remarks": "x"}), "")), "[MEMBERS_ONLY_TOKEN] [[members 9]] <nil>")
	promotion := []Vars{{"memberNumber": "m0", "values": Vars{"addRoleIds": ClubAdministrator}}}
	Equal(t, synced(syncList(script, promotion, "")), "[MEMBERS_ONLY_TOKEN] [[members 0 values addRoleIds]] <nil>")
	Equal(t, syncList(script, list, `clubId: "`+OtherClub+`"`).Outcome(), "FORBIDDEN")
	Equal(t, syncList(api.As(Pilot), list, "").Outcome(), "FORBIDDEN")
	Equal(t, syncList(api.Client, list, `clubId: "`+Nothing+`"`).Outcome(), "NOT_FOUND clubId")
	Equal(t, api.Snapshot(), before)
}

func TestAWrongEntryRefusesTheWholeList(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"memberNumber": "P"})
	before, none := api.Snapshot(), Vars{}
	for want, entry := range map[string]Vars{
		"[REPEATED_IN_LIST] [[members 1]]":                     {"memberNumber": "M0", "values": none},
		"[HAS_ANOTHER_NUMBER] [[members 1]]":                   {"memberNumber": "Q", "id": Pilot, "values": none},
		"[NUMBER_TAKEN] [[members 1 memberNumber]]":            {"memberNumber": "P", "id": Sample, "values": none},
		"[NO_SUCH_USER] [[members 1]]":                         {"memberNumber": "Q", "id": OtherAdmin, "values": none},
		"[VALUE_REQUIRED] [[members 1 memberNumber]]":          {"memberNumber": " ", "values": none},
		"[TEXT_NOT_STORABLE] [[members 1 memberNumber]]":       {"memberNumber": "\x00", "id": Sample, "values": none},
		"[NOT_AMONG_VALUES] [[members 1 values clubId]]":       {"memberNumber": "P", "values": Vars{"clubId": Club}},
		"[NOT_AMONG_VALUES] [[members 1 values memberNumber]]": {"memberNumber": "P", "values": Vars{"memberNumber": "Q"}},
		"[NAME_TAKEN] [[members 1 values userName]]":           {"memberNumber": "P", "values": Vars{"userName": "m0"}},
		"[VERSION_CHANGED] [[members 1 expectedVersion]]":      {"memberNumber": "P", "expectedVersion": 0, "values": none},
	} {
		Equal(t, synced(syncList(api.Client, append(listed("m", 1), entry), "")), want+" <nil>")
	}
	twice := []Vars{{"memberNumber": "P", "values": none}, {"id": Pilot, "values": none}}
	Equal(t, synced(syncList(api.Client, twice, "")), "[REPEATED_IN_LIST] [[members 1]] <nil>")
	Equal(t, synced(syncList(api.Client, listed("m", 2001), "")), "[TOO_MANY_USERS] [[members]] <nil>")
	Equal(t, api.Snapshot(), before)
}

func TestAClubsListTakesAFixedNumberOfStatementsAndCanBeUndone(t *testing.T) {
	t.Parallel()
	spans := tracetest.NewSpanRecorder()
	api := Start(t, func(c *server.Config) { c.Traces = sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans)) })
	count := func(prefix string, size int) (counts []int) {
		measure := func(list []Vars) Answer {
			before := len(spans.Started())
			answer := syncList(api.Client, list, "")
			Equal(t, answer.Outcome(), "ok")
			counts = append(counts, len(spans.Started())-before)
			return answer
		}
		list := listed(prefix, size)
		ids := measure(list).Get("data.result.created.*.id").([]any)
		measure(list)
		for i, entry := range list { // Each entry changes other columns than its neighbours.
			for bit, field := range []string{"friendlyName", "notificationEmail", "remarks", "userName"} {
				if (i%15+1)>>bit&1 == 1 {
					entry["values"].(Vars)[field] = fmt.Sprint(prefix, "new", i)
				}
			}
		}
		Equal(t, len(measure(list).Get("data.result.updated").([]any)), size)
		Equal(t, syncList(api.Client, list, "").Get("data.result.unchangedCount"), size)
		var changes []any
		for _, id := range ids {
			changes = append(changes, id, 2)
		}
		Equal(t, undo(api.Client, changes...).Outcome(), "ok")
		Equal(t, syncList(api.Client, listed(prefix, size), "").Get("data.result.unchangedCount"), size)
		return counts
	}
	api.User(Sample) // The first use of a token in an hour is recorded.
	Equal(t, count("few", 8), count("many", 600))
}

func TestTheSameListFromTwoReplicasAddsEachMemberOnce(t *testing.T) {
	t.Parallel()
	api := Start(t)
	replicas := []*API{api, Serve(t, api.DatabaseURL), Serve(t, api.DatabaseURL)}
	for round := range 20 { // One may commit at any point of another's reading.
		var senders sync.WaitGroup
		for _, replica := range replicas {
			senders.Go(func() {
				Equal(t, syncList(replica.Client, listed(fmt.Sprint("m", round, "-"), 10), "").Outcome(), "ok")
			})
		}
		senders.Wait()
	}
	Equal(t, api.SQL("SELECT count(*) || ' ' || max(version) FROM users WHERE member_number IS NOT NULL"), "200 1")
}

func TestACustomRoleCanBeRenamedAndGivesNoRight(t *testing.T) {
	t.Parallel()
	api := Start(t)
	create := func(c Client, name string) Answer {
		return c.Act("createRole", Vars{"name": name}, "role { id key name isCustom }")
	}
	tow := create(api.Client, "Schlepp-Pilötin!")
	id := tow.Text("data.result.role.id")
	Equal(t, tow.Get("data.result.role"), Vars{"id": id, "key": "custom-schlepp-pilotin", "name": "Schlepp-Pilötin!", "isCustom": true})
	Equal(t, create(api.Client, "SystemAdministrator").Get("data.result.role.key"), "custom-systemadministrator")
	for name, want := range map[string]string{"schlepp-pilötin! ": "TAKEN name", "Club administrator": "TAKEN name", " ": "REQUIRED name", "🛩": "ok"} {
		Equal(t, create(api.Client, name).Outcome(), want, name)
	}
	Equal(t, create(api.As(ClubAdmin), "Mine").Outcome(), "FORBIDDEN")
	Equal(t, create(api.NewAPIToken(demo.Password, false), "Mine").Outcome(), "FORBIDDEN")
	Equal(t, api.As(ClubAdmin).Update(Pilot, Vars{"roleIds": id}).Outcome(), "ok")
	Equal(t, api.As(Pilot).GraphQL(`{ users { totalCount } }`, nil).Get("data.users.totalCount"), 1)
	Contains(t, api.Get("/api/v1/userroles").Body, `"RoleApplicationKeyString":"custom-schlepp-pilotin"`)
	Equal(t, api.Do("PUT", "/api/v1/users/"+Pilot, api.Get("/api/v1/users/"+Pilot).Body).Get("UserRoleIds"), []string{id})

	for name, direction := range map[string]string{"Aaa": "ASC", "Zzz": "DESC"} {
		Equal(t, api.Act("updateRole", Vars{"id": id, "name": name}, "role { key }").Get("data.result.role.key"), "custom-schlepp-pilotin")
		sorted := api.GraphQL(`{ users(first: 1, orderBy: {field: ROLE_NAMES, direction: `+direction+`}) { nodes { userName version } } }`, nil)
		Equal(t, sorted.Get("data.users.nodes"), []Vars{{"userName": "pilot", "version": 2}}, name)
	}
	Equal(t, create(api.Client, "Schlepp Pilotin").Get("data.result.role.key"), "custom-schlepp-pilotin-2")
	Equal(t, api.Act("updateRole", Vars{"id": ClubAdministrator, "name": "Boss"}).Outcome(), "INVALID id")
	Equal(t, api.Act("updateRole", Vars{"id": Nothing, "name": "Boss"}).Outcome(), "NOT_FOUND id")
}
