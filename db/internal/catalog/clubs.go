package catalog

import (
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/security"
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

// Clubs lists the chosen clubs that the caller may see, sorted by name.
func (t Table) Clubs(ctx context.Context, caller account.Caller, chosen account.Choice) (clubs []*account.Club, err error) {
	b := t.DB.Bind("read clubs")
	q := t.DB.NewSelect().Table("clubs").ColumnExpr("id, name, deleted_at IS NOT NULL AS is_deleted").
		OrderExpr(users.IndexedPrefix("name_key")).Order("name_key", "id")
	applyChoice(q, b, chosen)
	if caller.Reach() != account.Everyone {
		q.Where("id = " + b.Add(caller.ClubID))
	}
	err = q.Conn(b).Scan(ctx, &clubs)
	return clubs, err
}

// club returns the club with this id, or nil if it is missing, deleted or hidden from the caller.
func (t Table) club(ctx context.Context, caller account.Caller, id uuid.UUID) (*account.Club, error) {
	found, err := t.Clubs(ctx, caller, account.Choice{IDs: []uuid.UUID{id}})
	if len(found) == 0 || found[0].IsDeleted {
		return nil, err
	}
	return found[0], nil
}

// AddClub stores a club whose name has been checked.
func (t Table) AddClub(ctx context.Context, club account.Club) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		if _, err := tx.NewInsert().Model(newClubRow(club)).Exec(ctx); err != nil {
			return err
		}
		return securitylog.Record(ctx, tx, security.ClubCreated.OnClub(club))
	})
}

// RestoreClub undoes the deletion of a club. Its roles stay deleted.
func (t Table) RestoreClub(ctx context.Context, id uuid.UUID) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		var restored account.Club
		if err := tx.NewRaw("UPDATE clubs SET deleted_at = NULL WHERE id = ? RETURNING id, name", id).Scan(ctx, &restored); err != nil {
			return pg.NoRowsMeans(err, nil)
		}
		return securitylog.Record(ctx, tx, security.ClubRestored.OnClub(restored))
	})
}

// RenameClub stores a validated new name. If expectedName is set, it refuses when the stored name is neither that name
// nor the new one, which means that someone else has renamed the club meanwhile.
func (t Table) RenameClub(ctx context.Context, club account.Club, expectedName *string) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		stored := &clubRow{ID: club.ID}
		if err := tx.NewSelect().Model(stored).WherePK().Where("deleted_at IS NULL").For("NO KEY UPDATE").Scan(ctx); err != nil {
			return pg.NoRowsMeans(err, account.Refuse(refusal.NoSuchClub, "id"))
		}
		if expectedName != nil && stored.Name != *expectedName && stored.Name != club.Name {
			return account.Refuse(refusal.ClubRenamed, "expectedName")
		}
		if _, err := tx.NewUpdate().Model(newClubRow(club)).WherePK().Exec(ctx); err != nil || club.Name == stored.Name {
			return err
		}
		return securitylog.Record(ctx, tx, security.ClubRenamed.OnClub(club).RenamedFrom(stored.Name))
	})
}

// RefusalIfDeleted translates the error of a write that refers to a club or a role. If the write failed because the club or role
// had just been deleted, it returns the matching refusal. It returns any other error unchanged.
func RefusalIfDeleted(err error) error {
	switch pg.ViolatedConstraint(err) {
	case "roles_club_exists", "apps_club_exists", "webhooks_club_exists":
		return account.NoSuchClub()
	case "apps_role_exists":
		return account.Refuse(refusal.UnknownRole, "roleId")
	}
	return err
}
