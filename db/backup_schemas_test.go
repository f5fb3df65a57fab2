//go:build unix

package db_test

import (
	"context"
	"crypto/rand"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// with is the same database under a URL that has one more option.
func (s backupSite) with(name, value string) backupSite {
	s.t.Helper()
	separator := "?"
	if strings.Contains(s.URL, "?") {
		separator = "&"
	}
	return backupSiteAt(s.t, s.URL+separator+name+"="+strings.ReplaceAll(url.QueryEscape(value), "+", "%20"))
}

// asNewRole is the same database for a role that is no superuser. The script gives the role, which it calls NEWROLE, its rights.
func (s backupSite) asNewRole(script string) backupSite {
	s.t.Helper()
	role := "role_" + strings.ToLower(rand.Text())
	names := strings.NewReplacer("NEWROLE", role, "THISDB", s.ask("SELECT current_database()"))
	s.run(names.Replace("CREATE ROLE NEWROLE LOGIN PASSWORD 'NEWROLE';" + script))
	s.t.Cleanup(func() {
		const removal = "REASSIGN OWNED BY NEWROLE TO CURRENT_USER; DROP OWNED BY NEWROLE; DROP ROLE NEWROLE"
		_, err := s.ExecContext(context.Background(), names.Replace(removal))
		Equal(s.t, err, nil)
	})
	return backupSiteAt(s.t, s.with("user", role).URL+"&password="+role)
}

const ownsTheDatabase = "ALTER DATABASE THISDB OWNER TO NEWROLE;"

func emptySite(t *testing.T, script string) backupSite {
	t.Helper()
	site := backupSiteAt(t, dbtest.Empty(t))
	site.run(script)
	return site
}

func (s backupSite) start() backupSite {
	s.t.Helper()
	_, err := s.Migrate(s.t.Context())
	Equal(s.t, err, nil)
	return s
}

func (s backupSite) withDemo() backupSite {
	s.t.Helper()
	Equal(s.t, demo.Add(s.t.Context(), s.start().Store), nil)
	return s
}

func (s backupSite) backUpDemo() (file string) {
	s.t.Helper()
	file = filepath.Join(s.t.TempDir(), "flsusers.dump")
	Equal(s.t, s.backUp(file), "5 <nil>")
	return file
}

// expectServed restores the demo's backup, and has the service write, search and sign in.
func (s backupSite) expectServed(file string) {
	s.t.Helper()
	Equal(s.t, s.restore(file), "5 <nil>")
	service := Serve(s.t, s.start().URL)
	Equal(s.t, service.SignIn("pilot", demo.Password).Outcome(), "ok")
	Equal(s.t, service.Update(Pilot, Vars{"friendlyName": "Zoë Aufwind"}).Outcome(), "ok")
	Equal(s.t, service.GraphQL(`{ users(search: "aufwind") { nodes { id } } }`, nil).Get("data.users.nodes.*.id"), []string{Pilot})
}

// expectRefused also checks that the restore leaves no table or schema behind.
func (s backupSite) expectRefused(file string, cause ...string) {
	s.t.Helper()
	const objects = "SELECT (SELECT count(*) FROM pg_tables) || ' ' || (SELECT count(*) FROM pg_namespace)"
	before := s.ask(objects)
	Contains(s.t, s.restore(file), append(cause, "nothing was restored")...)
	Equal(s.t, s.ask(objects), before)
}

const hasSearchIndex = "SELECT (to_regclass('users_search') IS NOT NULL)::text"

func TestABackupOfAnotherSchemaIsServed(t *testing.T) {
	t.Parallel()
	source := emptySite(t, "CREATE SCHEMA fls; CREATE TABLE fls.flights AS SELECT 'kept' AS remark").with("search_path", "fls").withDemo()
	file := source.backUpDemo()

	plain := emptySite(t, "").asNewRole(ownsTheDatabase).start()
	plain.expectServed(file)
	Equal(t, plain.ask("SELECT remark FROM fls.flights"), "kept", "another program's table stays in its schema")
	Equal(t, plain.ask(`SELECT (SELECT string_agg(relname, ' ') FROM pg_class WHERE relnamespace = 'fls'::regnamespace)
		|| (SELECT count(*) FROM pg_proc WHERE pronamespace = 'fls'::regnamespace AND probin IS NULL)`), "flights0", "and nothing of ours does")

	emptySite(t, "").with("search_path", "fls").expectServed(file)
	emptySite(t, "").asNewRole("CREATE SCHEMA fls AUTHORIZATION NEWROLE").with("search_path", "fls").expectServed(file)
	emptySite(t, "").with("search_path", "mistyped").expectRefused(file, "the search path (mistyped) names no schema", "fls")
	emptySite(t, "").asNewRole("").expectRefused(file, "the schema fls was left out: permission denied for database", "must own the database")
}

func TestABackupWithSeveralInstallations(t *testing.T) {
	t.Parallel()
	shared := emptySite(t, "CREATE SCHEMA fls").start()
	served := shared.with("search_path", "fls").withDemo()
	emptySite(t, "").expectServed(served.backUpDemo()) // The first start in the schema public has no users.

	shared.withDemo()
	file := served.backUpDemo()
	emptySite(t, "").expectRefused(file, "has users in the schemas fls and public", "search_path=")
	emptySite(t, "").with("search_path", "fls").expectServed(file)
}

func TestARestoreThatCouldNotBeServedIsRefused(t *testing.T) {
	t.Parallel()
	source := backupSiteAt(t, dbtest.Demo(t))
	source.run("INSERT INTO schema_migrations (version) VALUES (9999)")
	emptySite(t, "").expectRefused(source.backUpDemo(), "the backup is newer than this program")

	file, _ := demoBackup(t)
	pooled := emptySite(t, "")
	pooled.URL = dbtest.Empty(t)
	pooled.expectRefused(file, "leads to another database")

	latin := source.ask("SELECT current_database() || '_latin'")
	source.run("CREATE DATABASE " + latin + " TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'")
	source.with("dbname", latin).expectRefused(file, "needs a UTF8 database, but this one has LATIN1")
	source.run("DROP DATABASE " + latin + " WITH (FORCE)")

	unused := emptySite(t, "").start()
	dump := exec.CommandContext(t.Context(), filepath.Join(unused.ProgramDir, "pg_dump"), "--format=custom", "--file="+file, unused.URL)
	Equal(t, dump.Run(), nil)
	emptySite(t, "").expectRefused(file, "the backup holds no users")
}

// A pooler may give its sessions another search path and role than PostgreSQL itself does.
func TestARestoreFollowsTheServicesOwnSession(t *testing.T) {
	t.Parallel()
	file, _ := demoBackup(t)
	direct := emptySite(t, "")
	pooled := direct.asNewRole(ownsTheDatabase+"CREATE SCHEMA fls AUTHORIZATION NEWROLE").with("search_path", "fls")
	pooled.URL = direct.URL
	Equal(t, pooled.restore(file), "5 <nil>")
	Equal(t, pooled.ask("SELECT count(*) FROM fls.users"), "5")
}

func TestExtensionsNeedNotMatch(t *testing.T) {
	t.Parallel()
	source := backupSiteAt(t, dbtest.Demo(t))
	source.run("CREATE EXTENSION pg_stat_statements")
	file := source.backUpDemo()

	elsewhere := emptySite(t, `CREATE SCHEMA "Add-ons"; CREATE EXTENSION pg_trgm SCHEMA "Add-ons"`).
		asNewRole(ownsTheDatabase + `GRANT USAGE ON SCHEMA "Add-ons" TO NEWROLE`)
	elsewhere.expectServed(file)
	Equal(t, elsewhere.ask(hasSearchIndex), "true")

	without := emptySite(t, "").asNewRole("GRANT CREATE ON SCHEMA public TO NEWROLE")
	without.expectServed(file)
	Equal(t, without.ask(hasSearchIndex), "false")

	back := emptySite(t, "CREATE EXTENSION pg_trgm")
	back.expectServed(elsewhere.backUpDemo())
	Equal(t, back.ask(hasSearchIndex), "true")

	source.run("CREATE VIEW slow AS SELECT query FROM pg_stat_statements")
	Equal(t, emptySite(t, "").asNewRole(ownsTheDatabase).restore(source.backUpDemo()), "5 <nil>")
}

func TestOtherProgramsDataInTheSource(t *testing.T) {
	t.Parallel()
	administrator := emptySite(t, `CREATE SCHEMA "Audit"; CREATE TABLE "Audit".log (id serial); CREATE TABLE fees (id serial)`)
	source := administrator.asNewRole(ownsTheDatabase).withDemo()
	source.run("CREATE TABLE notes AS SELECT 'CREATE SCHEMA kept;' AS note")
	target := emptySite(t, "")
	target.expectServed(source.backUpDemo())
	Equal(t, target.ask("SELECT note FROM notes"), "CREATE SCHEMA kept;", "a row that looks like a statement")

	administrator.run("ALTER TABLE webhooks OWNER TO CURRENT_USER")
	Contains(t, source.backUp(filepath.Join(t.TempDir(), "partial.dump")), "permission denied for table webhooks")
}
