package db

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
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

	ActorName        *string `bun:",scanonly"`
	ActorUserName    *string `bun:",scanonly"`
	UserFriendlyName *string `bun:",scanonly"`
}

var historyColumns = func() string {
	var columns []string
	for _, field := range models.Get(reflect.TypeFor[historyRow]()).Fields {
		columns = append(columns, "h."+field.Name)
	}
	return strings.Join(columns, ", ")
}()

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

// selectHistory selects history rows, as h, with their users, as u. It takes a pointer to a slice of historyRow, or of an extension of it.
func (s *Store) selectHistory(rows any) *bun.SelectQuery {
	return s.NewSelect().Model(rows).
		ColumnExpr(historyColumns + ", u.friendly_name AS user_friendly_name").
		ColumnExpr("actor.friendly_name AS actor_name, actor.user_name AS actor_user_name").
		Join("JOIN users AS u ON u.id = h.user_id").
		Join("LEFT JOIN LATERAL (SELECT * FROM users WHERE id = h.actor_id LIMIT 1) AS actor ON true")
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

// readPast finds which of a change's new values the user has had before. XML cannot carry a difference in line ends, so none counts.
func (s *Store) readPast(ctx context.Context, change *account.Change) (past account.Past, err error) {
	isUnstorable := func(field account.FieldChange) bool {
		text, _ := field.After.(string)
		return !account.Storable(text)
	}
	sent, err := json.Marshal(slices.DeleteFunc(slices.Clone(change.Fields), isUnstorable))
	if err != nil {
		return past, err
	}
	withPlainLineEnds := func(value string) string { return `replace(replace((` + value + `)::text, '\r\n', '\n'), '\r', '\n')` }
	var row struct {
		Held           []account.Field
		HasNewPassword bool
	}
	err = s.NewSelect().
		ColumnExpr(`to_json(ARRAY(
			SELECT DISTINCT sent ->> 'field'
			FROM user_history AS h, jsonb_array_elements(h.fields) AS old, jsonb_array_elements($2::jsonb) AS sent
			WHERE h.user_id = $1 AND h.version > 1 AND old -> 'field' = sent -> 'field'
				AND `+withPlainLineEnds("old -> 'before'")+` = `+withPlainLineEnds("sent -> 'after'")+`
		)) AS held`).
		ColumnExpr("(SELECT password_version > 1 FROM users WHERE id = $1) AS has_new_password").
		Conn(s.bind("read past", change.After.ID, string(sent))).Scan(ctx, &row)
	return account.Past(row), err
}

// eraseTraces blanks a user's personal values in the history, and drops the mail that has not been sent.
func (s *Store) eraseTraces(ctx context.Context, userID uuid.UUID) error {
	personal, err := json.Marshal(account.PersonalFields)
	if err != nil {
		return err
	}
	return s.exec(ctx, "erase history", `WITH unsent AS (DELETE FROM mail_queue WHERE user_id = $1)
		UPDATE user_history SET fields = (
			SELECT jsonb_agg(
				CASE WHEN $2::jsonb @> (change -> 'field') THEN change || '{"before": null, "after": null}' ELSE change END ORDER BY position)
			FROM jsonb_array_elements(fields) WITH ORDINALITY AS recorded (change, position)
		) WHERE user_id = $1 AND fields <> '[]'`, userID, string(personal))
}
