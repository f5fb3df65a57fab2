package graph_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// TestDirectWritingGivesTheGeneratedCodesBytes gets its reference by also asking for a field that package direct lacks.
// The generated code then writes the whole user.
func TestDirectWritingGivesTheGeneratedCodesBytes(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"remarks": "\"\\\r\n\x01<ü>😀"})
	api.Update(Pilot, Vars{"memberNumber": "P-7", "addRoleIds": newRole(api.Client, "Board", Club)})
	// A list reads only the columns that it needs, so a missing one must show.
	api.Update(Pilot, Vars{"personId": Nothing, "locale": "fr", "lastPasswordChangeOn": "2020-01-01T00:00:00Z", "forcePasswordChangeNextLogon": true})
	api.SQL("UPDATE users SET has_second_factor = true, last_sign_in_at = now() WHERE id = ? RETURNING 1", Pilot)
	api.Update(Sample, Vars{"remarks": "undone"})
	undo(api.Client, Sample, 2)
	api.Act("createPasswordLink", Vars{"id": Sample})
	for range 5 {
		api.SignIn("pilot", "wrong")
	}
	fieldsOf := func(typeName string, except ...string) (names []string) {
		for _, name := range api.GraphQL(`{ __type(name: "`+typeName+`") { fields { name } } }`, nil).Get("data.__type.fields.*.name").([]any) {
			if !slices.Contains(except, name.(string)) {
				names = append(names, name.(string))
			}
		}
		return names
	}
	change := "{ __typename fields { field before after __typename } " + strings.Join(fieldsOf("UserChange", "fields"), " ") + " }"
	selections := append(fieldsOf("User", "club", "roles", "history", "deliveries", "sessions"), "deliveries { kind state }",
		"club { nodeId id name isDeleted __typename }",
		"roles { nodeId id key name label isDeleted club { id name } }", "roles { again: name ... on Role { __typename } }", "other: club { name }",
		"__typename", "alias: userName", "... on User { id version }", "... on Node { nodeId }", "id @skip(if: true)", "club @include(if: false) { id }",
		"history { totalCount nodes "+change+" pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }",
		`older: history(first: 1, after: "v2") { edges { cursor node `+change+` } pageInfo { endCursor } }`)

	random, clubAdmin := rand.New(rand.NewPCG(8, 9)), api.As(ClubAdmin)
	nodeIDs := clubAdmin.GraphQL(`{ users { nodes { nodeId } } }`, nil).Get("data.users.nodes.*.nodeId").([]any)
	for i := range len(selections) + 40 {
		chosen := selections[i%len(selections)]
		for range random.IntN(12) * (i / len(selections)) { // First each alone.
			chosen += " " + selections[random.IntN(len(selections))]
		}
		fragment := " fragment chosen on User { " + chosen + " version }"
		var generated []string
		for _, id := range nodeIDs {
			const query = `query($id: ID!) { node(nodeId: $id) { ... on User { extra: needsSecondFactor } ...chosen } }`
			body := clubAdmin.GraphQL(query+fragment, Vars{"id": id}).Body
			fields, hasExtra := strings.CutPrefix(body, `{"data":{"node":{"extra":false,`)
			Equal(t, hasExtra, true, body)
			generated = append(generated, "{"+strings.TrimSuffix(fields, "}}"))
		}
		Equal(t, clubAdmin.GraphQL(`{ viewer { ...chosen } users { nodes { ...chosen } edges { node { ...chosen } } } }`+fragment, nil).Body,
			`{"data":{"viewer":`+generated[1]+`,"users":{"nodes":[`+strings.Join(generated, ",")+`],"edges":[{"node":`+strings.Join(generated, `},{"node":`)+`}]}}}`)
		Equal(t, clubAdmin.GraphQL(`{ user(id: "`+ClubAdmin+`") { ...chosen } }`+fragment, nil).Body, `{"data":{"user":`+generated[1]+`}}`)
	}
}
