package db

import (
	"context"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/tokens"

	"github.com/google/uuid"
	"github.com/uptrace/bun"
)

// installationRow is the single row of the table installation.
type installationRow struct {
	bun.BaseModel `bun:"table:installation"`

	Demo bool
}

// Installation describes the database as a whole.
type Installation struct {
	// Demo is set once the demo data has been added.
	Demo bool
	// Empty means that there is no club, and so no user.
	Empty                  bool
	HasSystemAdministrator bool
}

// Installation reports whether the database is a demo, is empty, and has an active system administrator.
func (s *Store) Installation(ctx context.Context) (Installation, error) {
	var installation Installation
	err := s.NewSelect().Model((*installationRow)(nil)).Column("demo").
		ColumnExpr("NOT EXISTS (SELECT FROM clubs) AS empty").
		ColumnExpr("EXISTS (SELECT FROM active_system_administrators) AS has_system_administrator").
		Scan(ctx, &installation)
	return installation, err
}

// MarkDemo flags the database as a demo, and gives one user a well-known token that never expires.
func (s *Store) MarkDemo(ctx context.Context, token string, userID uuid.UUID) error {
	return s.db.InTx(ctx, func(tx *pg.DB) error {
		if _, err := tx.NewUpdate().Model(&installationRow{Demo: true}).Where("true").Exec(ctx); err != nil {
			return err
		}
		return tokens.AddEndless(ctx, tx, pg.HashOf(token), userID)
	})
}

// ServerAddress asks PostgreSQL for its own address, so that the caller can bypass a pooler.
// The host is empty if PostgreSQL is on the same host as its direct client, which may be that pooler.
func (s *Store) ServerAddress(ctx context.Context) (host, port, database string, err error) {
	err = s.NewRaw(`SELECT CASE WHEN inet_server_addr() <> inet_client_addr() THEN host(inet_server_addr()) ELSE '' END,
		current_setting('port'), current_database()`).Scan(ctx, &host, &port, &database)
	return host, port, database, err
}
