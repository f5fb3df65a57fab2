package securitylog

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/security"
)

// This file finds the accounts into which a thief may have a way, and tells whether they have been taken back.

// Reader is who asks, and with which token.
type Reader struct {
	account.Caller
	TokenHash []byte
}

// inquiry builds the parts of a statement about one misuse.
type inquiry struct {
	// These are placeholders.
	thief, accomplices, since, until, reader, readersToken string
}

// newInquiry takes the accounts that are already known to be exposed, since the thief may have acted through them too.
func newInquiry(b *bind.Binding, reader Reader, misuse security.Misuse, accomplices []uuid.UUID) inquiry {
	return inquiry{
		thief: b.Add(misuse.ActorID) + "::uuid", accomplices: b.Add(accomplices) + "::uuid[]",
		since: b.Add(misuse.Since) + "::timestamptz", until: b.Add(misuse.Until) + "::timestamptz",
		reader: b.Add(reader.ID) + "::uuid", readersToken: b.Add(reader.TokenHash) + "::bytea",
	}
}

// isThiefs is about an entry of the history or the log, by its alias. But for the accomplices, it is the twin of security.Misuse.Includes.
func (q inquiry) isThiefs(entry string) string {
	actor, at := entry+".actor_id", entry+".at"
	isByTheAccount := actor + " = " + q.thief + " AND " + at + " < coalesce(" + q.until + ", 'infinity')"
	return "(" + at + " >= " + q.since + " AND (" + isByTheAccount + " OR " + actor + " = ANY (" + q.accomplices + ")))"
}

// waysIn selects user_id, actor_id, at and exposure, for each entry that may have opened an account. The condition is about an entry, as h.
func waysIn(condition string) string {
	return `SELECT * FROM (
		SELECT user_id, actor_id, at, CASE action
			WHEN 'CREATED' THEN '` + security.Created + `'
			WHEN 'RESTORED' THEN '` + security.Restored + `'
			WHEN 'PASSWORD_CHANGED' THEN '` + security.GivenPassword + `' END AS exposure
		FROM user_history AS h WHERE ` + condition + `
		UNION ALL SELECT user_id, actor_id, at, CASE
			WHEN change ->> 'field' = 'notificationEmail' THEN '` + security.GivenAddress + `'
			WHEN change @> '{"field": "hasSecondFactor", "after": false}' THEN '` + security.LostFactor + `'
			WHEN change ->> 'field' = 'accountState' AND change -> 'after' = to_jsonb(active_state()) THEN '` + security.Activated + `'
			WHEN change ->> 'field' = 'roleIds' AND EXISTS (
				SELECT FROM unnest(leading_roles()) AS role
				WHERE change -> 'after' @> to_jsonb(role) AND NOT change -> 'before' @> to_jsonb(role)
			) THEN '` + security.Promoted + `' END
		FROM user_history AS h, jsonb_array_elements(fields) AS change WHERE action NOT IN ('CREATED', 'ERASED') AND ` + condition + `
		UNION ALL SELECT user_id, actor_id, at, '` + security.GivenLink + `'
		FROM security_events AS h WHERE kind = '` + string(security.LinkHandedOver) + `' AND ` + condition + `
	) AS entries WHERE exposure IS NOT NULL`
}

// hiddenByDeletion selects the accounts that someone other than the reader had opened before the thief deleted them.
// Restoring one would open it again.
func (q inquiry) hiddenByDeletion(isSeen string) string {
	isSuspect := "(h.actor_id NOT IN (h.user_id, " + q.reader + ") OR " + q.isThiefs("h") + ")"
	opened := waysIn("h.user_id = d.user_id AND h.at >= " + q.since + " AND h.at < d.at AND " + isSuspect)
	return `SELECT user_id, '` + security.Deleted + `' FROM (
			SELECT * FROM user_history AS h WHERE action = 'DELETED' AND ` + q.isThiefs("h") + " AND " + isSeen + `
		) AS d WHERE EXISTS (` + opened + ")"
}

// caughtAtApps selects the administrators who signed in at an app that may use the API, while it had the thief's addresses.
// The thief may have got their tokens. That time ends when someone else changes or deletes the app.
func (q inquiry) caughtAtApps() string {
	appChanges := "('" + string(security.AppCreated) + "', '" + string(security.AppUpdated) + "', '" + string(security.AppDeleted) + "')"
	ofThatApp := "FROM security_events AS later WHERE later.kind IN " + appChanges + " AND later.subject_id = trap.subject_id"
	return `SELECT s.user_id, '` + security.CaughtAtApp + `' FROM (
			SELECT subject_id, at,
				(SELECT min(at) ` + ofThatApp + ` AND later.at > trap.at AND ` + q.isThiefs("later") + ` IS NOT TRUE) AS ended_at
			FROM security_events AS trap
			WHERE kind IN ` + appChanges + ` AND ` + q.isThiefs("trap") + ` AND fields @> '[{"field": "redirectUris"}]' AND (
				(SELECT may_use_api FROM apps WHERE id = trap.subject_id)
				OR EXISTS (SELECT ` + ofThatApp + ` AND later.at >= trap.at AND later.fields @> '[{"field": "mayUseApi"}]'))
		) AS traps JOIN security_events AS s ON s.subject_id = traps.subject_id AND s.at > traps.at AND (s.at > traps.ended_at) IS NOT TRUE
		WHERE s.kind = '` + string(security.AppSignedIn) + `' AND s.at >= ` + q.since + `
			AND (SELECT role_ids && leading_roles() FROM users WHERE id = s.user_id)`
}

