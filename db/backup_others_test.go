//go:build unix

package db_test

import (
	"bytes"
	"log"
	"path/filepath"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// warningsOf returns what the work logs. The log is the whole process's, so a test that calls this cannot be parallel.
func warningsOf(work func()) string {
	var warnings bytes.Buffer
	defer log.SetOutput(log.Writer())
	log.SetOutput(&warnings)
	work()
	return warnings.String()
}

func TestLargeObjectsAreRestoredInTheSameTransaction(t *testing.T) {
	t.Parallel()
	source := backupSiteAt(t, dbtest.Demo(t))
	source.run("SELECT lo_from_bytea(7, 'abc')")
	file := source.backUpDemo()
	const content = "SELECT encode(lo_get(7), 'escape')"

	target := emptySite(t, "")
	target.with("search_path", "nope").expectRefused(file, "names no schema")
	target.expectServed(file)
	Equal(t, target.ask(content), "abc")

	taken := emptySite(t, "SELECT lo_from_bytea(7, 'kept')")
	Equal(t, taken.restore(file), "5 <nil>")
	Equal(t, taken.ask(content), "kept")
}

func TestWhatCannotBeRestoredOfOtherProgramsIsLeftOut(t *testing.T) {
	administrator := emptySite(t, "")
	source := administrator.asNewRole(ownsTheDatabase).withDemo()
	reader := source.ask("SELECT current_user || '_reader'")
	administrator.run(`CREATE SCHEMA priv; CREATE TABLE priv.t (id uuid PRIMARY KEY); CREATE TYPE priv.mood AS ENUM ('good');
		CREATE VIEW report AS SELECT * FROM priv.t;
		CREATE TABLE moods AS SELECT 'good'::priv.mood, 'DROP TABLE users CASCADE;' AS remark; GRANT SELECT ON moods TO PUBLIC;
		CREATE FUNCTION priv.log() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
		CREATE TRIGGER audit AFTER UPDATE ON users EXECUTE FUNCTION priv.log();
		ALTER TABLE users ADD FOREIGN KEY (person_id) REFERENCES priv.t NOT VALID;
		CREATE ROLE ` + reader + `; CREATE POLICY clubs ON users TO ` + reader + ` USING (true);
		CREATE FUNCTION is_known(i integer) RETURNS boolean LANGUAGE plpgsql AS 'BEGIN RETURN NOT EXISTS (SELECT FROM priv.t); END';
		CREATE TABLE checked (i integer CHECK (is_known(i))); GRANT SELECT ON checked TO PUBLIC;
		INSERT INTO checked SELECT generate_series(1, 20000);
		ALTER TABLE clubs ADD CHECK ('good'::priv.mood IS NOT NULL) NOT VALID;
		CREATE PUBLICATION everything FOR ALL TABLES;
		CREATE FUNCTION notice() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN END';
		CREATE EVENT TRIGGER watch ON sql_drop EXECUTE FUNCTION notice();
		SELECT lo_from_bytea(0, 'private')`)
	source.run("CREATE TABLE flights (id serial PRIMARY KEY); INSERT INTO flights DEFAULT VALUES; CREATE VIEW names AS SELECT id FROM users")

	var file string
	Contains(t, warningsOf(func() { file = source.backUpDemo() }), "priv", "leaves out all large objects")
	administrator.run("DROP OWNED BY " + reader + "; DROP ROLE " + reader)

	target := emptySite(t, "").asNewRole(ownsTheDatabase)
	target.run("CREATE TABLE flights AS SELECT 7 AS id")
	warnings := warningsOf(func() { target.expectServed(file) })
	Contains(t, warnings, `the view public.report was left out: relation "priv.t" does not exist`, "table public.moods", "users audit",
		"users_person_id_fkey", "policy public.users clubs", "publication everything", "event trigger watch", "table public.flights",
		"table data public.checked", "check constraint public.clubs")
	Equal(t, target.ask("SELECT count(*) FROM names"), "5", "what can be restored is")
	Equal(t, target.ask("SELECT string_agg(id::text, ' ') FROM flights"), "7", "a table that was there gets no rows from the backup")
}

func TestTextThatLooksLikeTheScriptIsRestoredAsText(t *testing.T) {
	t.Parallel()
	const text = "\nCOMMIT;\n--\n-- TOC entry 1 (class 0 OID 0)\nCREATE SCHEMA s;\nCOPY t (i) FROM stdin;\n\\restrict it's\n"
	source := backupSiteAt(t, dbtest.Demo(t))
	source.run(`CREATE FUNCTION body() RETURNS text LANGUAGE sql AS $f$SELECT $$` + text + `$$$f$;
		CREATE TABLE "it's" ("two` + "\n" + `lines" text DEFAULT $$` + text + `$$); INSERT INTO "it's" DEFAULT VALUES`)
	target := emptySite(t, "")
	Equal(t, target.restore(source.backUpDemo()), "5 <nil>")
	Equal(t, target.ask("SELECT body()"), text)
	Equal(t, target.ask(`SELECT * FROM "it's"`), text)
	Equal(t, target.ask(`INSERT INTO "it's" DEFAULT VALUES RETURNING *`), text)
}

func TestARestoreThatLosesItsCommitDoesNotClaimToKnowTheResult(t *testing.T) {
	t.Parallel()
	file, _ := demoBackup(t)
	target := emptySite(t, `CREATE TABLE steps ();
		CREATE FUNCTION note_step() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO public.steps DEFAULT VALUES; END';
		CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS
			'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(10); RETURN NULL; END';
		CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON steps INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hang_up();
		CREATE EVENT TRIGGER note_step ON ddl_command_start EXECUTE FUNCTION note_step()`)
	said := target.restore(file)
	Contains(t, said, "while the restore was being committed")
	Lacks(t, said, "nothing was restored")
}

// The target's event trigger makes one statement fail at a time.
func TestAFailureOfOurOwnObjectsRefusesTheRestore(t *testing.T) {
	t.Parallel()
	file, _ := demoBackup(t)
	target := emptySite(t, `CREATE TABLE forbidden AS SELECT '' AS statement;
		CREATE FUNCTION forbid() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN
			IF current_query() ~ (SELECT statement FROM public.forbidden) THEN RAISE 'forbidden here'; END IF;
		END $$;
		CREATE EVENT TRIGGER forbid ON ddl_command_start EXECUTE FUNCTION forbid()`)
	for _, statement := range []string{
		"FUNCTION public.keep_roles", "NAME public.deliveries_id_seq", "CONSTRAINT webhooks_pkey", "CONSTRAINT users_club_exists",
		"CONSTRAINT tokens_user_id_fkey", "INDEX users_name_key_free", "INDEX users_number_free", "TRIGGER users_roles_exist",
	} {
		target.run("UPDATE forbidden SET statement = '" + statement + "'")
		target.expectRefused(file, "forbidden here")
	}
}

func TestABackupWhoseTablesCouldNotBeRestoredIsRefused(t *testing.T) {
	t.Parallel()
	administrator := emptySite(t, `CREATE SCHEMA priv; CREATE TYPE priv.mood AS ENUM ('good'); CREATE DOMAIN mood AS priv.mood;
		CREATE FUNCTION priv.one() RETURNS integer LANGUAGE sql AS 'SELECT 1'; CREATE SEQUENCE numbers`)
	source := administrator.asNewRole(ownsTheDatabase).withDemo()
	for column, cause := range map[string]string{
		"mood":                               "schema priv",
		"integer DEFAULT priv.one()":         "schema priv",
		"integer CHECK (extra > priv.one())": "schema priv",
		"integer DEFAULT nextval('numbers')": "sequence numbers",
	} {
		administrator.run("ALTER TABLE clubs ADD extra " + column)
		Contains(t, source.backUp(filepath.Join(t.TempDir(), "flsusers.dump")), "table clubs needs", cause)
		administrator.run("ALTER TABLE clubs DROP extra")
	}
}
