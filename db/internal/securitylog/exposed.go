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

// This file finds the accounts to which a thief may have gained access, and tells whether they have been reclaimed since.

// Reader is the caller who investigates a misuse, with the hash of the token that the caller is using.
type Reader struct {
	account.Caller
	TokenHash []byte
}

// misuseQuery builds the parts of a statement about one misuse.
type misuseQuery struct {
	// Each field is an SQL placeholder with its cast, such as $1::uuid.
	thief, accomplices, since, until, reader, readersToken string
}

// newMisuseQuery binds the values of a misuse. The accomplices are the accounts that are already known to be exposed,
// since the thief may have acted through them too.
func newMisuseQuery(b *bind.Binding, reader Reader, misuse security.Misuse, accomplices []uuid.UUID) misuseQuery {
	return misuseQuery{
		thief: b.Add(misuse.ActorID) + "::uuid", accomplices: b.Add(accomplices) + "::uuid[]",
		since: b.Add(misuse.Since) + "::timestamptz", until: b.Add(misuse.Until) + "::timestamptz",
		reader: b.Add(reader.ID) + "::uuid", readersToken: b.Add(reader.TokenHash) + "::bytea",
	}
}

// isByThief returns the SQL condition that the thief may have caused the history entry or log event with this alias.
// It is the SQL equivalent of security.Misuse.Includes, except that it also covers the accomplices.
func (q misuseQuery) isByThief(entry string) string {
	actor, at := entry+".actor_id", entry+".at"
	isByTheAccount := actor + " = " + q.thief + " AND " + at + " < coalesce(" + q.until + ", 'infinity')"
	return "(" + at + " >= " + q.since + " AND (" + isByTheAccount + " OR " + actor + " = ANY (" + q.accomplices + ")))"
}

