package graph_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// TestDirectWritingGivesTheGeneratedCodesBytes adds history to each selection, which sends it the generated code's way.
func TestDirectWritingGivesTheGeneratedCodesBytes(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.Update(Pilot, Vars{"remarks": "\"\\\r\n\x01<ü>😀"})
	selections := []string{
		"club { id name __typename }", "roles { id key name }", "roles { again: name ... on Role { __typename } }", "other: club { name }",
		"__typename", "alias: userName", "... on User { id version }", "...fragment", "id @skip(if: true)", "club @include(if: false) { id }",
	}
	for _, name := range api.GraphQL(`{ __type(name: "User") { fields { name } } }`, nil).Get("data.__type.fields.*.name").([]any) {
		if name != "club" && name != "roles" && name != "history" {
			selections = append(selections, name.(string))
		}
	}
	random, clubAdmin := rand.New(rand.NewPCG(8, 9)), api.As(ClubAdmin)
	for range 60 {
		chosen := "...fragment"
		for range random.IntN(12) {
			chosen += " " + selections[random.IntN(len(selections))]
		}
		ask := func(selection string) Answer {
			return clubAdmin.GraphQL(`{ viewer { `+selection+` } users { nodes { `+selection+` } } } fragment fragment on User { languageId }`, nil)
		}
		direct, generated := ask(chosen), ask(chosen+" history(first: 0) { __typename }")
		Equal(t, direct.Outcome(), "ok", direct.Body)
		Equal(t, direct.Body, strings.ReplaceAll(generated.Body, `,"history":{"__typename":"UserChangeConnection"}`, ""), chosen)
	}
}
