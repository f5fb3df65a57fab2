package security_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

const (
	firefox = "Mozilla/5.0 (Android 14; Mobile; rv:128.0) Gecko/128.0 Firefox/128.0"
	device  = "Firefox on Android"
	longAgo = "2000-01-01T00:00:00Z"
)

// event is a SecurityEvent. Null is empty.
type event struct {
	At                       time.Time
	Kind, Text, Cause        string
	ActorID, ActorUserName   string
	UserID, UserFriendlyName string
	SubjectID                string
	Fields                   []fieldChange
	Count                    int
	Device, RequestID        string
}

type fieldChange struct {
	Field         string
	Before, After any
}

const eventFields = `at kind text cause actorId actorUserName userId userFriendlyName subjectId fields { field before after }
	count device requestId`

func decode[T any](t testing.TB, answer Answer, path string) (value T) {
	t.Helper()
	Equal(t, answer.Outcome(), "ok")
	Equal(t, json.Unmarshal([]byte(JSON(answer.Get(path))), &value), nil)
	return value
}

// eventsOf returns what the client sees of the log, oldest first.
func eventsOf(c Client, filter Vars) []event {
	c.T.Helper()
	const query = `query($filter: SecurityEventFilter) { securityLog(first: 500, filter: $filter) { nodes { ` + eventFields + ` } } }`
	events := decode[[]event](c.T, c.GraphQL(query, Vars{"filter": filter}), "data.securityLog.nodes")
	slices.Reverse(events)
	return events
}

// kindsOf joins the events' kinds with spaces.
func kindsOf(events []event) string {
	var kinds []string
	for _, e := range events {
		kinds = append(kinds, e.Kind)
	}
	return strings.Join(kinds, " ")
}

// must runs a mutation that has to succeed.
func must(c Client, mutation string, arguments Vars, fields ...string) Answer {
	c.T.Helper()
	answer := c.Act(mutation, arguments, fields...)
	Equal(c.T, answer.Outcome(), "ok", mutation, arguments)
	return answer
}

func update(c Client, id string, input Vars) {
	c.T.Helper()
	Equal(c.T, c.Update(id, input).Outcome(), "ok", input)
}

func updateApp(c Client, id string, input Vars) {
	c.T.Helper()
	const mutation = `mutation($id: UUID!, $input: AppInput!) { result: updateApp(id: $id, input: $input) { userErrors { code field } } }`
	Equal(c.T, c.GraphQL(mutation, Vars{"id": id, "input": input}).Outcome(), "ok", input)
}

func execute(api *API, statement string, args ...any) {
	api.T.Helper()
	if _, err := api.Store.ExecContext(api.T.Context(), statement, args...); err != nil {
		api.T.Fatalf("%s: %v", statement, err)
	}
}

// now is the database's time.
func now(api *API) string {
	return api.SQL("SELECT to_json(clock_timestamp()) #>> '{}'")
}

// newMember has the demo's password, reads English, and has an address of the same name.
func newMember(api *API, name string, roleIDs ...string) (id string) {
	api.T.Helper()
	id = api.NewUser(name, Vars{"notificationEmail": name + "@example.org", "locale": "en", "roleIds": roleIDs})
	giveDemoPassword(api, id)
	return id
}

// giveDemoPassword saves the time of a hash.
func giveDemoPassword(api *API, id string) {
	execute(api, "UPDATE users SET password_hash = (SELECT password_hash FROM users WHERE id = ?) WHERE id = ?", OtherAdmin, id)
}

func erase(c Client, id string) {
	c.T.Helper()
	must(c, "deleteUser", Vars{"id": id})
	must(c, "eraseUser", Vars{"id": id})
}

func handOver(c Client, id string) (code string) {
	c.T.Helper()
	link, _ := url.Parse(must(c, "createPasswordLink", Vars{"id": id}, "link").Text("data.result.link"))
	return link.Query().Get("code")
}

func newToken(c Client, arguments Vars) Client {
	c.T.Helper()
	arguments["name"], arguments["password"] = "script", demo.Password
	return c.WithToken(must(c, "createApiToken", arguments, "token").Text("data.result.token"))
}

// newHost takes whatever is posted to it, for the length of the test.
func newHost(t testing.TB) string {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	t.Cleanup(server.Close)
	return server.Listener.Addr().String()
}

// newHookURL is a secret, but for its host.
func newHookURL(t testing.TB) string {
	return "http://" + newHost(t) + "/hidden-path?key=hidden-key"
}

func newWebhook(c Client) (id string) {
	c.T.Helper()
	return must(c, "createWebhook", Vars{"url": newHookURL(c.T)}, "webhook { id }").Text("data.result.webhook.id")
}

func signInAtToken(c Client, userName, password string) Answer {
	form := url.Values{"grant_type": {"password"}, "username": {userName}, "password": {password}}.Encode()
	return c.WithToken("").Do(http.MethodPost, "/Token", form, "Content-Type", "application/x-www-form-urlencoded", "User-Agent", firefox)
}

func isSignedIn(c Client) bool {
	return c.GraphQL(`{ viewer { id } }`, nil).Outcome() == "ok"
}
