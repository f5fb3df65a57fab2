package db

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

const (
	// submissionLease is how long a repeat waits for a replica that may have died.
	submissionLease = 15 * time.Second
	// submissionMemory is how long a repeat counts as one.
	submissionMemory = 5 * time.Minute
	submissionPoll   = 50 * time.Millisecond
)

// Once runs work, unless the sender's last form was the same one. Then it returns what work gave that time,
// on whichever replica, and waits for that if it must. An empty outcome is not remembered.
func (s *Store) Once(ctx context.Context, sender, form string, work func() (outcome string)) (string, error) {
	senderHash, formHash := hashOf(sender), hashOf(form)
	for {
		isFirst, outcome, err := s.claimSubmission(ctx, senderHash, formHash)
		if err != nil || outcome != "" {
			return outcome, err
		}
		if isFirst {
			outcome = work()
			s.settleSubmission(context.WithoutCancel(ctx), senderHash, formHash, outcome)
			return outcome, nil
		}
		time.Sleep(submissionPoll)
	}
}

// submissionTimeout bounds one statement.
const submissionTimeout = 4 * time.Second

func (s *Store) claimSubmission(ctx context.Context, senderHash, formHash []byte) (isFirst bool, outcome string, err error) {
	ctx, cancel := context.WithTimeout(ctx, submissionTimeout)
	defer cancel()
	err = s.NewRaw(`INSERT INTO submissions AS s VALUES ($1, $2, NULL, now() + make_interval(secs => $3))
		ON CONFLICT (sender_hash) DO UPDATE SET form_hash = $2, outcome = NULL, expires_at = excluded.expires_at
		WHERE s.form_hash <> $2 OR s.expires_at <= now() RETURNING true`).
		Conn(s.bind("claim form", senderHash, formHash, submissionLease.Seconds())).Scan(ctx, &isFirst)
	if !errors.Is(err, sql.ErrNoRows) {
		return isFirst, "", err
	}
	err = s.NewRaw("SELECT coalesce(outcome, '') FROM submissions WHERE sender_hash = $1 AND form_hash = $2").
		Conn(s.bind("read form's outcome", senderHash, formHash)).Scan(ctx, &outcome)
	return false, outcome, noRowsMeans(err, nil)
}

// settleSubmission cannot fail the form, which has been carried out. At worst, a repeat waits for the lease to end.
func (s *Store) settleSubmission(ctx context.Context, senderHash, formHash []byte, outcome string) {
	ctx, cancel := context.WithTimeout(ctx, submissionTimeout)
	defer cancel()
	if outcome == "" {
		_ = s.exec(ctx, "forget form", "DELETE FROM submissions WHERE sender_hash = $1 AND form_hash = $2", senderHash, formHash)
		return
	}
	_ = s.exec(ctx, "settle form",
		"UPDATE submissions SET outcome = $3, expires_at = now() + make_interval(secs => $4) WHERE sender_hash = $1 AND form_hash = $2",
		senderHash, formHash, outcome, submissionMemory.Seconds())
}
