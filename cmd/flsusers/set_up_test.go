//go:build unix

package main_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func testRefusalLeavesNoDatabase(t *testing.T, program Program) {
	dir := OpenDir(t)
	entries := func() (names []string) {
		found, _ := os.ReadDir(dir)
		for _, entry := range found {
			names = append(names, entry.Name())
		}
		return names
	}
	Contains(t, program.Run(t, "PGDMP", "restore", "-", "--data-dir", filepath.Join(dir, "new", "deeper")), "1 ", "cut off")
	Equal(t, len(entries()), 0, "the new folders are removed")

	Equal(t, os.WriteFile(filepath.Join(dir, "notes"), nil, 0o600), nil)
	setPassword := []string{"admin", "set-password", "--user-name", "chief", "--data-dir", dir}
	Contains(t, program.Run(t, "long enough", setPassword...), "1 ", "no user named")
	Equal(t, entries(), []string{"notes"}, "a folder that was there stays as it was")

	Contains(t, program.Run(t, "", "migrate", "--data-dir", dir), "0 ")
	Contains(t, program.Run(t, "long enough", setPassword...), "1 ", "no user named")
	Equal(t, entries(), []string{"lock", "notes", "postgres", "postgres.log"}, "so does a database, even an empty one")
}

func testWhereToSignIn(t *testing.T, program Program) {
	shell, database := shellIn(t, program, t.TempDir()), "DATABASE_URL="+dbtest.Empty(t)
	create := func(name string, variables ...string) string {
		const command = "echo long enough | flsusers admin create --club Club --email a@example.org --user-name "
		return shell(command+name, append(variables, database)...)
	}
	unknown := create("first")
	Contains(t, unknown, "0 Created", `the address that it prints after "Console"`)
	Lacks(t, unknown, ":8080")
	Contains(t, create("second", "FLSUSERS_LISTEN=[::1]:9000", "FLSUSERS_TLS_CERT=cert.pem"), "https://[::1]:9000/console/")
	Contains(t, create("third", "FLSUSERS_LISTEN=9000", "FLSUSERS_PUBLIC_URL=https://example.org/fls"), "https://example.org/fls/console/")
}

func testComposeFile(t *testing.T, program Program) {
	compose, err := os.ReadFile("../../compose.yaml")
	Equal(t, err, nil)
	// The file chooses the port and the database itself, and the demo serves only on loopback.
	fixed := []string{"FLSUSERS_LISTEN", "FLSUSERS_DATABASE_URL", "FLSUSERS_DATA_DIR", "FLSUSERS_DEMO"}
	sources := program.Run(t, "", "help", "serve")
	Contains(t, sources, "$FLSUSERS_IDLE_TIMEOUT")
	for _, page := range []string{"mail", "security", "operations", "backup", "limits", "troubleshooting"} {
		text, err := os.ReadFile("../../docs/" + page + ".md")
		Equal(t, err, nil)
		sources += string(text)
	}
	for _, variable := range regexp.MustCompile(`\b(FLSUSERS|OTEL|SSL)_[A-Z_]+`).FindAllString(sources, -1) {
		isPassedOn := regexp.MustCompile(`(?m)^ +` + variable + `:($| \$\{` + variable + `)`).Match(compose)
		Equal(t, isPassedOn, !slices.Contains(fixed, variable), variable)
	}
}
