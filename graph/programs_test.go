package graph_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"regexp"
	"testing"

	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

// withHeader has a client send one more header with each request.
func withHeader(c Client, name, value string) Client {
	c.HTTP = &http.Client{Transport: headerAdder{c.HTTP.Transport, name, value}}
	return c
}

type headerAdder struct {
	next        http.RoundTripper
	name, value string
}

func (h headerAdder) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Header.Set(h.name, h.value)
	return h.next.RoundTrip(r)
}

func TestARefusalHasItsTextInTheCallersLanguage(t *testing.T) {
	t.Parallel()
	api := Start(t)
	refuse := func(c Client) any {
		return c.GraphQL(`mutation($id: UUID!) { updateUser(id: $id, input: {friendlyName: ""}) { ...on UpdateUserPayload { userErrors { said: text } } } }`,
			Vars{"id": Pilot}).Get("data.updateUser.userErrors.0.said")
	}
	const english, french = "Name: Please fill in this field.", "Nom\u00a0: Veuillez remplir ce champ."
	pilot := api.As(Pilot)
	for header, want := range map[string]string{"": english, "es": english, "fr;q=0": english, "fr-CH": french, "es, de;q=0.4, FR;q=0.8": french} {
		Equal(t, refuse(withHeader(pilot, "Accept-Language", header)), want, header)
	}
	Equal(t, pilot.Update(Pilot, Vars{"locale": "fr"}).Outcome(), "ok")
	Equal(t, refuse(withHeader(pilot, "Accept-Language", "de")), french, "the locale goes first")

	stranger := withHeader(api.WithToken(""), "Accept-Language", "de")
	short := stranger.Act("resetPassword", Vars{"id": Pilot, "code": "x", "newPassword": "short"}, "userErrors { reason limit text }")
	Equal(t, short.Get("data.result.userErrors.0.limit"), 8)
	Contains(t, short.Text("data.result.userErrors.0.text"), "Neues Passwort: ", " 8 ")
	list := pilot.GraphQL(`mutation($id: UUID!) { updateUsers(ids: [$id], input: {friendlyName: null}) { userErrors { text } } }`, Vars{"id": Pilot})
	Equal(t, list.Get("data.updateUsers.userErrors.*.text"), []string{french})
}

func TestTopLevelErrorsHaveAReason(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for query, want := range map[string]string{
		"":                                       "UNREADABLE_REQUEST",
		"{":                                      "SYNTAX_ERROR",
		"{ nothing }":                            "INVALID_DOCUMENT",
		`{ user(id: "7") { id } }`:               "BAD_VALUE",
		"{ users(first: 501) { totalCount } }":   "BAD_PAGE",
		`{ changesSince(after: "") { cursor } }`: "BAD_CURSOR",
	} {
		Equal(t, api.GraphQL(query, nil).Get("errors.0.extensions.reason"), want, query)
	}
	Equal(t, api.WithToken("").GraphQL("{ viewer { id } }", nil).Get("errors.0.extensions.reason"), "NO_VALID_TOKEN")
	unknownHash := api.Do("POST", "/graphql", `{"extensions": {"persistedQuery": {"version": 1, "sha256Hash": "00"}}}`)
	Equal(t, unknownHash.Get("errors.0.extensions.reason"), "PERSISTED_QUERY_NOT_FOUND")
}

