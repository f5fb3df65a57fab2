package db

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// Hand-written SQL: any number of users and their history go in with one statement, as JSON, like the updates in users_write.go.

// NewUser is a decided creation, with the hash of the first password if there is one.
type NewUser struct {
	account.Change
	PasswordHash string
}

// CreateUser stores a new user with its history. A refusal is an error of type account.Problems.
func (s *Store) CreateUser(
	ctx context.Context, who Credentials, caller account.Caller, change account.Change, dryRun bool,
) (*account.User, error) {
	if err := s.verify(ctx, &change); err != nil {
		return nil, err
	}
	created, err := s.createAll(ctx, who, caller, []*account.Change{&change}, dryRun)
	if err != nil {
		return nil, explain(err, &change)
	}
	return created[0], nil
}

// createAll stores changes that have been verified, and returns the users in their order.
func (s *Store) createAll(ctx context.Context, who Credentials, caller account.Caller, changes []*account.Change, dryRun bool) ([]*account.User, error) {
	users := usersAfter(changes)
	if dryRun {
		for _, user := range users {
			user.CreatedAt = time.Now().UTC()
			user.UpdatedAt = user.CreatedAt
		}
		return users, nil
	}
	newUsers, ids := make([]NewUser, len(changes)), make([]uuid.UUID, len(changes))
	for i, change := range changes {
		newUsers[i], ids[i] = NewUser{Change: *change}, change.After.ID
	}
	err := s.inTx(ctx, func(tx *Store) error {
		if err := tx.insertUsers(ctx, who.door, caller, newUsers); err != nil {
			return err
		}
		if err := tx.queueMails(ctx, caller, changes); err != nil {
			return err
		}
		created, err := tx.UsersByID(ctx, ids)
		for i, id := range ids {
			users[i] = created[id]
		}
		return err
	})
	return users, err
}

// insertStatement takes every column from the change, but for those that have a default.
var insertStatement = func() string {
	withDefault := []string{"id", "created_at", "updated_at", "version", "password_version", "has_second_factor"}
	var columns []string
	for _, field := range userTable.Fields {
		if !slices.Contains(withDefault, field.Name) && derivedColumns[field.Name] == "" {
			columns = append(columns, field.Name)
		}
	}
	list := strings.Join(columns, ", ")
	return `WITH given AS MATERIALIZED (
		SELECT w.*, clock_timestamp() AS at FROM ` + sentWrites + `
	), created AS (
		INSERT INTO users (id, created_at, updated_at, ` + list + `)
		SELECT given.id, coalesce(created_at, given.at), given.at, ` + list + `
		FROM given, jsonb_to_record(given.columns) AS new ` + recordType(append(columns, "created_at")) + `
	)
	INSERT INTO user_history (user_id, version, at, action, door, actor_id, fields)
	SELECT id, 1, at, action, door, actor_id, fields FROM given`
}()

func (s *Store) insertUsers(ctx context.Context, door account.Door, caller account.Caller, users []NewUser) error {
	writes := make([]userWrite, len(users))
	for i := range users {
		writes[i] = newUserWrite(door, caller, &users[i].Change, users[i].PasswordHash)
		if createdAt := users[i].After.CreatedAt; !createdAt.IsZero() {
			writes[i].Columns["created_at"] = createdAt.UTC()
		}
	}
	documents, err := encodeWrites(writes)
	if err != nil {
		return err
	}
	return s.exec(ctx, "insert users", insertStatement, documents)
}
