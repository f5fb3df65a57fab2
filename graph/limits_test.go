package graph_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func TestLimits(t *testing.T) {
	t.Parallel()
	api := Start(t)
	aliases := func(n int, field string) (text string) {
		for i := range n {
			text += fmt.Sprintf(" a%d: %s", i, field)
		}
		return text
	}
	doubling := "{ viewer { ...f0 } } fragment f60 on User { id }"
	for i := range 60 {
		doubling += fmt.Sprintf(" fragment f%d on User { ...f%d ...f%[2]d }", i, i+1)
	}
	for query, want := range map[string]string{
		"{" + strings.Repeat("...{", 8) + strings.Repeat(" __typename", 2900) + strings.Repeat("}", 9):       "ok",
		"{" + strings.Repeat("a", 101) + ": __typename }":                                                    "LIMIT_EXCEEDED",
		"{ __typename }" + strings.Repeat("\n#", 3000):                                                       "LIMIT_EXCEEDED",
		strings.Repeat("{[", 100_000):                                                                        "LIMIT_EXCEEDED",
		`{ __type(name: "User") {` + strings.Repeat("ofType {", 20) + "name" + strings.Repeat("}", 22):       "LIMIT_EXCEEDED",
		"{" + aliases(40, "__schema { types { fields { args { name description type { name } } } } }") + "}": "LIMIT_EXCEEDED",
		`{ users(first: 500) { nodes { history(first: 500) { nodes { version } } } } }`:                      "LIMIT_EXCEEDED",
		"{" + aliases(501, "changeCursor") + "}":                                                             "LIMIT_EXCEEDED",
		"{ viewer {" + aliases(60, "remarks") + "} }":                                                        "LIMIT_EXCEEDED",
		doubling:                           "LIMIT_EXCEEDED",
		`{ viewer { ... @defer { id } } }`: "GRAPHQL_VALIDATION_FAILED",
		`{ user(id: 99999999999999999999) { id } }`: "GRAPHQL_VALIDATION_FAILED",
		`{ users(first: 500) { totalCount edges { cursor node { id version createdAt canUpdate club { id name } roles { id key name } ` + UserFields + ` } } } }`: "ok",
	} {
		Equal(t, api.GraphQL(query, nil).Outcome(), want, query[:min(len(query), 70)])
	}
	updates := api.GraphQL("mutation {"+aliases(150, `updateUser(id: "`+Pilot+`", input: {remarks: "x"}) { user { id } }`)+"}", nil)
	Contains(t, updates.Body, "LIMIT_EXCEEDED", "3000 tokens")
	manyWalks := strings.Repeat("{...F}", 370) + "fragment F on Query "
	for query, want := range map[string]string{
		manyWalks + `{ users(orderBy: {field: "` + strings.Repeat("x", 900_000) + `"}) { totalCount } }`:                        "LIMIT_EXCEEDED",
		manyWalks + `{ users(first: ` + strings.Repeat("[", 700) + strings.Repeat("]", 700) + `) { totalCount } }`:              "LIMIT_EXCEEDED",
		manyWalks + "{" + strings.Repeat(strings.Repeat("x", 100)+" ", 1400) + "}":                                              "GRAPHQL_VALIDATION_FAILED",
		`subscription { userChanged { user {` + aliases(5, "remarks") + `} } }`:                                                 "LIMIT_EXCEEDED",
		`mutation { updateUser(id: "` + Admin + `", input: {remarks: "` + strings.Repeat("x", 900_000) + `"}) { __typename } }`: "ok",
	} {
		Equal(t, api.GraphQL(query, nil).Outcome(), want, query[len(query)-40:])
	}
	for _, field := range []string{"viewer", `userByName(userName: "admin")`, `user(id: "` + Admin + `")`} {
		Equal(t, api.GraphQL("{"+aliases(40, field+" { remarks }")+"}", nil).Text("errors.0.extensions.code"), "LIMIT_EXCEEDED", field)
	}
	reused := "query($order: [UserOrder!]) {" + aliases(20, "users(first: 1, orderBy: $order) { totalCount }") + "}"
	Equal(t, api.GraphQL(reused, Vars{"order": slices.Repeat([]Vars{{"field": "ID"}}, 5000)}).Outcome(), "LIMIT_EXCEEDED")
	Equal(t, len(api.GraphQL("{"+aliases(100, "unknown")+"}", nil).Get("errors").([]any)), 20)

	large := JSON(Vars{"query": "{ __typename }", "padding": strings.Repeat("x", 1<<20)})
	Equal(t, api.Do("POST", "/graphql", large).Status, 413)
	Equal(t, api.Do("POST", "/graphql", large, "Transfer-Encoding", "chunked").Status, 413)
}

