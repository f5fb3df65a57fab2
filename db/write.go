package db

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"

	"flsusers/internal/account"
)

// userWrite is a decided change, as the write statement takes it in JSON.
type userWrite struct {
	ID uuid.UUID `json:"id"`
	// Version is the one that was read.
	Version int32                 `json:"version"`
	Action  account.Action        `json:"action"`
	Door    account.Door          `json:"door"`
	ActorID uuid.NullUUID         `json:"actor_id"`
	Fields  []account.FieldChange `json:"fields"`
	// Columns holds only those that change, which spares the others' indexes, domains and triggers.
	Columns map[string]any `json:"columns"`
}

// write stores the change with its history, if the user is still as it was read.
func (s *Store) write(ctx context.Context, who Credentials, caller account.Caller, change *account.Change, passwordHash string) error {
	after := &change.After
	w := userWrite{after.ID, after.Version, change.Action, who.door, actorID(caller), change.Fields, changedColumns(change, passwordHash)}
	at, err := s.writerOf(slices.Sorted(maps.Keys(w.Columns))).do(ctx, s, w)
	if err == nil && at.IsZero() || !s.inTransaction() && mayBeAnothersFault(err) {
		return errNeedsLock
	}
	after.Version, after.UpdatedAt = after.Version+1, at.UTC()
	return explain(err, change)
}

// mayBeAnothersFault knows the errors with which one change rolls back its whole batch: data, constraint, deadlock and size.
func mayBeAnothersFault(err error) bool {
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	return ok && hasClass(refusal, "22", "23", "40", "54")
}

func changedColumns(change *account.Change, passwordHash string) map[string]any {
	after, columns := &change.After, map[string]any{}
	for _, changed := range change.Fields {
		columns[columnOf[changed.Field]] = changed.After
		switch changed.Field {
		case account.UserName:
			columns["name_key"] = account.NameKey(after.UserName)
		case account.FriendlyName:
			columns["friendly_key"] = account.Fold(after.FriendlyName)
		case account.NotificationEmail:
			columns["email_key"] = account.Fold(after.NotificationEmail)
		}
	}
	switch change.Action {
	case account.PasswordChanged:
		columns["password_hash"], columns["password_version"] = passwordHash, after.Version+1
	case account.Deleted:
		columns["password_hash"], columns["deleted_at"] = nil, after.DeletedAt.UTC()
	}
	return columns
}

var columnOf = map[account.Field]string{
	account.ClubID:                       "club_id",
	account.FriendlyName:                 "friendly_name",
	account.NotificationEmail:            "notification_email",
	account.PersonID:                     "person_id",
	account.Remarks:                      "remarks",
	account.UserName:                     "user_name",
	account.RoleIDs:                      "role_ids",
	account.AccountState:                 "account_state",
	account.LastPasswordChangeOn:         "last_password_change_on",
	account.ForcePasswordChangeNextLogon: "force_password_change_next_logon",
	account.EmailConfirmed:               "email_confirmed",
	account.LanguageID:                   "language_id",
}

// columnTypes holds those that are not text.
var columnTypes = map[string]string{
	"club_id": "uuid", "person_id": "uuid", "role_ids": "uuid[]", "deleted_at": "timestamptz",
	"account_state": "int", "language_id": "int", "password_version": "int",
	"force_password_change_next_logon": "bool", "email_confirmed": "bool",
}

// writerOf returns the batcher for changes to exactly these columns. Its result is the time of the write, or zero.
func (s *Store) writerOf(columns []string) *batcher[userWrite, time.Time] {
	key := strings.Join(columns, " ")
	writer, ok := s.batchers.writes.Load(key)
	if !ok {
		writer, _ = s.batchers.writes.LoadOrStore(key, &batcher[userWrite, time.Time]{
			name: "write user",
			run: func(ctx context.Context, s *Store, writes []userWrite) ([]time.Time, error) {
				return s.writeUsers(ctx, columns, writes)
			},
		})
	}
	return writer.(*batcher[userWrite, time.Time]) //nolint:forcetypeassert // Nothing else is stored.
}

// writeUsers is one statement, so rows and history commit together.
func (s *Store) writeUsers(ctx context.Context, columns []string, writes []userWrite) ([]time.Time, error) {
	documents := make([]string, len(writes))
	for i := range writes {
		document, err := json.Marshal(&writes[i])
		if err != nil {
			return nil, err
		}
		documents[i] = string(document)
	}
	update := s.NewUpdate().TableExpr("users AS u").
		TableExpr("unnest(" + onePlan("$1", "jsonb") + ") WITH ORDINALITY AS sent (document, position)").
		TableExpr("jsonb_to_record(sent.document) AS w (id uuid, version int, action history_action, door history_door, actor_id uuid, fields jsonb, columns jsonb)").
		Set("version = u.version + 1, updated_at = clock_timestamp()").
		Where("u.id = w.id AND u.version = w.version AND pg_try_advisory_xact_lock(" + userLock("w.id") + ")").
		Returning("sent.position, u.id, u.version, u.updated_at, w.action, w.door, w.actor_id, w.fields")
	var definitions []string
	for _, column := range columns {
		update.Set(column + " = new." + column)
		definitions = append(definitions, column+" "+cmp.Or(columnTypes[column], "text"))
	}
	update.TableExpr("jsonb_to_record(w.columns) AS new (" + strings.Join(definitions, ", ") + ")")
	if !s.inTransaction() {
		// A row that someone holds by other means must not hold up the whole batch.
		update.Where("EXISTS (SELECT FROM users WHERE id = w.id FOR NO KEY UPDATE SKIP LOCKED)")
	}

	var positions []int
	var times []time.Time
	err := s.NewRaw(`WITH changed AS (?), recorded AS (
			INSERT INTO user_history (user_id, version, at, action, door, actor_id, fields)
			SELECT id, version, updated_at, action, door, actor_id, fields FROM changed
		) SELECT position, updated_at FROM changed`, update).
		Conn(s.bind("write user", documents)).Scan(ctx, &positions, &times)
	written := make([]time.Time, len(writes))
	for i := range times {
		written[positions[i]-1] = times[i]
	}
	return written, err
}
