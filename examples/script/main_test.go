package main

import (
	"os"
	"os/exec"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func TestItListsTheClubWithAReadOnlyToken(t *testing.T) {
	api := Start(t)
	script := exec.CommandContext(t.Context(), "go", "run", ".")
	script.Env = append(os.Environ(), "FLS_URL="+api.URL, "FLS_TOKEN="+api.As(ClubAdmin).NewAPIToken(demo.Password, true).Token)
	output, err := script.CombinedOutput()
	Equal(t, err, nil, string(output))
	Contains(t, string(output), "pilot pilot@example.org\n")
	Lacks(t, string(output), "otheradmin")
}
