package db

import (
	"context"
	"crypto/sha256"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

// Credentials say who asks, and through which door.
type Credentials struct {
	// tokenHash is nil for the operator.
	tokenHash []byte
	door      account.Door
}

// Bearer stands for whoever holds the token.
func Bearer(token string, door account.Door) Credentials {
	return Credentials{hashOf(token), door}
}

// Operator stands for whoever runs a command against the database.
func Operator(door account.Door) Credentials {
	return Credentials{door: door}
}

// hashOf needs no salt and no stretching, because tokens are random.
func hashOf(text string) []byte {
	hash := sha256.Sum256([]byte(text))
	return hash[:]
}

// Caller checks the token, and reads its user's rights as they are now.
func (s *Store) Caller(ctx context.Context, who Credentials) (account.Caller, error) {
	caller, _, err := s.User(ctx, who, uuid.Nil)
	return caller, err
}

// inSight limits a query on users, as u, to those whom the caller sees.
func inSight(q *bun.SelectQuery, b *binding, caller account.Caller) *bun.SelectQuery {
	switch caller.Reach() {
	case account.Everyone:
		return q
	case account.OwnClub:
		return q.Where("u.club_id = " + b.add(caller.ClubID))
	default:
		return q.Where("u.id = " + b.add(caller.ID))
	}
}