func TestPollingMissesNothingAndRepeatsNothing(t *testing.T) {
	t.Parallel()
	api := Start(t)
	clubAdmin := api.As(ClubAdmin).NewAPIToken(demo.Password, true)
	start := clubAdmin.GraphQL(`{ changeCursor }`, nil).Get("data.changeCursor")
	for i := range 4 {
		api.Update(Sample, Vars{"remarks": fmt.Sprint(i)})
		api.Update(OtherAdmin, Vars{"remarks": fmt.Sprint(i)})
	}
	api.Update(Pilot, Vars{"clubId": OtherClub, "remarks": "not for the former club"})
	poll := func(after any, first int) Answer {
		return clubAdmin.GraphQL(`query($after: Cursor!, $first: Int) { result: changesSince(after: $after, first: $first) {
			events { change { version fields { after } } user { userName history { nodes { version } } } } cursor hasMore } }`, Vars{"after": after, "first": first})
	}

	Equal(t, poll(start, 0).Get("data.result"), Vars{"events": []any{}, "cursor": start, "hasMore": true})
	first := poll(start, 3)
	Equal(t, []any{first.Get("data.result.events.*.change.version"), first.Get("data.result.hasMore")}, []any{[]int{2, 3, 4}, true})
	Equal(t, first.Get("data.result.events.0.user.history.nodes.*.version"), []int{5, 4, 3, 2, 1})
	second := poll(first.Get("data.result.cursor"), 2)
	Equal(t, []any{second.Get("data.result.events.*.user.userName"), second.Get("data.result.hasMore")}, []any{[]any{"sample string 6", nil}, false})
	Lacks(t, second.Body, OtherClub, "not for the former club")
	Equal(t, poll(second.Get("data.result.cursor"), 100).Get("data.result.events"), []any{})

	manual, _ := os.ReadFile("../docs/programs.md")
	documented := regexp.MustCompile("(?s)```graphql\n([^`]*changesSince.*?)```").FindSubmatch(manual)[1]
	Equal(t, len(api.GraphQL(string(documented), Vars{"after": start}).Get("data.changesSince.events").([]any)), 9)
	api.SQL("UPDATE history_origin SET identity = 'another cluster' RETURNING 1")
	Equal(t, poll(start, 1).Outcome(), "CURSOR_EXPIRED")
}

func newMembersOnlyToken(c Client) Client {
	return c.WithToken(c.Act("createApiToken", Vars{"name": "sync", "password": demo.Password, "membersOnly": true}, "token").Text("data.result.token"))
}

func reasonsOf(c Client, mutation string) any {
	return c.GraphQL("mutation { result: "+mutation+" { userErrors { reason } } }", nil).Get("data.result.userErrors.*.reason")
}

func TestAMembersOnlyTokenCannotTakeOverTheClub(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	script := newMembersOnlyToken(api.Client)
	session := api.GraphQL(`{ viewer { sessions { id } } }`, nil).Text("data.viewer.sessions.0.id")
	executor, gone := api.NewUser("executor", Vars{"roleIds": []string{WorkflowExecutor}}), api.NewUser("gone", Vars{"roleIds": []string{ClubAdministrator}})
	api.Act("deleteUser", Vars{"id": gone})
	api.Update(Sample, Vars{"roleIds": []string{ClubAdministrator}})
	api.Update(Sample, Vars{"roleIds": []string{}})
	before := api.Snapshot()

	refused := []string{
		`restoreUser(id: "` + gone + `")`, `eraseUser(id: "` + gone + `")`, `endSession(id: "` + session + `")`,
		`undoChanges(changes: {userId: "` + Sample + `", version: 3})`,
	}
	for _, role := range []string{SystemAdministrator, ClubAdministrator, WorkflowExecutor} {
		input := `{userName: "new", friendlyName: "New", notificationEmail: "new@example.org", roleIds: ["` + role + `"]}`
		refused = append(refused, "createUser(input: "+input+")", "createUsers(inputs: "+input+")",
			`updateUser(id: "`+Pilot+`", input: {addRoleIds: ["`+role+`"]})`, `updateUsers(ids: ["`+Pilot+`"], input: {roleIds: ["`+role+`"]})`)
	}
	for _, holder := range []string{Admin, ClubAdmin, executor} {
		for _, mutation := range []string{
			`updateUser(id: %q, input: {})`, `updateUser(id: %q, input: {roleIds: []})`, `updateUsers(ids: %q, input: {remarks: "x"})`,
			`deleteUser(id: %q)`, `deleteUsers(ids: %q)`, `inviteUser(id: %q)`, `inviteUsers(ids: %q)`, `createPasswordLink(id: %q)`,
			`setPassword(id: %q, newPassword: "taken over")`, `unblockUser(id: %q)`, `signOutEverywhere(id: %q)`,
			`removeSecondFactor(id: %q, password: "demo-password")`,
		} {
			refused = append(refused, fmt.Sprintf(mutation, holder))
		}
	}
	for _, mutation := range refused {
		Equal(t, reasonsOf(script, mutation), []string{"MEMBERS_ONLY_TOKEN"}, mutation)
	}
	Equal(t, script.Do("DELETE", "/api/v1/users/"+ClubAdmin, "").Status, 403)
	Equal(t, api.Snapshot(), before)

	Equal(t, script.Update(Pilot, Vars{"roleIds": []string{FirstRole}}).Outcome(), "ok")
	offered := script.GraphQL(`{ grantableRoles { key } viewer { canUpdate editableFields sessions { membersOnly } } }`, nil)
	Equal(t, offered.Get("data.grantableRoles.*.key"), []string{"FlightOperator", "SampleRole1", "SampleRole2"})
	Equal(t, offered.Get("data.viewer"), Vars{"canUpdate": false, "editableFields": []any{}, "sessions": []Vars{{"membersOnly": true}, {"membersOnly": false}}})
	Equal(t, script.GraphQL(`mutation { signOut { signedOut } }`, nil).Get("data.signOut.signedOut"), true)
}

