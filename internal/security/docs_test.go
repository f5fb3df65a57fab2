package security_test

import (
	"os"
	"regexp"
	"testing"

	"flsusers/internal/security"
	. "flsusers/server/apitest"
)

func TestTheManualHasEachKindAndAnExampleThatRuns(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../docs/security-log.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, kind := range security.Kinds {
		Contains(t, string(page), "`"+string(kind)+"`")
	}
	api := Start(t)
	api.SignIn("pilot", "wrong")
	example := regexp.MustCompile("(?s)```graphql\n(.*?)```").FindSubmatch(page)[1]
	Equal(t, api.GraphQL(string(example), nil).Get("data.securityLog.nodes.*.userId"), []string{Pilot})
}
