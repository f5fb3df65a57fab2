// Package dbtest gives each test a real database of its own: on the server at
// TEST_DATABASE_URL, or else on a private one.
package dbtest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"
	"go.uber.org/goleak"

	"flsusers/db"
	"flsusers/db/demo"
	"flsusers/db/private"
)

var (
	serverURL string
	// demoTemplate is copied for each test, which is quicker than migrating and hashing again.
	demoTemplate = "flsusers_template_" + strings.ToLower(rand.Text())
	fillTemplate = sync.OnceValue(createTemplate)
)

// Main is a package's TestMain. It also fails the run if a goroutine is left over.
func Main(m *testing.M) {
	code, err := run(m)
	if err == nil && code == 0 {
		err = goleak.Find()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		code = 1
	}
	os.Exit(code)
}

func run(m *testing.M) (code int, err error) {
	serverURL = os.Getenv("TEST_DATABASE_URL")
	if serverURL == "" {
		private.ForgetClientSettings()
		server, startErr := private.Start(context.Background(), "", "fsync=off", "max_connections=500")
		if startErr != nil {
			return 1, startErr
		}
		defer func() { err = errors.Join(err, server.Stop()) }()
		serverURL = server.URL()
	}
	return m.Run(), drop(demoTemplate)
}

// Empty returns the URL of a database without tables.
func Empty(t testing.TB) string {
	t.Helper()
	return create(t, "template0 ENCODING 'UTF8'")
}

// Demo returns the URL of a migrated database with the demo data.
func Demo(t testing.TB) string {
	t.Helper()
	if err := fillTemplate(); err != nil {
		t.Fatal(err)
	}
	return create(t, demoTemplate)
}

// Open connects for the length of the test.
func Open(t testing.TB, url string) *db.Store {
	t.Helper()
	store, err := db.Open(t.Context(), url, 8)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = store.Close() })
	return store
}

func create(t testing.TB, template string) string {
	t.Helper()
	name := "flsusers_test_" + strings.ToLower(rand.Text())
	if err := administer("CREATE DATABASE " + name + " TEMPLATE " + template); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := drop(name); err != nil {
			t.Error(err)
		}
	})
	return urlOf(name)
}

func createTemplate() error {
	ctx := context.Background()
	if err := administer("CREATE DATABASE " + demoTemplate + " TEMPLATE template0 ENCODING 'UTF8'"); err != nil {
		return err
	}
	store, err := db.Open(ctx, urlOf(demoTemplate), 1)
	if err != nil {
		return err
	}
	if _, err = store.Migrate(ctx); err == nil {
		err = demo.Add(ctx, store)
	}
	return errors.Join(err, store.Close())
}

func drop(name string) error {
	return administer("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)")
}

func administer(statement string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, serverURL)
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, statement)
	return errors.Join(err, conn.Close(ctx))
}

var upToDatabase = regexp.MustCompile(`^(\w+://[^/?]*)[^?]*`)

func urlOf(name string) string {
	return upToDatabase.ReplaceAllString(serverURL, "$1/"+name)
}

// Dump returns all that pg_dump finds in a database.
func Dump(t testing.TB, url string) string {
	t.Helper()
	bin, err := private.Binaries(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	dump, err := exec.CommandContext(t.Context(), filepath.Join(bin, "pg_dump"), "--data-only", url).Output() //nolint:gosec // A test's own database.
	if err != nil {
		t.Fatal(err)
	}
	return string(dump)
}
