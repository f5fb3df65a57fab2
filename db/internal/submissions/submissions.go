// Package submissions makes sure that a console form is processed only once, however often it is submitted.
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
	// FormHash is part of the model's key, though not of the table's, so that a statement about one form
	// never touches the sender's next form.
	FormHash []byte `bun:",pk"`
	// Outcome is the form's result, or nil while the form is being processed.
	// It is encrypted, since it may hold a link or typed text.
	Outcome   []byte
	ExpiresAt time.Time
}

const (
	// lease is how long a repeated submission waits for the first one, whose replica may have died.
	lease = 15 * time.Second
	// repeatWindow is how long an outcome is normally remembered. After that, the same form counts as a new submission.
	repeatWindow = 5 * time.Minute
	pollInterval = 50 * time.Millisecond
	// statementTimeout limits each call to the database.
	statementTimeout = 4 * time.Second
)

// Once runs work and returns its outcome, unless the sender's last form was this same form. In that case it returns the earlier
// outcome, from whichever replica, and waits for it if the earlier work is still running. An empty outcome is not remembered.
func Once(ctx context.Context, db *pg.DB, sender, form string, work func() (outcome string)) (string, error) {
	row := &submissionRow{SenderHash: pg.HashOf(sender), FormHash: pg.HashOf(form)}
	aead, err := cipherFor(sender, form)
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
				row.Outcome = aead.Seal(nil, nil, []byte(outcome), nil) //nolint:gosec // This AEAD draws its own nonce.
			}
			storeOutcome(context.WithoutCancel(ctx), db, row)
			return outcome, nil
		case row.Outcome != nil:
			outcome, err := aead.Open(nil, nil, row.Outcome, nil)
			return string(outcome), err
		}
		time.Sleep(pollInterval)
	}
}

// Outcome returns the outcome that Once has stored for this form, or "" if there is none, or the sender has since sent another form.
func Outcome(ctx context.Context, db *pg.DB, sender, form string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, statementTimeout)
	defer cancel()
	row := &submissionRow{SenderHash: pg.HashOf(sender), FormHash: pg.HashOf(form)}
	err := db.NewSelect().Model(row).Column("outcome").WherePK().Where("outcome IS NOT NULL AND expires_at > now()").Scan(ctx)
	if err != nil {
		return "", pg.NoRowsMeans(err, nil)
	}
	aead, err := cipherFor(sender, form)
	if err != nil {
		return "", err
	}
	outcome, err := aead.Open(nil, nil, row.Outcome, nil)
	return string(outcome), err
}

// cipherFor returns the cipher for one form's outcome. Its key cannot be derived from the hashes in the table.
func cipherFor(sender, form string) (cipher.AEAD, error) {
	block, err := aes.NewCipher(pg.HashOf("outcome of " + form + " by " + sender))
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

// claim tries to take the lease on a form, and reports whether this is the first submission.
// For a repeat, it reads the stored outcome into row. That outcome is nil while the first submission is still running.
func claim(ctx context.Context, db *pg.DB, row *submissionRow) (isFirst bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, statementTimeout)
	defer cancel()
	err = db.NewInsert().Model(row).Value("expires_at", "?", pg.FromNow(lease)).
		On("CONFLICT (sender_hash) DO UPDATE").Set("form_hash = excluded.form_hash, outcome = NULL, expires_at = excluded.expires_at").
		Where("s.form_hash <> excluded.form_hash OR s.expires_at <= now()").Returning("expires_at").Scan(ctx)
	if !errors.Is(err, sql.ErrNoRows) {
		return err == nil, err
	}
	return false, pg.NoRowsMeans(db.NewSelect().Model(row).Column("outcome").WherePK().Scan(ctx), nil)
}

// storeOutcome stores the outcome, or deletes the claim if there is none. It ignores errors, since the form has already
// been processed and must not fail. At worst, a repeat waits for the lease to end.
func storeOutcome(ctx context.Context, db *pg.DB, row *submissionRow) {
	ctx, cancel := context.WithTimeout(ctx, statementTimeout)
	defer cancel()
	if row.Outcome == nil {
		_, _ = db.NewDelete().Model(row).WherePK().Exec(ctx)
		return
	}
	_, _ = db.NewUpdate().Model(row).Set("outcome = ?outcome").Set("expires_at = ?", pg.FromNow(shelf.Lifetime(ctx, repeatWindow))).
		WherePK().Exec(ctx)
}

// Purge removes the expired submissions.
func Purge(ctx context.Context, db *pg.DB) error {
	return pg.ErrorOf(db.NewDelete().Model((*submissionRow)(nil)).Where("expires_at <= now()").Exec(ctx))
}
