package graph_test

import (
	"fmt"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// The service remembers what it has worked out from a text. Nothing of one request may reach the next that way.
func TestOneTextFollowsItsVariables(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var uses strings.Builder
	for i := range 20 {
		fmt.Fprintf(&uses, " a%d: userByName(userName: $name) { id }", i)
	}
	named := "query($name: String!) {" + uses.String() + " }"
	for range 2 {
		const chosen = `query($all: Boolean!) { viewer { ...names } } fragment names on User { userName version @include(if: $all) }`
		Equal(t, api.GraphQL(chosen, Vars{"all": false}).Body, `{"data":{"viewer":{"userName":"admin"}}}`)
		Contains(t, api.GraphQL(chosen, Vars{"all": true}).Body, `"version":`)

		const paged = `query($size: Int) { users(first: $size) { nodes { history(first: 500) { nodes { version } } } } }`
		Equal(t, api.GraphQL(paged, Vars{"size": 1}).Get("errors"), nil)
		Equal(t, api.GraphQL(paged, Vars{"size": 500}).Outcome(), "LIMIT_EXCEEDED")

		Equal(t, api.GraphQL(named, Vars{"name": "pilot"}).Get("errors"), nil)
		Equal(t, api.GraphQL(named, Vars{"name": strings.Repeat("a", 900_000)}).Outcome(), "LIMIT_EXCEEDED")
	}
}

func TestOneTextShowsEachCallersOwnData(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, id := range []string{Pilot, OtherAdmin, Pilot} {
		answer := api.As(id).GraphQL(`{ viewer { history { nodes { userId } } } again: viewer { club { id } } }`, nil)
		Equal(t, answer.Get("data.viewer.history.nodes.0.userId"), id)
		Equal(t, answer.Get("data.again.club.id"), api.User(id)["clubId"])
	}
}

func TestAFragmentIsMergedOnlyWhereItMeetsAnother(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const query = `{ a: users(first: 1) { ...names } b: users(first: 1) { ...names nodes { accountState } } }
		fragment names on UserConnection { nodes { userName } }`
	for range 2 {
		Equal(t, api.GraphQL(query, nil).Body,
			`{"data":{"a":{"nodes":[{"userName":"admin"}]},"b":{"nodes":[{"userName":"admin","accountState":1}]}}}`)
	}
}
