package db

import (
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

type clubRow struct {
	bun.BaseModel `bun:"table:clubs"`

	ID      uuid.UUID `bun:",pk"`
	Name    string
	NameKey string
}

func newClubRow(club account.Club) *clubRow {
	return &clubRow{ID: club.ID, Name: club.Name, NameKey: account.Fold(club.Name)}
}

// Clubs lists, by name, the clubs that the caller sees.
func (s *Store) Clubs(ctx context.Context, caller account.Caller) (clubs []*account.Club, err error) {
	q := s.NewSelect().Model((*clubRow)(nil)).Column("id", "name").OrderExpr(users.LettersOf("name_key")).Order("name_key", "id")
	if caller.Reach() != account.Everyone {
		q.Where("id = ?", caller.ClubID)
	}
	err = q.Scan(ctx, &clubs)
	return clubs, err
}

// CreateClub stores a club whose name has been checked.
func (s *Store) CreateClub(ctx context.Context, club account.Club) error {
	return pg.ErrorOf(s.NewInsert().Model(newClubRow(club)).Exec(ctx))
}

// RenameClub stores a name that has been checked. A refusal is an error of type account.Problems.
func (s *Store) RenameClub(ctx context.Context, club account.Club) error {
	err := s.NewUpdate().Model(newClubRow(club)).WherePK().Returning("id").Scan(ctx)
	return pg.NoRowsMeans(err, account.Refuse(refusal.NoSuchClub, "id"))
}

// RenameClubFrom is RenameClub, unless someone else has given the club a third name.
func (s *Store) RenameClubFrom(ctx context.Context, expectedName string, club account.Club) error {
	return s.db.InTx(ctx, func(tx *pg.DB) error {
		stored := &clubRow{ID: club.ID}
		if err := tx.NewSelect().Model(stored).WherePK().For("NO KEY UPDATE").Scan(ctx); err != nil {
			return pg.NoRowsMeans(err, account.Refuse(refusal.NoSuchClub, "id"))
		}
		if stored.Name != expectedName && stored.Name != club.Name {
			return account.Refuse(refusal.ClubRenamed, "expectedName")
		}
		return s.in(tx).RenameClub(ctx, club)
	})
}
