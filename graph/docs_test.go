package graph_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

func TestTheDocumentedExamples(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	page, err := os.ReadFile("../docs/graphql.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```graphql\n(.*?)```.*?```json\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	Equal(t, len(examples), strings.Count(string(page), "```graphql"))
	for _, example := range examples {
		var answer Answer
		if strings.HasPrefix(example[1], "subscription") {
			stream := api.SSE(example[1], nil)
			deleteUser(api.Client, Pilot)
			answer = stream.Next()
		} else {
			answer = api.GraphQL(example[1], nil)
		}
		documented := JSON(Vars{"data": Answer{Body: example[2]}.Get("")})
		if !regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(documented), "…", `[^"]+`) + "$").MatchString(JSON(answer.Get(""))) {
			t.Errorf("%s\n got: %s\nwant: %s", example[1], answer.Body, documented)
		}
	}
}
