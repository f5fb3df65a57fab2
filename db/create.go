package db

import (
	"context"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
)

// NewUser is a decided creation, with the hash of the first password if there is one.
type NewUser struct {
	account.Change
	PasswordHash string
}

type newUserRowWithKeys struct {
	userRow `bun:",extend"`

	NameKey      string
	FriendlyKey  string
	EmailKey     string
	PasswordHash string `bun:",nullzero"`
}

// CreateUser stores a new user with its history. A refusal is an error of type account.Problems.
func (s *Store) CreateUser(ctx context.Context, who Credentials, caller account.Caller, change account.Change, dryRun bool) (*account.User, error) {
	if err := s.verify(ctx, &change); err != nil {
		return nil, err
	}
	if dryRun {
		change.After.CreatedAt, change.After.UpdatedAt = time.Now().UTC(), time.Now().UTC()
		return &change.After, nil
	}
	var created map[uuid.UUID]*account.User
	err := s.inTx(ctx, func(tx *Store) (err error) {
		if err = tx.insertUsers(ctx, who, caller, []NewUser{{Change: change}}); err == nil {
			created, err = tx.UsersByID(ctx, []uuid.UUID{change.After.ID})
		}
		return err
	})
	return created[change.After.ID], explain(err, &change)
}

// insertUsers needs a transaction.
func (s *Store) insertUsers(ctx context.Context, who Credentials, caller account.Caller, users []NewUser) error {
	rows := make([]newUserRowWithKeys, len(users))
	history := make([]historyRow, len(users))
	for i := range users {
		user := &users[i].After
		rows[i] = newUserRowWithKeys{
			userRow:      newUserRow(user),
			NameKey:      account.NameKey(user.UserName),
			FriendlyKey:  account.Fold(user.FriendlyName),
			EmailKey:     account.Fold(user.NotificationEmail),
			PasswordHash: users[i].PasswordHash,
		}
		rows[i].Version = 1
		history[i] = historyRow{
			UserID: user.ID, Version: 1, Action: account.Created, Door: who.door, ActorID: actorID(caller), Fields: users[i].Fields,
		}
	}
	if _, err := s.NewInsert().Model(&rows).Returning("NULL").Conn(s.bind("insert users").replanned()).Exec(ctx); err != nil {
		return err
	}
	_, err := s.NewInsert().Model(&history).Returning("NULL").Conn(s.bind("insert history").replanned()).Exec(ctx)
	return err
}
