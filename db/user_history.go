package db

import (
	"context"
	"reflect"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/bind"
	"flsusers/internal/account"
)

type historyRow struct {
	bun.BaseModel `bun:"table:user_history,alias:h"`

	UserID  uuid.UUID
	Version int32
	At      time.Time
	Action  account.Action
	Door    account.Door
	ActorID uuid.NullUUID
	Fields  []account.FieldChange `bun:"type:jsonb"`

	ActorName        *string `bun:",scanonly"`
	ActorUserName    *string `bun:",scanonly"`
	UserFriendlyName *string `bun:",scanonly"`
}

func (r *historyRow) textSize() int {
	entry := account.HistoryEntry{Fields: r.Fields}
	return entry.TextSize()
}

func actorID(caller account.Caller) uuid.NullUUID {
	return uuid.NullUUID{UUID: caller.ID, Valid: caller.ID != account.Operator.ID}
}

func (r *historyRow) entry() *account.HistoryEntry {
	entry := &account.HistoryEntry{
		UserID: r.UserID, Version: r.Version, Action: r.Action, At: r.At.UTC(), Door: r.Door, Fields: r.Fields,
		ActorName: r.ActorName, ActorUserName: r.ActorUserName, UserFriendlyName: r.UserFriendlyName,
	}
	if r.ActorID.Valid {
		entry.ActorID = &r.ActorID.UUID
	}
	return entry
}

// EntryParts says which of the costly parts of history entries are wanted.
type EntryParts struct {
	// Fields may be long, and Names are lookups.
	Fields, Names bool
}

var (
	wholeEntries = EntryParts{Fields: true, Names: true}
	historyModel = models.Get(reflect.TypeFor[historyRow]())
)

// selectHistory selects history rows, as h.
func (s *Store) selectHistory(parts EntryParts) *bun.SelectQuery {
	q := s.NewSelect().Model((*historyRow)(nil))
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

const joinUser = "JOIN users AS u ON u.id = h.user_id"

func entriesOf(rows []*historyRow) []*account.HistoryEntry {
	entries := make([]*account.HistoryEntry, len(rows))
	for i := range rows {
		entries[i] = rows[i].entry()
	}
	return entries
}

// Versions are some of one user's, from newest down to oldest, both included.
type Versions struct {
	UserID         uuid.UUID
	Newest, Oldest int
}

// History returns the entries of a user's versions from newest down to oldest, both included.
func (s *Store) History(ctx context.Context, userID uuid.UUID, newest, oldest int) ([]*account.HistoryEntry, error) {
	return s.Histories(ctx, []Versions{{userID, newest, oldest}}, wholeEntries)
}

// Histories is History for many users, in one statement. Each user's entries stand together.
func (s *Store) Histories(ctx context.Context, wanted []Versions, parts EntryParts) ([]*account.HistoryEntry, error) {
	var ids []uuid.UUID
	var newest, oldest []int
	for _, versions := range wanted {
		ids = append(ids, versions.UserID)
		newest = append(newest, versions.Newest)
		oldest = append(oldest, versions.Oldest)
	}
	lists := bind.OpaqueArray("$1", "uuid") + ", " + bind.OpaqueArray("$2", "int") + ", " + bind.OpaqueArray("$3", "int")
	// The order keeps it one lookup by key for each user.
	query := s.selectHistory(parts).ModelTableExpr("unnest(" + lists + `) AS wanted (id, newest, oldest), LATERAL (
			SELECT * FROM user_history WHERE user_id = wanted.id AND version BETWEEN oldest AND newest ORDER BY version DESC
		) AS h`)
	rows, err := scanWithin(ctx, allowanceOf(ctx), query.Conn(s.bind("read history", ids, newest, oldest)), (*historyRow).textSize)
	return entriesOf(rows), err
}
