package deliveries

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// QueuedMail is a mail that a replica has claimed for sending.
type QueuedMail struct {
	account.Mail
	ID       int64
	UserID   uuid.UUID
	QueuedAt time.Time
	// Attempts counts the attempts to send the mail, including the current one.
	Attempts int
	// ActorID is the user whose action queued the mail, if any.
	ActorID uuid.NullUUID
	// IsPutOff means that this mail has been deferred before, on its own rather than with the whole queue.
	// IsOverdue means that it has been deferred for five days, while other mail still gets through.
	IsPutOff, IsOverdue bool
	// DoubtedCode is the SMTP code of an earlier failure whose cause is still in doubt (see doubt.go), or empty.
	DoubtedCode string
	// IsAmongFew means that too few other mails are due to show whether a refusal is this mail's fault or ours.
	IsAmongFew bool
	// isProbe marks the single mail that is sent while the queue is paused, to find out whether the outage is over.
	isProbe bool
}

// queueState selects whether a mail may be sent now, and whether the queue is paused.
// It is the only query that an idle replica polls with, so it is one prepared statement.
const queueState = `SELECT
	EXISTS (SELECT FROM deliveries WHERE state = 'QUEUED' AND due_at <= now())
		AND NOT EXISTS (SELECT FROM mail_trouble AS t WHERE NOT ` + isTimeToProbe + `),
	EXISTS (SELECT FROM mail_trouble)`

// Turns claims mail for the clubs in round-robin order, so that one club's many invitations do not delay another club's mail.
type Turns struct {
	lastClub atomic.Value
}

// The SQL is hand-written, so that each way of finding the next mail takes a few steps in an index, however long the queue is.
const (
	due           = "SELECT id FROM deliveries WHERE state = 'QUEUED' AND due_at <= now()"
	firstUnlocked = " LIMIT 1 FOR UPDATE SKIP LOCKED"
	byTurn        = " ORDER BY club_id, kind = 'INVITATION', due_at, id" + firstUnlocked
	// nextInTurn selects the next mail to send: first a mail that someone is waiting for, else a mail of the next club
	// after $2 (the club that was served last), else a mail of the first club.
	nextInTurn = "coalesce((" + due + " AND is_awaited ORDER BY due_at, id" + firstUnlocked + "), " +
		"(" + due + " AND NOT is_awaited AND club_id > $2" + byTurn + "), (" + due + " AND NOT is_awaited" + byTurn + "))"
	// isOverdue is the condition for QueuedMail.IsOverdue. To see whether other mail gets through, it looks back 10 minutes,
	// which is longer than the longest back-off.
	isOverdue = "(put_off_since < now() - interval '5 days') IS TRUE" +
		" AND EXISTS (SELECT FROM deliveries WHERE " + wasAccepted + " AND tried_at > now() - interval '10 minutes')"
	// nextProbe selects the mail to probe with. It prefers a mail that is least like the failed ones (fewest attempts,
	// another club, newest), in case the failed mails are themselves the cause.
	nextProbe = "(" + due + " ORDER BY attempts, is_awaited DESC, club_id > $2 DESC, id DESC" + firstUnlocked + ")"
)

// Claim returns the next mail to send, and leases it so that no other replica sends it meanwhile. It returns nil if no mail is due.
// While the queue is paused, it returns only an occasional probe.
func (t *Turns) Claim(ctx context.Context, db *pg.DB, lease time.Duration) (*QueuedMail, error) {
	var isDue, isInTrouble bool
	if err := db.NewRaw(queueState).Conn(db.Bind("look at the mail")).Scan(ctx, &isDue, &isInTrouble); err != nil {
		return nil, err
	}
	if !isDue {
		return nil, nil
	}
	if !isInTrouble {
		return t.claimNext(ctx, db, nextInTurn, lease)
	}
	if err := claimProbe(ctx, db, lease); err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	probe, err := t.claimNext(ctx, db, nextProbe, lease)
	if probe != nil {
		probe.isProbe, probe.IsPutOff, probe.IsOverdue = true, false, false // No mail is given up while the queue is paused.
	}
	return probe, err
}

// claimNext leases the mail whose id the SQL expression next selects. It returns nil if that selects none.
func (t *Turns) claimNext(ctx context.Context, db *pg.DB, next string, lease time.Duration) (*QueuedMail, error) {
	var row struct {
		QueuedMail
		ClubID uuid.UUID
	}
	lastClub, _ := t.lastClub.Load().(uuid.UUID)
	err := db.NewRaw(`UPDATE deliveries
		SET due_at = now() + make_interval(secs => $1), tried_at = now(), attempts = attempts + 1, reason = NULL
		WHERE id = `+next+`
		RETURNING id, user_id, club_id, kind, address, link, is_awaited, locale, needs_sign_in, at AS queued_at, attempts, actor_id,
			doubted_code, put_off_since IS NOT NULL AS is_put_off, `+isOverdue+` AS is_overdue,
			NOT EXISTS (`+due+` ORDER BY due_at OFFSET $3) AS is_among_few`).
		Conn(db.Bind("claim mail", lease.Seconds(), lastClub, failuresToPause)).Scan(ctx, &row)
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	if !row.IsAwaited {
		t.lastClub.Store(row.ClubID)
	}
	return &row.QueuedMail, nil
}
