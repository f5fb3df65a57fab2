package db

import (
	"context"
	"time"

	"flsusers/db/internal/pg"

	"github.com/uptrace/bun"
)

// signInRecordRow is the single row of the table sign_in_record. Sign-ins before Since may not have been recorded.
type signInRecordRow struct {
	bun.BaseModel `bun:"table:sign_in_record"`

	Since time.Time
}

// SignInsRecordedSince returns the time since which all sign-ins have been recorded.
// That is the time of the upgrade that began recording them, or of the last import that added users.
func (s *Store) SignInsRecordedSince(ctx context.Context) (time.Time, error) {
	var row signInRecordRow
	err := s.NewSelect().Model(&row).Scan(ctx)
	return row.Since.UTC(), err
}

func (s *Store) restartSignInRecord(ctx context.Context) error {
	return pg.ErrorOf(s.NewUpdate().Model((*signInRecordRow)(nil)).Set("since = now()").Where("true").Exec(ctx))
}
