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

type callerRow struct {
	CallerID      uuid.UUID   `bun:",scanonly"`
	CallerClubID  uuid.UUID   `bun:",scanonly"`
	CallerRoleIDs []uuid.UUID `bun:"caller_role_ids,array,scanonly"`
}

func (r *callerRow) caller() account.Caller {
	return account.Caller{ID: r.CallerID, ClubID: r.CallerClubID, RoleIDs: r.CallerRoleIDs}
}

// selectCaller starts a query that has a row only if the token in $1 is good. The caller is c.
func (s *Store) selectCaller() *bun.SelectQuery {
	return s.NewSelect().
		ColumnExpr("c.id AS caller_id, c.club_id AS caller_club_id, c.role_ids AS caller_role_ids").
		TableExpr("tokens AS t").
		Join("JOIN users AS c ON c.id = t.user_id").
		Where("t.hash = $1 AND t.expires_at > now() AND c.account_state = 1 AND c.deleted_at IS NULL")
}

// Caller checks the token, and reads its user's rights as they are now.
func (s *Store) Caller(ctx context.Context, who Credentials) (account.Caller, error) {
	if who.tokenHash == nil {
		return account.Operator, nil
	}
	var row callerRow
	err := s.selectCaller().Conn(s.bind("read caller", who.tokenHash)).Scan(ctx, &row)
	return row.caller(), noRowsMeans(err, ErrUnauthenticated)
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
