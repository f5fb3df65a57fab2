package securitylog

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"time"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
	"flsusers/internal/security"
)

// Query asks for one page of events.
type Query struct {
	security.Filter
	// After is empty, or comes from Cursor.
	After string
	Limit int
	// WithFields also reads each event's Fields, whose values may be long.
	WithFields bool
}

const entryColumns = "id, kind, at, actor_id, actor_user_name, user_id, subject_id, subject_name, cause, count, device, request_id"

// Read returns a page of the events that the caller may see, newest first.
// If the context's pg.Allowance runs out, it returns the events read so far together with the error.
//
// It takes the newest events of each kind and merges them. So it reads a few short ranges of an index, however large the log is.
func Read(ctx context.Context, db *pg.DB, caller account.Caller, query Query) (entries []*security.Entry, more bool, err error) {
	b := db.Bind("read events").Replanned()
	common, err := query.conditions(b)
	if err != nil {
		return nil, false, err
	}
	columns := entryColumns
	if query.WithFields {
		columns += ", fields"
	}
	newestFirst := fmt.Sprint(" ORDER BY at DESC, id DESC LIMIT ", query.Limit+1)
	var ranges []string
	involvements := query.involvements(b)
	for _, seen := range visibilityConditions(b, caller) {
		for _, involved := range involvements {
			where := strings.Join([]string{"e.kind = wanted", seen, involved, common}, " AND ")
			ranges = append(ranges, "(SELECT "+columns+" FROM security_events AS e WHERE "+where+newestFirst+")")
		}
	}
	kinds := "unnest(" + b.Add(namesOf(query.KindsFor(caller))) + "::text[]) AS wanted"
	merged := "SELECT e.* FROM " + kinds + ", LATERAL (" + strings.Join(ranges, " UNION ALL ") + ") AS e" + newestFirst
	page := db.NewSelect().TableExpr("(" + merged + ") AS e").OrderExpr("at DESC, id DESC").
		ColumnExpr("e.*, (SELECT friendly_name FROM users WHERE id = e.user_id) AS user_friendly_name")
	err = db.WithLongReadSlot(ctx, func() (err error) {
		entries, err = pg.ScanWithinAllowance(ctx, page.Conn(b), (*security.Entry).TextSize)
		return err
	})
	for _, entry := range entries {
		entry.At = entry.At.UTC()
	}
	return entries[:min(len(entries), query.Limit)], len(entries) > query.Limit, err
}

// visibilityConditions returns the alternative conditions under which the caller may see an event.
// No event meets two of them, so their results can be merged without duplicates.
// The subquery is the SQL equivalent of account.Caller.SeesSessionsOf.
func visibilityConditions(b *bind.Binding, caller account.Caller) []string {
	if caller.Reach() == account.Everyone {
		return []string{"true"}
	}
	self := b.Add(caller.ID)
	own := "e.user_id = " + self
	if caller.Reach() == account.OnlySelf {
		return []string{own}
	}
	club := b.Add(caller.ClubID)
	isManaged := "(SELECT club_id = " + club + " AND deleted_at IS NULL AND NOT role_ids && privileged_roles()" +
		" FROM users WHERE id = e.user_id)"
	return []string{own, "e.club_id = " + club + " AND (e.user_id IS NULL OR e.user_id <> " + self + " AND " + isManaged + ")"}
}

// involvements returns the alternative conditions under which an event involves the user InvolvedID. No event meets two of them.
func (q Query) involvements(b *bind.Binding) []string {
	if q.InvolvedID == nil {
		return []string{"true"}
	}
	user := b.Add(*q.InvolvedID)
	return []string{"e.user_id = " + user, "e.actor_id = " + user + " AND e.user_id IS DISTINCT FROM e.actor_id"}
}

// conditions returns the SQL condition for the rest of the filter, and for the cursor.
func (q Query) conditions(b *bind.Binding) (string, error) {
	all := []string{"true"}
	if q.UserID != nil {
		all = append(all, "e.user_id = "+b.Add(*q.UserID))
	}
	if q.ActorID != nil {
		all = append(all, "e.actor_id = "+b.Add(*q.ActorID))
	}
	if q.ClubID != nil {
		all = append(all, "e.club_id = "+b.Add(*q.ClubID))
	}
	if q.Since != nil {
		all = append(all, "e.at >= "+b.Add(*q.Since))
	}
	if q.Until != nil {
		all = append(all, "e.at < "+b.Add(*q.Until))
	}
	if q.After != "" {
		at, id, err := parseCursor(q.After)
		if err != nil {
			return "", err
		}
		all = append(all, "(e.at, e.id) < ("+b.Add(at)+", "+b.Add(id)+")")
	}
	return strings.Join(all, " AND "), nil
}

const cursorForm = "event %s %d"

// Cursor returns an entry's position in the log, for Query.After.
func Cursor(entry *security.Entry) string {
	return base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, cursorForm, entry.At.Format(pg.CursorTime), entry.ID))
}

func parseCursor(cursor string) (at time.Time, id int64, err error) {
	text, decodeErr := base64.RawURLEncoding.DecodeString(cursor)
	var written string
	_, scanErr := fmt.Sscanf(string(text), cursorForm, &written, &id)
	at, timeErr := time.Parse(pg.CursorTime, written)
	if errors.Join(decodeErr, scanErr, timeErr) != nil {
		return at, 0, pg.ErrCursor
	}
	return at, id, nil
}