func TestOrdinaryQueriesPass(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var spreads, fragments string
	for i := range 40 {
		spreads += fmt.Sprint(" ...f", i)
		fragments += fmt.Sprint(" fragment f", i, " on User { id __typename club { id __typename } roles { id __typename } id __typename }")
	}
	const dear = `users(first: 500) %s { nodes { history(first: 500) { nodes { version } } } }`
	for _, query := range []string{
		`{ users(first: 50) { nodes { notes: remarks } } }`,
		`{ viewer { history { nodes { fields { old: before new: after } } } } }`,
		`{ users(first: 500) { nodes { history(first: 1) { nodes { at } } } } }`,
		`{ users { nodes {` + spreads + ` } } }` + fragments,
		`{ __typename ` + fmt.Sprintf(dear, "@include(if: false)") + ` }`,
		`query($hide: Boolean! = true) { __typename ... @skip(if: $hide) { ` + fmt.Sprintf(dear, "") + ` } }`,
		`{ users(first: 500) { __typename totalCount pageInfo { hasNextPage endCursor } edges { __typename cursor node {
			__typename nodeId id version createdAt updatedAt canUpdate canDelete ` + UserFields + `
			club { __typename id name } roles { __typename id key name }
			history(first: 5) { __typename edges { __typename cursor node {
				__typename nodeId version action at door actorName fields { __typename field before after } } } } } } } }`,
	} {
		Equal(t, api.GraphQL(query, nil).Outcome(), "ok", query)
	}

	conflicting := api.GraphQL(`{ users { nodes {`+spreads+` club { id: name } } } }`+fragments, nil)
	Contains(t, conflicting.Text("errors.0.message"), `"name" and "id" are different fields`)

	refusal := api.GraphQL("{ "+fmt.Sprintf(dear, "")+" }", nil)
	Contains(t, refusal.Text("errors.0.message"), "costs 502300", "limit is 200000", "most expensive field is users.nodes.history,")
	Equal(t, []any{refusal.Get("errors.0.extensions.cost"), refusal.Get("errors.0.extensions.limit")}, []int{502300, 200000})
}

func TestFieldsUnderOneKeyMustBeOneField(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for selection, isValid := range map[string]bool{
		`viewer { id id } viewer { id }`:                                true,
		`viewer { a: userName a: friendlyName }`:                        false,
		`viewer { club { a: id } } ... { viewer { club { a: name } } }`: false,
		`users(first: 1) { totalCount } users(first: 2) { totalCount }`: false,
		`users(first: 1) { totalCount } users { totalCount }`:           false,
		`users(filter: {deleted: true, hasPassword: true}) { totalCount } users(filter: {hasPassword: true, deleted: true}) { totalCount }`: true,
		`node(nodeId: "") { ... on User { a: userName } ... on Club { a: name } }`:                                                          true,
		`node(nodeId: "") { ... on User { a: remarks } ... on Club { a: name } }`:                                                           false,
		`node(nodeId: "") { ... on User { a: __typename } ... on Club { a: name } }`:                                                        true,
		`node(nodeId: "") { ... on Club { a: __typename } ... on User { a: remarks } }`:                                                     false,
		`node(nodeId: "") { a: __typename ... on Club { a: name } }`:                                                                        false,
	} {
		outcome := api.GraphQL("{ "+selection+" }", nil).Outcome()
		Equal(t, []bool{outcome == "ok", outcome == "GRAPHQL_VALIDATION_FAILED"}, []bool{isValid, !isValid}, selection)
	}
}

func TestHistoryCostsOneStatementForAPage(t *testing.T) {
	t.Parallel()
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	api := Serve(t, proxy.URL)
	for i := range 30 {
		api.NewUser(fmt.Sprint("user", i), nil)
	}
	for _, items := range []string{"nodes { %s }", "edges { node { %s } }"} {
		before := proxy.Statements.Load()
		answer := api.GraphQL("{ users { "+fmt.Sprintf(items, "history(first: 1) { nodes { actorName fields { field } } }")+" } }", nil)
		Equal(t, []any{strings.Count(answer.Body, "actorName"), proxy.Statements.Load() - before}, []any{35, 3}, "the caller, the users, the history")
	}
}

func TestAnAnswerWithTooMuchTextIsRefused(t *testing.T) {
	t.Parallel()
	api := Start(t)
	start := now(api.Client)
	var id string
	for i := range 40 {
		id = api.NewUser(fmt.Sprint("user", i), Vars{"remarks": strings.Repeat("x", 900_000)})
	}
	for query, want := range map[string]string{
		`{ users { nodes { remarks } } }`:                                                    "LIMIT_EXCEEDED",
		`{ users { nodes { history { nodes { fields { after } } } } } }`:                     "LIMIT_EXCEEDED",
		`{ changes { nodes { fields { after } } } }`:                                         "LIMIT_EXCEEDED",
		`{ users(last: 20) { nodes { a: remarks } edges { node { b: remarks } } } }`:         "LIMIT_EXCEEDED",
		`{ users(last: 20) { nodes { remarks } } }`:                                          "ok",
		`{ users { nodes { remarks @skip(if: true) history { nodes { at } } } } } # remarks`: "ok",
	} {
		Equal(t, api.GraphQL(query, nil).Outcome(), want, query)
	}
	stream := api.SSE(`subscription($after: Cursor) { userChanged(after: $after) { user { id } } }`, Vars{"after": start})
	for range 39 {
		stream.Next()
	}
	Equal(t, stream.Next().Get("data.userChanged.user.id"), id)
}

