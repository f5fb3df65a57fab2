package security_test

import (
	"fmt"
	"maps"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"

	"flsusers/db/demo"
	"flsusers/internal/security"
	. "flsusers/server/apitest"
)

func readSchema(t *testing.T) *ast.Schema {
	t.Helper()
	source, err := os.ReadFile("../../schema.graphqls")
	Equal(t, err, nil)
	return gqlparser.MustLoadSchema(&ast.Source{Input: string(source)})
}

func TestEveryMutationLeavesATraceOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	mutations := readSchema(t).Mutation.Fields
	for _, mutation := range mutations {
		if !slices.ContainsFunc(trials, func(tr trial) bool { return tr.mutation == mutation.Name }) {
			t.Errorf("%s has no trial: have it write the history or record an event, and add it to trials_test.go", mutation.Name)
		}
	}
	api := Start(t, StartMailServer(t, "smtp").Use)
	stranger := api.As(api.NewUser("stranger", Vars{"clubId": OtherClub}))
	for i, tr := range trials {
		Equal(t, tr.needsNoTrace != "", !tr.writesChange && tr.records == "", tr.mutation, "needs either a trace or a reason")
		s := &scene{API: api, name: fmt.Sprint("member", i), caller: api.Client, actor: Admin}
		s.member = newMember(api, s.name)
		s.user = s.member
		c := call{s, tr, mutations.ForName(tr.mutation), tr.prepare(s)}
		c.expectNothingFromADryRun()
		c.expectNothingFromARefusal(stranger)
		c.expectNothingWithoutItsEvent()
		c.expectItsTrace()
	}
}

// anyID is the subject of an event whose mutation does not return that id.
const anyID = "any"

// call is a trial that is ready to run.
type call struct {
	*scene
	trial
	definition *ast.FieldDefinition
	arguments  Vars
}

func (c call) send(caller Client, arguments Vars, headers ...string) Answer {
	var declared, passed []string
	for _, name := range slices.Sorted(maps.Keys(arguments)) {
		declared = append(declared, "$"+name+": "+c.definition.Arguments.ForName(name).Type.String())
		passed = append(passed, name+": $"+name)
	}
	selection := "userErrors { code field } " + c.secrets
	if c.subjectIn != "" {
		selection += " " + c.subjectIn + " { id }"
	}
	query := fmt.Sprintf("mutation(%s) { result: %s(%s) { %s } }", strings.Join(declared, " "),
		c.mutation, strings.Join(passed, " "), selection)
	body := JSON(Vars{"query": strings.ReplaceAll(query, "()", ""), "variables": arguments})
	return caller.Do(http.MethodPost, "/graphql", body, append(headers, "User-Agent", firefox)...)
}

// stored changes with whatever a mutation may write. It leaves out what the senders and the use of a token change by themselves.
func (c call) stored() string {
	var parts []string
	for table, columns := range map[string]string{
		"security_events": "id, count", "clubs": "x", "roles": "x", "apps": "x", "second_factors": "x",
		"webhooks": "id, secret", "tokens": "id", "deliveries": "id",
	} {
		parts = append(parts, fmt.Sprintf("SELECT ROW(%s)::text FROM %s AS x", columns, table))
	}
	rows := strings.Join(parts, " UNION ALL ")
	return c.Snapshot() + c.SQL("SELECT md5(string_agg(part, '' ORDER BY part)) FROM ("+rows+") AS every (part)")
}

func (c call) expectNothingFromADryRun() {
	if c.definition.Arguments.ForName("dryRun") == nil {
		return
	}
	before, arguments := c.stored(), maps.Clone(c.arguments)
	arguments["dryRun"] = true
	Equal(c.T, c.send(c.caller, arguments).Outcome(), "ok", c.mutation, "as a dry run")
	Equal(c.T, c.stored(), before, c.mutation, "has written in a dry run")
}

func (c call) expectNothingFromARefusal(stranger Client) {
	if c.actor != Admin {
		return
	}
	before := c.stored()
	Equal(c.T, c.send(stranger, c.arguments).Outcome() != "ok", true, c.mutation, "is open to a stranger")
	Equal(c.T, c.stored(), before, c.mutation, "has written although it was refused")
}

