package db

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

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

	ActorName *string `bun:",scanonly"`
}

func actorID(caller account.Caller) uuid.NullUUID {
	return uuid.NullUUID{UUID: caller.ID, Valid: caller.ID != account.Operator.ID}
}

func (r *historyRow) entry() *account.HistoryEntry {
	entry := &account.HistoryEntry{
		UserID: r.UserID, Version: r.Version, Action: r.Action, At: r.At.UTC(), Door: r.Door, ActorName: r.ActorName, Fields: r.Fields,
	}
	if r.ActorID.Valid {
		entry.ActorID = &r.ActorID.UUID
	}
	return entry
}

// selectHistory takes a pointer to a slice of historyRow, or of an extension of it.
func (s *Store) selectHistory(rows any) *bun.SelectQuery {
	return s.NewSelect().Model(rows).
		ColumnExpr("?TableColumns, (SELECT friendly_name FROM users WHERE id = h.actor_id) AS actor_name")
}

// History returns the entries of a user's versions from newest down to oldest, both included.
func (s *Store) History(ctx context.Context, userID uuid.UUID, newest, oldest int) ([]*account.HistoryEntry, error) {
	var rows []historyRow
	err := s.selectHistory(&rows).
		Where("h.user_id = $1 AND h.version BETWEEN $2 AND $3").
		OrderExpr("h.version DESC").
		Conn(s.bind("read history", userID, oldest, newest)).Scan(ctx)
	entries := make([]*account.HistoryEntry, len(rows))
	for i := range rows {
		entries[i] = rows[i].entry()
	}
	return entries, err
}
