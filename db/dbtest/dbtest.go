// Package dbtest gives each test a real database of its own: on the server at
// TEST_DATABASE_URL, or else on a private one.
package dbtest

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"

	_ "github.com/jackc/pgx/v5/stdlib" // The driver "pgx".
	"go.uber.org/goleak"

	"flsusers/db"
	"flsusers/db/demo"
	"flsusers/db/private"
	"flsusers/internal/password"
)

var (
	serverURL string
	// administrator creates and drops the tests' databases. It stays connected, since each connection costs PostgreSQL a process.
	administrator *sql.DB
	// copyStrategy is added to CREATE DATABASE.
	copyStrategy string
	// demoTemplate is copied for each test, which is quicker than migrating and hashing again.
	demoTemplate = "flsusers_template_" + strings.ToLower(rand.Text())
	fillTemplate = sync.OnceValue(createTemplate)
)

// testsAtOnce replaces Go's default of one test for each processor, since these tests mostly wait for a database or a timer.
const testsAtOnce = 12

// throwawaySettings spare the private PostgreSQL the work that only a database worth keeping needs.
var throwawaySettings = []string{"fsync=off", "full_page_writes=off", "autovacuum=off", "max_connections=500"}

// Main is a package's TestMain. It makes password hashes cheap, and fails the run if a goroutine is left over.
func Main(m *testing.M) {
	password.MakeCheapForTests()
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
		// Only our own server surely has the connections for that many tests. The flag -parallel still wins, as it is parsed later.
		if err := flag.Set("test.parallel", strconv.Itoa(max(testsAtOnce, runtime.GOMAXPROCS(0)))); err != nil {
			return 1, err
		}
		server, startErr := private.Start(context.Background(), "", throwawaySettings...)
		if startErr != nil {
			return 1, startErr
		}
		defer func() { err = errors.Join(err, server.Stop()) }()
		serverURL = server.URL()
	}
	if administrator, err = sql.Open("pgx", serverURL); err != nil {
		return 1, err
	}
	administrator.SetMaxOpenConns(2)
	if copyStrategy, err = quickestCopyStrategy(); err != nil {
		return 1, err
	}
	code = m.Run()
	return code, errors.Join(drop(demoTemplate), administrator.Close())
}

// quickestCopyStrategy has a template copied file by file, which takes a quarter less processor time than the default of
// PostgreSQL 15 and later. Each such copy forces two checkpoints, which are cheap only without fsync.
func quickestCopyStrategy() (clause string, err error) {
	const choose = `SELECT CASE WHEN current_setting('server_version_num')::int >= 150000 AND current_setting('fsync') = 'off'
		THEN ' STRATEGY file_copy' ELSE '' END`
	err = administrator.QueryRowContext(context.Background(), choose).Scan(&clause)
	return clause, err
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
	if err := administer("CREATE DATABASE " + name + " TEMPLATE " + template + copyStrategy); err != nil {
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
	_, err := administrator.ExecContext(context.Background(), statement)
	return err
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
