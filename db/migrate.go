package db

import (
	"context"
	"embed"
	"fmt"
	"io/fs"

	"flsusers/db/internal/pg"
)

// migrations make these tables:
//
//	users, clubs, roles   deleting keeps the row; a user's roles are an array
//	user_history          each version of a user; it is also the feed
//	departures            the entries of the history that have moved a user out of a club
//	user_search           for searching: every spelling of the undeleted users, and the values that filters test
//	tokens, codes         the hashes of sign-ins, API tokens and links
//	second_factors, password_attempts, reset_requests, proved_addresses, sign_in_record
//	deliveries            each mail and handed-over link; the QUEUED ones are the mail queue
//	mail_trouble          one row while all mail is held up
//	mail_queue            empty; the last release still reads it
//	apps, app_sign_ins, app_confirmations, signing_keys, webhooks, retry_keys
//	logout_notices        the ended sign-ins that apps must still be told about; logout_receivers say where
//	security_events       the security log; security_alerts are its queued mails, and alert_mailboxes say when to send them
//	submissions           the console's last forms, lists and undos
//	installation, history_origin, schema_migrations
//
// Triggers only guard the integrity of the data; the rules about accounts are in Go. The triggers stand in for the foreign key
// that an array of roles cannot have, refuse a deleted club or role, keep the last system administrator, and keep derived values
// such as user_search up to date. Another trigger stores a logout notice whenever a sign-in at an app is deleted. One trigger,
// users_void_handed_over_codes, duplicates a rule that is in Go. It stays because the last release needs it. The next release can
// drop that trigger, app_sign_ins_find_session, mail_queue and securitylog.eraseForOldReplicas.
//
//go:embed migrations/*.sql
var migrations embed.FS

const oldestPostgres = 13

// lockBusyTables locks the tables that running replicas use, before a migration. Replicas lock them in any order, so waiting for
// one table while holding another could deadlock. If a table is not free well within deadlock_timeout, it therefore releases all
// the tables and retries.
const lockBusyTables = `DO $$
DECLARE
	usual_timeout text := current_setting('lock_timeout');
	busy text := (SELECT string_agg(to_regclass(name)::text, ', ')
		FROM unnest('{tokens,users,codes,deliveries,clubs,roles,retry_keys,user_history,apps,app_sign_ins,installation}'::text[]) AS name);
BEGIN
	LOOP
		BEGIN
			PERFORM set_config('lock_timeout', '200ms', true);
			EXECUTE 'LOCK TABLE ' || busy;
			EXIT;
		EXCEPTION WHEN lock_not_available OR deadlock_detected THEN
			PERFORM pg_sleep(0.1);
		END;
	END LOOP;
	PERFORM set_config('lock_timeout', usual_timeout, true);
END $$`

// Migrate brings the schema up to date, and returns its version.
//
// Everything happens in one transaction under one lock, so replicas may start
// together and may die half way. bun's migrator gives neither guarantee.
func (s *Store) Migrate(ctx context.Context) (int, error) {
	files, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return 0, err
	}
	err = s.db.InTxAllowingScans(ctx, func(tx *pg.DB) error {
		applied, err := startMigration(ctx, tx)
		if err != nil {
			return err
		}
		if applied > len(files) {
			return fmt.Errorf("the database is newer than this program: its schema has version %d, and this flsusers knows %d; run a newer release",
				applied, len(files))
		}
		if applied > 0 && applied < len(files) {
			if _, err := tx.Conn.ExecContext(ctx, lockBusyTables); err != nil {
				return fmt.Errorf("lock the tables: %w", err)
			}
		}
		for i := applied; i < len(files); i++ {
			if err := apply(ctx, tx, i+1, files[i]); err != nil {
				return fmt.Errorf("apply %s: %w", files[i], err)
			}
		}
		return nil
	})
	return len(files), err
}

// startMigration checks PostgreSQL's version and encoding, takes the migration lock, and returns the current schema version.
func startMigration(ctx context.Context, tx *pg.DB) (applied int, err error) {
	var major int
	var encoding string
	err = tx.NewRaw("SELECT current_setting('server_version_num')::int / 10000, current_setting('server_encoding')").
		Scan(ctx, &major, &encoding)
	if err != nil {
		return 0, err
	}
	if major < oldestPostgres || encoding != "UTF8" {
		return 0, fmt.Errorf("flsusers needs PostgreSQL %d or later and a UTF8 database, but this is PostgreSQL %d with %s",
			oldestPostgres, major, encoding)
	}
	if err := tx.Lock(ctx, "migrations"); err != nil {
		return 0, err
	}
	_, err = tx.ExecContext(ctx,
		"CREATE TABLE IF NOT EXISTS schema_migrations (version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())")
	if err != nil {
		return 0, fmt.Errorf("create the table of migrations: %w", err)
	}
	err = tx.NewRaw("SELECT coalesce(max(version), 0) FROM schema_migrations").Scan(ctx, &applied)
	return applied, err
}

func apply(ctx context.Context, tx *pg.DB, version int, file string) error {
	script, err := migrations.ReadFile(file)
	if err != nil {
		return err
	}
	if _, err := tx.Conn.ExecContext(ctx, string(script)); err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, "INSERT INTO schema_migrations (version) VALUES (?)", version)
	return err
}
