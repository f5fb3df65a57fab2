package db

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"database/sql"
	"errors"
	"time"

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
	// submissionLease is how long a repeat waits for a replica that may have died.
	submissionLease = 15 * time.Second
	// submissionMemory is how long a repeat counts as one.
	submissionMemory = 5 * time.Minute
	submissionPoll   = 50 * time.Millisecond
	// submissionTimeout bounds one statement.
	submissionTimeout = 4 * time.Second
)

// Once runs work, unless the sender's last form was the same one. Then it returns what work gave that time,
// on whichever replica, and waits for that if it must. An empty outcome is not remembered.
func (s *Store) Once(ctx context.Context, sender, form string, work func() (outcome string)) (string, error) {
	row := &submissionRow{SenderHash: hashOf(sender), FormHash: hashOf(form)}
	seal, err := sealOf(sender, form)
	if err != nil {
		return "", err
	}
	for {
		isFirst, err := s.claimSubmission(ctx, row)
		switch {
		case err != nil:
			return "", err
		case isFirst:
			outcome := work()
			if outcome != "" {
				row.Outcome = seal.Seal(nil, nil, []byte(outcome), nil) //nolint:gosec // This AEAD draws its own nonce.
			}
			s.settleSubmission(context.WithoutCancel(ctx), row)
			return outcome, nil
		case row.Outcome != nil:
			outcome, err := seal.Open(nil, nil, row.Outcome, nil)
			return string(outcome), err
		}
		time.Sleep(submissionPoll)
	}
}

// Outcome returns what Once has remembered, or "" if that was not the sender's last form.
func (s *Store) Outcome(ctx context.Context, sender, form string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, submissionTimeout)
	defer cancel()
	row := &submissionRow{SenderHash: hashOf(sender), FormHash: hashOf(form)}
	err := s.NewSelect().Model(row).Column("outcome").WherePK().Where("outcome IS NOT NULL AND expires_at > now()").Scan(ctx)
	if err != nil {
		return "", noRowsMeans(err, nil)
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
	block, err := aes.NewCipher(hashOf("outcome of " + form + " by " + sender))
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

// claimSubmission reads the outcome so far, if the form is a repeat.
func (s *Store) claimSubmission(ctx context.Context, row *submissionRow) (isFirst bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, submissionTimeout)
	defer cancel()
	err = s.NewInsert().Model(row).Value("expires_at", "?", fromNow(submissionLease)).
		On("CONFLICT (sender_hash) DO UPDATE").Set("form_hash = excluded.form_hash, outcome = NULL, expires_at = excluded.expires_at").
		Where("s.form_hash <> excluded.form_hash OR s.expires_at <= now()").Returning("expires_at").Scan(ctx)
	if !errors.Is(err, sql.ErrNoRows) {
		return err == nil, err
	}
	return false, noRowsMeans(s.NewSelect().Model(row).Column("outcome").WherePK().Scan(ctx), nil)
}

// settleSubmission cannot fail the form, which has been carried out. At worst, a repeat waits for the lease to end.
func (s *Store) settleSubmission(ctx context.Context, row *submissionRow) {
	ctx, cancel := context.WithTimeout(ctx, submissionTimeout)
	defer cancel()
	if row.Outcome == nil {
		_, _ = s.NewDelete().Model(row).WherePK().Exec(ctx)
		return
	}
	_, _ = s.NewUpdate().Model(row).Set("outcome = ?outcome").Set("expires_at = ?", fromNow(submissionMemory)).WherePK().Exec(ctx)
}
