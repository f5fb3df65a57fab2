package catalog

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/security"
)

// The SQL is hand-written, because these statements count what blocks a deletion across several tables.

// Removal is the deletion of one role or one club.
type Removal interface {
	// Check returns the roles that would be deleted, or a refusal if the deletion is not allowed.
	Check(ctx context.Context, db *pg.DB, caller account.Caller) ([]*account.Role, error)
	// Lock locks the role or club. It waits for the writers who are assigning it to a user, and blocks later writers.
	Lock(ctx context.Context, tx *pg.DB) error
	// Finish marks the role or club as deleted, and records that in the security log.
	Finish(ctx context.Context, tx *pg.DB) error
}

// RoleRemoval deletes the role with this id.
type RoleRemoval uuid.UUID

// Check implements Removal.
func (id RoleRemoval) Check(ctx context.Context, db *pg.DB, caller account.Caller) ([]*account.Role, error) {
	role, err := Table{db}.role(ctx, caller, uuid.UUID(id))
	if err != nil {
		return nil, err
	}
	if problems := account.CheckRoleChange(caller, role, refusal.RoleNotDeletable); problems != nil {
		return nil, problems
	}
	var use account.RoleUse
	err = db.NewRaw(`SELECT (SELECT count(*) FROM holders_of($1, $2) WHERE NOT is_deleted) AS holders,
		(SELECT count(*) FROM apps WHERE role_id = $1) AS apps`).
		Conn(db.Bind("count uses of role", role.ID, idOf(role.Club)).Replanned()).Scan(ctx, &use)
	if err != nil {
		return nil, err
	}
	if problems := use.Obstacles(); problems != nil {
		return nil, problems
	}
	return []*account.Role{role}, nil
}

// Lock implements Removal.
func (id RoleRemoval) Lock(ctx context.Context, tx *pg.DB) error {
	return tx.Run(ctx, "lock role", "SELECT FROM roles WHERE id = $1 FOR UPDATE", uuid.UUID(id))
}

// Finish implements Removal.
func (id RoleRemoval) Finish(ctx context.Context, tx *pg.DB) error {
	var deleted selectedRole
	err := tx.NewRaw("UPDATE roles SET deleted_at = now() WHERE id = $1 RETURNING id, name, club_id").
		Conn(tx.Bind("delete role", uuid.UUID(id))).Scan(ctx, &deleted)
	if err != nil {
		return err
	}
	return securitylog.Record(ctx, tx, security.RoleDeleted.OnRole(*deleted.role()))
}

// ClubRemoval deletes the club with this id, and its roles.
type ClubRemoval uuid.UUID

// Check implements Removal.
func (id ClubRemoval) Check(ctx context.Context, db *pg.DB, caller account.Caller) ([]*account.Role, error) {
	club, err := Table{db}.club(ctx, caller, uuid.UUID(id))
	if err != nil {
		return nil, err
	}
	if problems := account.CheckClubDeletion(caller, club); problems != nil {
		return nil, problems
	}
	var use account.ClubUse
	err = db.NewRaw(`SELECT (SELECT count(*) FROM users WHERE club_id = $1 AND deleted_at IS NULL) AS users,
		(SELECT count(*) FROM users WHERE club_id = $1 AND deleted_at IS NOT NULL AND erased_at IS NULL) AS deleted_users,
		(SELECT count(*) FROM apps WHERE club_id = $1) AS apps,
		(SELECT count(*) FROM webhooks WHERE club_id = $1) AS webhooks`).
		Conn(db.Bind("count uses of club", club.ID).Replanned()).Scan(ctx, &use)
	if err != nil {
		return nil, err
	}
	if problems := use.Obstacles(); problems != nil {
		return nil, problems
	}
	roles, err := Table{db}.Roles(ctx, caller, account.Choice{ClubID: &club.ID})
	return slices.DeleteFunc(roles, (*account.Role).IsShared), err
}

// Lock implements Removal.
func (id ClubRemoval) Lock(ctx context.Context, tx *pg.DB) error {
	return tx.Run(ctx, "lock club", "SELECT FROM clubs WHERE id = $1 FOR UPDATE", uuid.UUID(id))
}

// Finish implements Removal.
func (id ClubRemoval) Finish(ctx context.Context, tx *pg.DB) error {
	var deleted account.Club
	err := tx.NewRaw(`WITH its_roles AS (UPDATE roles SET deleted_at = now() WHERE club_id = $1 AND deleted_at IS NULL)
		UPDATE clubs SET deleted_at = now() WHERE id = $1 RETURNING id, name`).
		Conn(tx.Bind("delete club", uuid.UUID(id))).Scan(ctx, &deleted)
	if err != nil {
		return err
	}
	return securitylog.Record(ctx, tx, security.ClubDeleted.OnClub(deleted))
}

// DeletedHolders returns up to limit of the deleted users who hold one of the roles, without their remarks.
// The roles must all belong to one club, or all be shared.
func DeletedHolders(ctx context.Context, db *pg.DB, roles []*account.Role, limit int64) ([]*account.User, error) {
	if len(roles) == 0 {
		return nil, nil
	}
	b := db.Bind("read deleted holders", account.IDsOf(roles)).Replanned()
	q := db.NewSelect().TableExpr("users AS u").ColumnExpr(users.Select("", "remarks")).
		Where("u.deleted_at IS NOT NULL AND u.role_ids && $1::uuid[]").Limit(limit)
	if club := roles[0].Club; club != nil {
		q.Where("u.club_id = " + b.Add(club.ID))
	}
	var rows []users.Row
	err := q.Conn(b).Scan(ctx, &rows)
	holders := make([]*account.User, len(rows))
	for i := range rows {
		holders[i] = rows[i].User()
	}
	return holders, err
}

// ExpectNoHolder returns a users.LostRaceError if any user still holds one of the roles.
func ExpectNoHolder(ctx context.Context, tx *pg.DB, roles []*account.Role) error {
	if len(roles) == 0 {
		return nil
	}
	var holder uuid.UUID
	err := tx.NewRaw("SELECT holder.id FROM unnest($1::uuid[]) AS role, holders_of(role, $2) AS holder LIMIT 1").
		Conn(tx.Bind("find holder", account.IDsOf(roles), idOf(roles[0].Club)).Replanned()).Scan(ctx, &holder)
	if err != nil {
		return pg.NoRowsMeans(err, nil)
	}
	return &users.LostRaceError{UserID: holder}
}
