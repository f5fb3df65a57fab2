package graph_test

import (
	"fmt"
	"testing"

	. "flsusers/server/apitest"
)

func TestNothingRunsUnlessEveryValueIsRight(t *testing.T) {
	t.Parallel()
	api := Start(t)
	before := api.Snapshot()
	good := `updateUser(id: "` + Pilot + `", input: {remarks: "x"}) { __typename }`
	update := func(arguments string) string {
		return `updateUser(id: "` + Sample + `", ` + arguments + `) { __typename }`
	}
	for _, c := range []struct {
		definition, field string
		value             any
	}{
		{"", `updateUser(id: "nope", input: {}) { __typename }`, nil},
		{"", `updateUser(id: 5, input: {}) { __typename }`, nil},
		{"", update(`input: {roleIds: ["` + FirstRole + `", "nope"]}`), nil},
		{"", update(`input: {roleIds: "nope"}`), nil},
		{"", update(`input: {personId: {a: 1}}`), nil},
		{"", update(`input: {lastPasswordChangeOn: "yesterday"}`), nil},
		{"", update(`input: {languageId: 2147483648}`), nil},
		{"", `updateUser(id: "` + Sample + `", input: {}) { user { history(after: 5) { totalCount } } }`, nil},
		{`($v: UUID = "nope")`, update(`input: {personId: $v}`), "unsent"},
		{`($v: UUID = "` + FirstRole + `")`, update(`input: {roleIds: [$v]}`), nil},
		{"($v: UUID!)", `updateUser(id: $v, input: {}) { __typename }`, "nope"},
		{"($v: Int)", update(`input: {}, expectedVersion: $v`), 2147483648},
		{"($v: Int)", update(`input: {}, expectedVersion: $v`), 1.5},
		{"($v: Int)", update(`input: {}, expectedVersion: $v`), "1"},
		{"($v: String)", update(`input: {remarks: $v}`), 5},
		{"($v: String)", update(`input: {remarks: $v}`), true},
		{"($v: Boolean!)", update(`input: {}, dryRun: $v`), "true"},
		{"($v: UpdateUserInput!)", update(`input: $v`), Vars{"remarks": 5}},
		{"($v: UpdateUserInput!)", update(`input: $v`), Vars{"roleIds": []any{FirstRole, nil}}},
		{"($v: UpdateUserInput!)", update(`input: $v`), Vars{"roleIds": [][]string{{FirstRole}}}},
		{"($v: UpdateUserInput!)", update(`input: $v`), Vars{"clubId": "nope"}},
		{"($v: UpdateUserInput!)", update(`input: $v`), []Vars{{}}},
	} {
		variables := Vars{"v": c.value}
		if c.value == "unsent" {
			variables = nil
		}
		query := fmt.Sprintf("mutation%s { a: %s b: %s c: %[2]s }", c.definition, good, c.field)
		answer := api.GraphQL(query, variables)
		Contains(t, "BAD_USER_INPUT GRAPHQL_VALIDATION_FAILED", answer.Outcome())
		Lacks(t, answer.Body, `"data"`)
		Equal(t, api.Snapshot(), before, c)
	}
}

func TestAnOperationGetsOnlyItsOwnDefaults(t *testing.T) {
	t.Parallel()
	api := Start(t)
	a, b := `mutation A($r: String) { ...f }`, `mutation B($r: String = "from B") { ...f }`
	fragment := `fragment f on Mutation { updateUser(id: "` + Sample + `", input: {remarks: $r}) { user { remarks } } }`
	run := func(query, name string) any {
		return api.Do("POST", "/graphql", JSON(Vars{"query": query, "operationName": name})).Get("data.updateUser.user.remarks")
	}
	Equal(t, run(a+b+fragment, "A"), "sample string 5")
	Equal(t, run(b+a+fragment, "A"), "sample string 5")
	Equal(t, run(b+a+fragment, "B"), "from B")
}