// reclaimedAt is the time at which the reader has taken a user back, or null. A thief can call reclaimAccount too, so it counts only if:
//   - the reader did it, and not before the reader's own account was last taken back,
//   - for the reader's own account, this very session did it, which shows since the session has outlived it,
//   - it went back at least as far as this misuse, and
//   - nobody else has opened the account again.
func (q inquiry) reclaimedAt(userID string) string {
	reclaiming := "kind = '" + string(security.AccountReclaimed) + "'"
	reopened := waysIn("h.user_id = r.user_id AND h.at > r.at") + " AND actor_id NOT IN (user_id, " + q.reader + ")"
	return `(SELECT max(at) FROM security_events AS r WHERE user_id = ` + userID + ` AND ` + reclaiming + ` AND actor_id = ` + q.reader + `
		AND at >= ALL (SELECT at FROM security_events WHERE user_id = ` + q.reader + ` AND ` + reclaiming + `)
		AND CASE WHEN user_id = actor_id THEN at > (SELECT created_at FROM tokens WHERE hash = ` + q.readersToken + `)
			ELSE NOT ` + q.isThiefs("r") + ` END
		AND (fields -> 0 ->> 'after')::timestamptz <= greatest(` + q.since + `, 'epoch')
		AND NOT EXISTS (` + reopened + `))`
}

// ReclaimedAt returns when the reader has taken a misused account back. It is nil if that has still to be done.
func ReclaimedAt(ctx context.Context, db *pg.DB, reader Reader, userID uuid.UUID, since time.Time) (at *time.Time, err error) {
	b := db.Bind("read reclaiming").Replanned()
	q := newInquiry(b, reader, security.Misuse{ActorID: userID, Since: since}, nil)
	err = db.NewRaw("SELECT "+q.reclaimedAt(q.thief)).Conn(b).Scan(ctx, &at)
	return pg.InUTC(at), err
}

// mostExposed is the length of the list, and longestChain how many accounts in a row it follows.
const (
	mostExposed  = 500
	longestChain = 10
)

// Exposed lists the users whom a thief has exposed, also through one of them, as far as the reader sees them.
// Those that are still open come first, and administrators before others, so a thief cannot hide one behind many harmless accounts.
func Exposed(ctx context.Context, db *pg.DB, reader Reader, misuse security.Misuse) (found []security.Exposed, err error) {
	if reader.Reach() == account.OnlySelf {
		return nil, nil
	}
	err = db.Scanning(ctx, func(tx *pg.DB) error {
		var accomplices []uuid.UUID
		for range longestChain {
			if found, err = readExposed(ctx, tx, reader, misuse, accomplices); err != nil {
				return err
			}
			known := len(accomplices)
			for _, exposed := range found {
				if exposed.UserID != reader.ID && !slices.Contains(accomplices, exposed.UserID) { // The reader is tidying up.
					accomplices = append(accomplices, exposed.UserID)
				}
			}
			if len(accomplices) == known {
				break
			}
		}
		return nil
	})
	return found, err
}

func readExposed(
	ctx context.Context, tx *pg.DB, reader Reader, misuse security.Misuse, accomplices []uuid.UUID,
) (found []security.Exposed, err error) {
	b := tx.Bind("read exposed users").Replanned()
	q := newInquiry(b, reader, misuse, accomplices)
	isSeen, atApps := "true", " UNION ALL "+q.caughtAtApps()
	if reader.Reach() == account.OwnClub { // That also keeps the statement from reading the history of other clubs.
		members := "SELECT id FROM users WHERE club_id = " + b.Add(reader.ClubID) + " AND (deleted_at IS NULL OR deleted_at IS NOT NULL)"
		isSeen, atApps = "h.user_id = ANY (ARRAY("+members+"))", ""
	}
	opened := "SELECT user_id, exposure FROM (" + waysIn(q.isThiefs("h")+" AND h.actor_id <> h.user_id AND "+isSeen) + ") AS ways"
	list := tx.NewSelect().TableExpr(`(
			SELECT user_id, json_agg(DISTINCT exposure) AS exposures, ` + q.reclaimedAt("every.user_id") + ` IS NOT NULL AS is_reclaimed
			FROM (` + opened + " UNION ALL " + q.hiddenByDeletion(isSeen) + atApps + `) AS every
			WHERE user_id <> ` + q.thief + ` GROUP BY user_id
		) AS x`).Join("JOIN users AS u ON u.id = x.user_id").ColumnExpr("x.*").
		OrderExpr("is_reclaimed OR u.erased_at IS NOT NULL, u.deleted_at IS NOT NULL, u.role_ids && leading_roles() DESC, u.name_key, u.id").
		Limit(mostExposed)
	users.KeepVisible(list, b, reader.Caller)
	err = list.Conn(b).Scan(ctx, &found)
	return found, err
}
