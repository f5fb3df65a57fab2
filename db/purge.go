package db

import (
	"context"

	"github.com/uptrace/bun"
)

// Purge removes expired tokens and codes, and wrong guesses and requests that no longer count.
func (s *Store) Purge(ctx context.Context) error {
	for _, expired := range []*bun.DeleteQuery{
		s.NewDelete().Model((*tokenRow)(nil)).Where("expires_at <= now()"),
		s.NewDelete().Model((*codeRow)(nil)).Where("expires_at <= now()"),
		s.NewDelete().Model((*submissionRow)(nil)).Where("expires_at <= now()"),
		s.NewDelete().Model((*attemptRow)(nil)).Where(attemptsExpired),
		s.NewDelete().Model((*resetRequestRow)(nil)).Where("times[1] <= ?", fromNow(-resetWindow)),
	} {
		if _, err := expired.Exec(ctx); err != nil {
			return err
		}
	}
	return nil
}
