package deliveries

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// QueuedMail is one that a replica has claimed.
type QueuedMail struct {
	account.Mail
	ID       int64
	UserID   uuid.UUID
	QueuedAt time.Time
	// Attempts counts this one too.
	Attempts int
	// ActorID is who caused it.
	ActorID uuid.NullUUID
	// IsPutOff means that it alone has had to wait before, and IsOverdue that this has lasted five days and others still go.
	IsPutOff, IsOverdue bool
	// DoubtedCode is that of the reply for which it has stepped aside, or empty.
	DoubtedCode string
	// IsAmongFew means that not enough others are due to show what a refusal of it means.
	IsAmongFew bool
	// isProbe marks the one mail that finds out whether a trouble is over.
	isProbe bool
}

// queueState is all that an idle replica asks, so it is one prepared statement.
const queueState = `SELECT
	EXISTS (SELECT FROM deliveries WHERE state = 'QUEUED' AND due_at <= now())
		AND NOT EXISTS (SELECT FROM mail_trouble AS t WHERE NOT ` + isTimeToProbe + `),
	EXISTS (SELECT FROM mail_trouble)`

// Turns has the clubs take turns, so that one's many invitations do not hold up another's.
type Turns struct {
	lastClub atomic.Value
}

// Hand-written SQL, so that each way to the next mail is a few steps in an index, however long the queue is.
const (
	due     = "SELECT id FROM deliveries WHERE state = 'QUEUED' AND due_at <= now()"
	oneFree = " LIMIT 1 FOR UPDATE SKIP LOCKED"
	byTurn  = " ORDER BY club_id, kind = 'INVITATION', due_at, id" + oneFree
	// nextInTurn is one that someone waits for, or else one of the club after $2, or else one of the first club.
	nextInTurn = "coalesce((" + due + " AND is_awaited ORDER BY due_at, id" + oneFree + "), " +
		"(" + due + " AND NOT is_awaited AND club_id > $2" + byTurn + "), (" + due + " AND NOT is_awaited" + byTurn + "))"
	// isOverdue looks back a little further than the longest back-off.
	isOverdue = "(put_off_since < now() - interval '5 days') IS TRUE" +
		" AND EXISTS (SELECT FROM deliveries WHERE " + wasTaken + " AND tried_at > now() - interval '10 minutes')"
	// nextProbe is as far as can be from those that have failed, in case they are themselves the trouble.
	nextProbe = "(" + due + " ORDER BY attempts, is_awaited DESC, club_id > $2 DESC, id DESC" + oneFree + ")"
)

// Claim takes the next mail, and keeps other replicas from it for the lease. It is nil if none is due.
func (t *Turns) Claim(ctx context.Context, db *pg.DB, lease time.Duration) (*QueuedMail, error) {
	var isDue, isInTrouble bool
	if err := db.NewRaw(queueState).Conn(db.Bind("look at the mail")).Scan(ctx, &isDue, &isInTrouble); err != nil {
		return nil, err
	}
	if !isDue {
		return nil, nil
	}
	if !isInTrouble {
		return t.take(ctx, db, nextInTurn, lease)
	}
	if err := claimProbe(ctx, db, lease); err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	probe, err := t.take(ctx, db, nextProbe, lease)
	if probe != nil {
		probe.isProbe, probe.IsPutOff, probe.IsOverdue = true, false, false // While all mail waits, none is given up.
	}
	return probe, err
}

func (t *Turns) take(ctx context.Context, db *pg.DB, next string, lease time.Duration) (*QueuedMail, error) {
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
		Conn(db.Bind("claim mail", lease.Seconds(), lastClub, failuresInARow)).Scan(ctx, &row)
	if err != nil {
		return nil, pg.NoRowsMeans(err, nil)
	}
	if !row.IsAwaited {
		t.lastClub.Store(row.ClubID)
	}
	return &row.QueuedMail, nil
}