// expectNothingWithoutItsEvent has the database refuse the event, to see that the change is in the same commit.
func (c call) expectNothingWithoutItsEvent() {
	if c.records == "" {
		return
	}
	before := c.stored()
	execute(c.API, "ALTER TABLE security_events ADD CONSTRAINT planted CHECK (false) NOT VALID")
	Equal(c.T, c.send(c.caller, c.arguments).Outcome(), "INTERNAL_SERVER_ERROR", c.mutation, "without its event")
	execute(c.API, "ALTER TABLE security_events DROP CONSTRAINT planted")
	Equal(c.T, c.stored(), before, c.mutation, "was stored without its event")
}

func (c call) expectItsTrace() {
	count := func(table string) string { return c.SQL("SELECT count(*) FROM " + table) }
	since, changes, keys := now(c.API), count("user_history"), count("retry_keys")
	key := []string{"Idempotency-Key", "key-of-" + c.name}
	answer := c.send(c.caller, c.arguments, key...)
	Equal(c.T, answer.Outcome(), "ok", c.mutation)
	Equal(c.T, count("user_history") != changes, c.writesChange, c.mutation, "writes the history")

	events := eventsOf(c.Client, Vars{"since": since})
	Equal(c.T, kindsOf(events), c.records, c.mutation)
	if c.subjectIn != "" {
		c.subject = answer.Text("data.result." + c.subjectIn + ".id")
	}
	for _, e := range events {
		if c.subject == anyID && e.SubjectID != "" {
			c.subject = e.SubjectID
		}
		Equal(c.T, []any{e.ActorID, e.ActorUserName, e.UserID, e.SubjectID, e.Device, e.RequestID, e.Count},
			[]any{c.actor, c.User(c.actor)["userName"], c.user, c.subject, device, answer.Header.Get("X-Request-Id"), 1},
			c.mutation, e.Kind)
		Lacks(c.T, e.Text, "%", e.Kind, "(erased)")
	}
	c.expectNoSecret(answer)

	if count("retry_keys") != keys {
		before := c.stored()
		Equal(c.T, c.send(c.caller, c.arguments, key...).Header.Get("Idempotent-Replayed"), "true", c.mutation)
		Equal(c.T, c.stored(), before, c.mutation, "has written again in a retry")
	}
}

// secretPart finds the end of a secret, or the code of a link.
var secretPart = regexp.MustCompile(`([\w+/=-]{10,})"`)

func (c call) expectNoSecret(answer Answer) {
	secrets := []string{demo.Password, chosenPassword, "hidden-path", "hidden-key"}
	if c.secrets != "" {
		found := secretPart.FindAllStringSubmatch(JSON(answer.Get("data.result."+c.secrets)), -1)
		Equal(c.T, len(found) > 0, true, c.mutation, "returns no secret:", answer.Body)
		for _, match := range found {
			secrets = append(secrets, strings.TrimPrefix(match[1], "code="))
		}
	}
	const rows = "SELECT e::text FROM security_events AS e UNION ALL SELECT a::text FROM security_alerts AS a"
	Lacks(c.T, c.SQL("SELECT string_agg(one, ' ') FROM ("+rows+") AS every (one)"), secrets...)
}

func TestSomeTestProducesEveryKind(t *testing.T) {
	t.Parallel()
	var produced []string
	for _, tr := range trials {
		produced = append(produced, strings.Fields(tr.records)...)
	}
	for _, others := range []string{"sign_in_test.go", "../../cmd/flsusers/security_log_test.go"} {
		source, err := os.ReadFile(others)
		Equal(t, err, nil)
		produced = append(produced, regexp.MustCompile(`[A-Z_]{6,}`).FindAllString(string(source), -1)...)
	}
	for _, kind := range security.Kinds {
		Equal(t, slices.Contains(produced, string(kind)), true, "no test expects", kind)
	}
}