func TestTheLinkOfAMembersOnlyTokenOpensNoAdministratorsAccount(t *testing.T) {
	t.Parallel()
	for _, hasTrigger := range []bool{true, false} {
		api := Start(t)
		if !hasTrigger {
			_, err := api.Store.ExecContext(t.Context(), "DROP TRIGGER users_void_handed_over_codes ON users")
			Equal(t, err, nil)
		}
		handOver := func(maker Client) func() string {
			link, _ := url.Parse(maker.Act("createPasswordLink", Vars{"id": Pilot}, "link").Text("data.result.link"))
			return func() string {
				return api.Act("confirmEmail", Vars{"id": Pilot, "code": link.Query().Get("code")}).Outcome()
			}
		}
		narrow, full := handOver(newMembersOnlyToken(api.Client)), handOver(api.NewAPIToken(demo.Password, false))
		Equal(t, narrow(), "ok")
		api.Update(Pilot, Vars{"roleIds": []string{ClubAdministrator}})
		Equal(t, []string{narrow(), full()}, []string{"INVALID code", "ok"}, hasTrigger)
	}
}

func TestTheOldServerGetsKeysUntouchedAndNoMembersOnlyToken(t *testing.T) {
	t.Parallel()
	old := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Idempotent-Replayed", r.Header.Get("Idempotency-Key"))
	}))
	t.Cleanup(old.Close)
	api := Start(t, func(c *server.Config) { c.OldServer, _ = url.Parse(old.URL) })
	Equal(t, api.Do("POST", "/api/v1/flights", "{}", "Idempotency-Key", `""`).Header.Get("Idempotent-Replayed"), `""`)
	Equal(t, newMembersOnlyToken(api.Client).Get("/api/v1/flights").Status, 403)
}

func TestASessionShowsItsDeviceAndItsLastUse(t *testing.T) {
	t.Parallel()
	api := Start(t)
	phone := withHeader(api.Client, "User-Agent", "Mozilla/5.0 (Android 14; Mobile; rv:130.0) Gecko/130.0 Firefox/130.0")
	pilot := api.WithToken(phone.SignIn("pilot", demo.Password).Text("data.result.token"))
	session := func(field string) any {
		return api.GraphQL(`query($id: UUID!) { user(id: $id) { sessions { device lastUsedAt } } }`, Vars{"id": Pilot}).Get("data.user.sessions.0." + field)
	}
	Equal(t, []any{session("device"), session("lastUsedAt")}, []any{"Firefox on Android", nil})

	lastUsed := func(ago string) any {
		api.SQL("UPDATE tokens SET last_used_at = now() - ?::interval WHERE user_id = ? RETURNING 1", ago, Pilot)
		return session("lastUsedAt")
	}
	pilot.User(Pilot)
	Equal(t, session("lastUsedAt") != nil, true)
	recent := lastUsed("50 minutes")
	pilot.User(Pilot)
	Equal(t, session("lastUsedAt"), recent, "nothing is written within the hour")
	stream := pilot.SSE(`subscription { userChanged { cursor } }`, nil)
	defer stream.Close()
	lastUsed("61 minutes")
	Eventually(t, "an open subscription counts as use", func() bool {
		return api.SQL("SELECT (last_used_at > now() - interval '1 hour')::text FROM tokens WHERE user_id = ?", Pilot) == "true"
	})
}