// selectExposures returns a query for the history entries and log events that may have given someone access to an account.
// Its columns are user_id, actor_id, at and exposure. The condition filters the entries and events, which are aliased h.
func selectExposures(condition string) string {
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

// hiddenByDeletion returns a query for the accounts that someone other than the reader had exposed before the thief deleted them.
// Restoring such an account would expose it again. isVisible is the condition that the reader may see the user of an entry h.
func (q misuseQuery) hiddenByDeletion(isVisible string) string {
	isSuspect := "(h.actor_id NOT IN (h.user_id, " + q.reader + ") OR " + q.isByThief("h") + ")"
	opened := selectExposures("h.user_id = d.user_id AND h.at >= " + q.since + " AND h.at < d.at AND " + isSuspect)
	return `SELECT user_id, '` + security.Deleted + `' FROM (
			SELECT * FROM user_history AS h WHERE action = 'DELETED' AND ` + q.isByThief("h") + " AND " + isVisible + `
		) AS d WHERE EXISTS (` + opened + ")"
}

// caughtAtApps returns a query for the administrators who signed in at an app with API access while the app had redirect URIs
// that the thief had set. The thief may have received their tokens. That period ends when someone else changes or deletes the app.
func (q misuseQuery) caughtAtApps() string {
	appChanges := "('" + string(security.AppCreated) + "', '" + string(security.AppUpdated) + "', '" + string(security.AppDeleted) + "')"
	ofThatApp := "FROM security_events AS later WHERE later.kind IN " + appChanges + " AND later.subject_id = trap.subject_id"
	return `SELECT s.user_id, '` + security.CaughtAtApp + `' FROM (
			SELECT subject_id, at,
				(SELECT min(at) ` + ofThatApp + ` AND later.at > trap.at AND ` + q.isByThief("later") + ` IS NOT TRUE) AS ended_at
			FROM security_events AS trap
			WHERE kind IN ` + appChanges + ` AND ` + q.isByThief("trap") + ` AND fields @> '[{"field": "redirectUris"}]' AND (
				(SELECT may_use_api FROM apps WHERE id = trap.subject_id)
				OR EXISTS (SELECT ` + ofThatApp + ` AND later.at >= trap.at AND later.fields @> '[{"field": "mayUseApi"}]'))
		) AS traps JOIN security_events AS s ON s.subject_id = traps.subject_id AND s.at > traps.at AND (s.at > traps.ended_at) IS NOT TRUE
		WHERE s.kind = '` + string(security.AppSignedIn) + `' AND s.at >= ` + q.since + `
			AND (SELECT role_ids && leading_roles() FROM users WHERE id = s.user_id)`
}

// reclaimedAt returns the SQL for the time when the reader reclaimed a user's account, or null.
// A thief can call reclaimAccount too, so a call counts only if:
//   - the reader made it, and not before the reader's own account was last reclaimed,
//   - for the reader's own account, the current session made it, which we know because the session has survived the call,
//   - it went back at least to the start of this misuse, and
//   - nobody else has exposed the account again since.
func (q misuseQuery) reclaimedAt(userID string) string {
	reclaiming := "kind = '" + string(security.AccountReclaimed) + "'"
	reopened := selectExposures("h.user_id = r.user_id AND h.at > r.at") + " AND actor_id NOT IN (user_id, " + q.reader + ")"
	return `(SELECT max(at) FROM security_events AS r WHERE user_id = ` + userID + ` AND ` + reclaiming + ` AND actor_id = ` + q.reader + `
		AND at >= ALL (SELECT at FROM security_events WHERE user_id = ` + q.reader + ` AND ` + reclaiming + `)
		AND CASE WHEN user_id = actor_id THEN at > (SELECT created_at FROM tokens WHERE hash = ` + q.readersToken + `)
			ELSE NOT ` + q.isByThief("r") + ` END
		AND (fields -> 0 ->> 'after')::timestamptz <= greatest(` + q.since + `, 'epoch')
		AND NOT EXISTS (` + reopened + `))`
}

// ReclaimedAt returns when the reader reclaimed an account that has been misused since the given time.
// It returns nil if the account still has to be reclaimed.
func ReclaimedAt(ctx context.Context, db *pg.DB, reader Reader, userID uuid.UUID, since time.Time) (at *time.Time, err error) {
	b := db.Bind("read reclaiming").Replanned()
	q := newMisuseQuery(b, reader, security.Misuse{ActorID: userID, Since: since}, nil)
	err = db.NewRaw("SELECT "+q.reclaimedAt(q.thief)).Conn(b).Scan(ctx, &at)
	return pg.InUTC(at), err
}

// maxExposed limits the length of the list that Exposed returns.
// maxChainLength limits how far Exposed follows a chain of accounts, each of which has exposed the next.
const (
	maxExposed     = 500
	maxChainLength = 10
)

// Exposed lists the users whom a thief has exposed, directly or through another exposed account, as far as the reader may see them.
// Accounts that are not yet reclaimed come first, and administrators before others,
// so that a thief cannot hide an important account behind many harmless ones.
func Exposed(ctx context.Context, db *pg.DB, reader Reader, misuse security.Misuse) (found []security.Exposed, err error) {
	if reader.Reach() == account.OnlySelf {
		return nil, nil
	}
	err = db.InTxAllowingScans(ctx, func(tx *pg.DB) error {
		var accomplices []uuid.UUID
		for range maxChainLength {
			if found, err = readExposed(ctx, tx, reader, misuse, accomplices); err != nil {
				return err
			}
			known := len(accomplices)
			for _, exposed := range found {
				if exposed.UserID != reader.ID && !slices.Contains(accomplices, exposed.UserID) { // The reader's changes are repairs.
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

// readExposed lists the users whom the thief or one of the accomplices has exposed. It is one round of Exposed.
func readExposed(
	ctx context.Context, tx *pg.DB, reader Reader, misuse security.Misuse, accomplices []uuid.UUID,
) (found []security.Exposed, err error) {
	b := tx.Bind("read exposed users").Replanned()
	q := newMisuseQuery(b, reader, misuse, accomplices)
	isVisible, atApps := "true", " UNION ALL "+q.caughtAtApps()
	if reader.Reach() == account.OwnClub { // This filter also keeps the statement from reading the history of other clubs.
		members := "SELECT id FROM users WHERE club_id = " + b.Add(reader.ClubID) + " AND (deleted_at IS NULL OR deleted_at IS NOT NULL)"
		isVisible, atApps = "h.user_id = ANY (ARRAY("+members+"))", ""
	}
	opened := "SELECT user_id, exposure FROM (" + selectExposures(q.isByThief("h")+" AND h.actor_id <> h.user_id AND "+isVisible) + ") AS ways"
	list := tx.NewSelect().TableExpr(`(
			SELECT user_id, json_agg(DISTINCT exposure) AS exposures, ` + q.reclaimedAt("every.user_id") + ` IS NOT NULL AS is_reclaimed
			FROM (` + opened + " UNION ALL " + q.hiddenByDeletion(isVisible) + atApps + `) AS every
			WHERE user_id <> ` + q.thief + ` GROUP BY user_id
		) AS x`).Join("JOIN users AS u ON u.id = x.user_id").ColumnExpr("x.*").
		OrderExpr("is_reclaimed OR u.erased_at IS NOT NULL, u.deleted_at IS NOT NULL, u.role_ids && leading_roles() DESC, u.name_key, u.id").
		Limit(maxExposed)
	users.KeepVisible(list, b, reader.Caller)
	err = list.Conn(b).Scan(ctx, &found)
	return found, err
}
