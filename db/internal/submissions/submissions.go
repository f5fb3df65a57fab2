// Package submissions carries out a form of the console once, however often it is sent.
package submissions

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"database/sql"
	"errors"
	"time"

	"flsusers/db/internal/pg"
	"flsusers/internal/shelf"

	"github.com/uptrace/bun"
)

// submissionRow is the last form that one of the console's sessions has sent.
type submissionRow struct {
	bun.BaseModel `bun:"table:submissions,alias:s"`

	SenderHash []byte `bun:",pk"`
	// FormHash is part of the model's key, so that a statement about one form never meets the sender's next.
	FormHash []byte `bun:",pk"`
	// Outcome is encrypted, since it may hold a link or typed text. It is nil while the form is being carried out.
	Outcome   []byte
	ExpiresAt time.Time
}

const (
	// lease is how long a repeat waits for a replica that may have died.
	lease = 15 * time.Second
	// memory is how long a repeat counts as one.
	memory       = 5 * time.Minute
	pollInterval = 50 * time.Millisecond
	// timeout bounds one statement.
	timeout = 4 * time.Second
)

// Once runs work, unless the sender's last form was the same one. Then it returns what work gave that time,
// on whichever replica, and waits for that if it must. An empty outcome is not remembered.
func Once(ctx context.Context, db *pg.DB, sender, form string, work func() (outcome string)) (string, error) {
	row := &submissionRow{SenderHash: pg.HashOf(sender), FormHash: pg.HashOf(form)}
	seal, err := sealOf(sender, form)
	if err != nil {
		return "", err
	}
	for {
		isFirst, err := claim(ctx, db, row)
		switch {
		case err != nil:
			return "", err
		case isFirst:
			outcome := work()
			if outcome != "" {
				row.Outcome = seal.Seal(nil, nil, []byte(outcome), nil) //nolint:gosec // This AEAD draws its own nonce.
			}
			settle(context.WithoutCancel(ctx), db, row)
			return outcome, nil
		case row.Outcome != nil:
			outcome, err := seal.Open(nil, nil, row.Outcome, nil)
			return string(outcome), err
		}
		time.Sleep(pollInterval)
	}
}

// Outcome returns what Once has remembered, or "" if that was not the sender's last form.
func Outcome(ctx context.Context, db *pg.DB, sender, form string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	row := &submissionRow{SenderHash: pg.HashOf(sender), FormHash: pg.HashOf(form)}
	err := db.NewSelect().Model(row).Column("outcome").WherePK().Where("outcome IS NOT NULL AND expires_at > now()").Scan(ctx)
	if err != nil {
		return "", pg.NoRowsMeans(err, nil)
	}
	seal, err := sealOf(sender, form)
	if err != nil {
		return "", err
	}
	outcome, err := seal.Open(nil, nil, row.Outcome, nil)
	return string(outcome), err
}

// sealOf has a key that cannot be had from the hashes in the table.
func sealOf(sender, form string) (cipher.AEAD, error) {
	block, err := aes.NewCipher(pg.HashOf("outcome of " + form + " by " + sender))
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

// claim reads the outcome so far, if the form is a repeat.
func claim(ctx context.Context, db *pg.DB, row *submissionRow) (isFirst bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	err = db.NewInsert().Model(row).Value("expires_at", "?", pg.FromNow(lease)).
		On("CONFLICT (sender_hash) DO UPDATE").Set("form_hash = excluded.form_hash, outcome = NULL, expires_at = excluded.expires_at").
		Where("s.form_hash <> excluded.form_hash OR s.expires_at <= now()").Returning("expires_at").Scan(ctx)
	if !errors.Is(err, sql.ErrNoRows) {
		return err == nil, err
	}
	return false, pg.NoRowsMeans(db.NewSelect().Model(row).Column("outcome").WherePK().Scan(ctx), nil)
}

// settle cannot fail the form, which has been carried out. At worst, a repeat waits for the lease to end.
func settle(ctx context.Context, db *pg.DB, row *submissionRow) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	if row.Outcome == nil {
		_, _ = db.NewDelete().Model(row).WherePK().Exec(ctx)
		return
	}
	_, _ = db.NewUpdate().Model(row).Set("outcome = ?outcome").Set("expires_at = ?", pg.FromNow(shelf.Lifetime(ctx, memory))).
		WherePK().Exec(ctx)
}

// Purge removes those that no longer count as repeats.
func Purge(ctx context.Context, db *pg.DB) error {
	return pg.ErrorOf(db.NewDelete().Model((*submissionRow)(nil)).Where("expires_at <= now()").Exec(ctx))
}