func TestBatches(t *testing.T) {
	t.Parallel()
	api := Start(t)
	send := func(queries ...string) Answer {
		var batch []Vars
		for _, query := range queries {
			batch = append(batch, Vars{"query": query})
		}
		return api.Do("POST", "/graphql", JSON(batch))
	}
	update := `mutation { updateUser(id: "` + Admin + `", input: {remarks: "batched"}) { __typename } }`
	answer := send(update, `{ nothing }`, `subscription { userChanged { cursor } }`, `{ viewer { remarks } }`)
	Equal(t, answer.Get("*.errors.0.extensions.code"), []any{nil, "GRAPHQL_VALIDATION_FAILED", "BAD_REQUEST", nil})
	Equal(t, answer.Get("3.data.viewer.remarks"), "batched")

	before := api.Snapshot()
	half := `{ users(first: 500) { nodes { history(first: 125) { nodes { version } } } } }`
	Equal(t, send(half).Get("0.errors"), nil)
	Equal(t, send(strings.Replace(update, "batched", "no", 1), half, half).Get("*.errors.0.extensions.code"), slices.Repeat([]string{"LIMIT_EXCEEDED"}, 3))
	Equal(t, api.Snapshot(), before)
	Equal(t, send(slices.Repeat([]string{"{ __typename }"}, 51)...).Status, 400)
	Equal(t, api.Do("POST", "/graphql", `[5]`).Status, 400)

	guesses := send(slices.Repeat([]string{`mutation { signIn(userName: "pilot", password: "wrong") { userErrors { code } } }`}, 50)...)
	Equal(t, []int{strings.Count(guesses.Body, "INVALID"), strings.Count(guesses.Body, "FORBIDDEN")}, []int{5, 45})
}

func pack(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = io.WriteString(writer, text)
	_ = writer.Close()
	return packed.String()
}

func TestGzip(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"remarks": strings.Repeat("long ", 1000)})
	long := `{ user(id: "` + Pilot + `") { remarks } }`
	for _, c := range []struct{ path, body, accept, want string }{
		{"/graphql", JSON(Vars{"query": long}), "application/json, text/event-stream", "gzip"},
		{"/api/v1/users/" + Pilot, "", "application/xml", "gzip"},
		{"/graphql", JSON(Vars{"query": "{ __typename }"}), "", ""},
		{"/graphql", JSON(Vars{"query": long}), "text/event-stream", ""},
		{"/graphql", JSON(Vars{"query": `mutation { signIn(userName: "pilot", password: "demo-password") { user { remarks } } }`}), "", ""},
		{"/graphql", JSON([]Vars{{"query": long}, {"query": `mutation { createPasswordLink(id: "` + Pilot + `") { link } }`}}), "", ""},
	} {
		method := "POST"
		if c.body == "" {
			method = "GET"
		}
		answer := api.Do(method, c.path, c.body, "Accept", c.accept, "Accept-Encoding", "zstd, br, gzip")
		Equal(t, []any{answer.Status, answer.Header.Get("Content-Encoding"), answer.Header.Get("No-Gzip-Compression")}, []any{200, c.want, ""}, c)
		if c.want == "gzip" {
			reader, err := gzip.NewReader(strings.NewReader(answer.Body))
			Equal(t, err, nil)
			unpacked, _ := io.ReadAll(reader)
			Equal(t, string(unpacked), api.Do(method, c.path, c.body, "Accept", c.accept, "Accept-Encoding", "gzip;q=0").Body)
		}
	}

	record := api.Get("/api/v1/users/" + Pilot).Body
	for _, c := range [][3]string{{"POST", "/graphql", JSON(Vars{"query": long})}, {"PUT", "/api/v1/users/" + Pilot, record}} {
		send := func(body, encoding string) int { return api.Do(c[0], c[1], body, "Content-Encoding", encoding).Status }
		padded := c[2] + strings.Repeat(" ", 1<<20-len(c[2]))
		Equal(t, []int{send(pack(padded), "GZIP"), send(pack(padded+" "), "gzip"), send(c[2], "gzip"), send(c[2], "br"), send(c[2], "identity")},
			[]int{200, 413, 400, 415, 200}, c[1])
	}
}