func TestEachFieldOfAMutationTellsItsOutcome(t *testing.T) {
	t.Parallel()
	api := Start(t)
	update := `updateUser(id: "` + Pilot + `", input: {friendlyName: "%s"}) { __typename user { friendlyName } problems: userErrors { code field } }`
	answer := api.As(Pilot).GraphQL(fmt.Sprintf(`mutation { a: `+update+` signOut { signedOut } b: `+update+`
		signIn(userName: "pilot", password: "demo-password") { token userErrors { code } } again: signOut { signedOut } }`, "first", "second"), nil)
	Equal(t, answer.Status, 200)
	Equal(t, answer.Get("data"), Vars{
		"a":       Vars{"__typename": "UpdateUserPayload", "user": Vars{"friendlyName": "first"}, "problems": []any{}},
		"signOut": Vars{"signedOut": true},
		"b":       Vars{"__typename": "UpdateUserPayload", "user": nil, "problems": []Vars{{"code": "FAILED", "field": nil}}},
		"signIn":  Vars{"token": nil, "userErrors": []Vars{{"code": "SKIPPED"}}},
		"again":   Vars{"signedOut": false},
	})
	Equal(t, []any{answer.Get("errors.*.path"), answer.Outcome()}, []any{[][]string{{"b"}}, "UNAUTHENTICATED"})
	Equal(t, api.User(Pilot)["friendlyName"], "first")

	// When the first field fails, nothing runs after it.
	answer = api.WithToken("").GraphQL(`mutation { signOut { signedOut } signIn(userName: "pilot", password: "demo-password") { token } }`, nil)
	Equal(t, []any{answer.Get("data"), answer.Outcome()}, []any{nil, "UNAUTHENTICATED"})
	Equal(t, api.SQL("SELECT count(*) FROM tokens WHERE user_id = ?", Pilot), "0")
}

func TestALiteralOfTheWrongShapeIsAValidationError(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, arguments := range []string{
		"orderBy: {field: {}}", "orderBy: {field: []}", "orderBy: {field: [ID]}", `orderBy: {field: "ID"}`, `orderBy: {field: """ID"""}`,
		"orderBy: [{field: ID, direction: {}}]", "orderBy: [[]]", "orderBy: ID", "filter: []", "filter: [{}]", "filter: {status: {}}", "filter: 1",
	} {
		Equal(t, api.GraphQL("{ users("+arguments+") { totalCount } }", nil).Outcome(), "GRAPHQL_VALIDATION_FAILED", arguments)
	}
	Equal(t, api.GraphQL("query($by: UserOrderField! = {}) { users(orderBy: {field: $by}) { totalCount } }", nil).Outcome(), "GRAPHQL_VALIDATION_FAILED")
}

func TestBlockStringsLoseTheirCommonIndent(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for written, want := range map[string]string{
		"first\n    second\n      third":     "first\nsecond\n  third",
		"\n    first\n      second\n  ":      "first\n  second",
		"  ü🛩\r\n\t\tsecond\r\r\t\tlast\n\n": "  ü🛩\nsecond\n\nlast",
		`say \""" and \n` + "\n   x":         `say """ and \n` + "\nx",
		`ends in "quotes"` + "\n":            `ends in "quotes"`,
		" one line ":                         " one line ",
	} {
		const result = `, dryRun: true) { user { remarks } } }`
		inline := "# é\nmutation { updateUser(id: \"" + Pilot + `", input: {friendlyName: "ö", remarks: """` + written + `"""}` + result
		Equal(t, api.GraphQL(inline, nil).Get("data.updateUser.user.remarks"), want)
		asDefault := `mutation($text: String = """` + written + `""") { updateUser(id: "` + Pilot + `", input: {remarks: $text}` + result
		Equal(t, api.GraphQL(asDefault, nil).Get("data.updateUser.user.remarks"), want)
	}
}

func TestIntrospectionGivesNullForListsThatDoNotApply(t *testing.T) {
	t.Parallel()
	const lists = "kind fields { name } interfaces { name } possibleTypes { name } enumValues { name } inputFields { name } isOneOf"
	answer := Start(t).GraphQL(`{ __schema { types { `+lists+` } } __type(name: "PageInfo") { fields { type { `+lists+` } } } }`, nil)
	want := map[any]string{
		"OBJECT": "[fields interfaces]", "INTERFACE": "[fields interfaces possibleTypes]", "ENUM": "[enumValues]", "INPUT_OBJECT": "[inputFields isOneOf]",
		"SCALAR": "[]", "NON_NULL": "[]",
	}
	for _, described := range append(answer.Get("data.__schema.types").([]any), answer.Get("data.__type.fields.*.type").([]any)...) {
		var given []string
		for _, list := range []string{"fields", "interfaces", "possibleTypes", "enumValues", "inputFields", "isOneOf"} {
			if described.(Vars)[list] != nil {
				given = append(given, list)
			}
		}
		Equal(t, fmt.Sprint(given), want[described.(Vars)["kind"]], described.(Vars)["kind"])
	}
}
