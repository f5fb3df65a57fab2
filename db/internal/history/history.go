// Package history reads the record of each change to a user. Package users writes it, together with the change.
package history

import (
	"context"
	"reflect"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Row is one history entry: the change that led to one version of a user.
type Row struct {
	bun.BaseModel `bun:"table:user_history,alias:h"`

	UserID  uuid.UUID
	Version int32
	At      time.Time
	Action  account.Action
	Door    account.Door
	ActorID uuid.NullUUID
	Fields  []account.FieldChange `bun:"type:jsonb"`
	// UndoneVersion is nil unless the change is an undo.
	UndoneVersion *int32

	ActorName        *string `bun:",scanonly"`
	ActorUserName    *string `bun:",scanonly"`
	UserFriendlyName *string `bun:",scanonly"`
}

// TextSize returns the bytes that the row counts against a pg.Allowance.
func (r *Row) TextSize() int {
	entry := account.HistoryEntry{Fields: r.Fields}
	return entry.TextSize()
}

// ActorID returns the id to record as the actor of the caller's changes. It is null for the operator.
func ActorID(caller account.Caller) uuid.NullUUID {
	return uuid.NullUUID{UUID: caller.ID, Valid: caller.ID != account.Operator.ID}
}

// Entry converts the row to an account.HistoryEntry.
func (r *Row) Entry() *account.HistoryEntry {
	entry := &account.HistoryEntry{
		UserID: r.UserID, Version: r.Version, Action: r.Action, At: r.At.UTC(), Door: r.Door,
		Fields: r.Fields, UndoneVersion: r.UndoneVersion,
		ActorName: r.ActorName, ActorUserName: r.ActorUserName, UserFriendlyName: r.UserFriendlyName,
	}
	if r.ActorID.Valid {
		entry.ActorID = &r.ActorID.UUID
	}
	return entry
}

// EntryParts says which of the costly parts of history entries are wanted.
type EntryParts struct {
	// Fields asks for the changed values, which may be long.
	// Names asks for the user's and the actor's names, which cost lookups.
	Fields, Names bool
}

var (
	// WholeEntries leaves out nothing.
	WholeEntries = EntryParts{Fields: true, Names: true}
	historyModel = pg.Models.Get(reflect.TypeFor[Row]())
)

// Select starts a query for the wanted parts of history rows, with the alias h.
func Select(db *pg.DB, parts EntryParts) *bun.SelectQuery {
	q := db.NewSelect().Model((*Row)(nil))
	for _, field := range historyModel.Fields {
		if field.Name != "fields" || parts.Fields {
			q.ColumnExpr("h." + field.Name)
		}
	}
	if parts.Names {
		q.ColumnExpr("(SELECT friendly_name FROM users WHERE id = h.user_id) AS user_friendly_name").
			ColumnExpr("(SELECT friendly_name FROM users WHERE id = h.actor_id) AS actor_name").
			ColumnExpr("(SELECT user_name FROM users WHERE id = h.actor_id) AS actor_user_name")
	}
	return q
}

// JoinUser joins the history row h to its user, with the alias u.
const JoinUser = "JOIN users AS u ON u.id = h.user_id"

func entriesOf(rows []*Row) []*account.HistoryEntry {
	entries := make([]*account.HistoryEntry, len(rows))
	for i := range rows {
		entries[i] = rows[i].Entry()
	}
	return entries
}

// Versions is a range of one user's versions, from Newest down to Oldest, both included.
type Versions struct {
	UserID         uuid.UUID
	Newest, Oldest int
}

// Read returns the wanted history entries of many users, in one statement. The result is grouped by user.
func Read(ctx context.Context, db *pg.DB, wanted []Versions, parts EntryParts) ([]*account.HistoryEntry, error) {
	var ids []uuid.UUID
	var newest, oldest []int
	for _, versions := range wanted {
		ids = append(ids, versions.UserID)
		newest = append(newest, versions.Newest)
		oldest = append(oldest, versions.Oldest)
	}
	lists := bind.OpaqueArray("$1", "uuid") + ", " + bind.OpaqueArray("$2", "int") + ", " + bind.OpaqueArray("$3", "int")
	// The ORDER BY keeps the planner from flattening the subquery, so it stays one index lookup for each user.
	query := Select(db, parts).ModelTableExpr("unnest(" + lists + `) AS wanted (id, newest, oldest), LATERAL (
			SELECT * FROM user_history WHERE user_id = wanted.id AND version BETWEEN oldest AND newest ORDER BY version DESC
		) AS h`)
	var rows []*Row
	err := db.WithLongReadSlot(ctx, func() (err error) {
		rows, err = pg.ScanWithinAllowance(ctx, query.Conn(db.Bind("read history", ids, newest, oldest)), (*Row).TextSize)
		return err
	})
	return entriesOf(rows), err
}
