package catalog

import (
	"cmp"
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/db/internal/securitylog"
	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/security"
)

// roleRow is the model for writing a role. Reads use selectedRole.
type roleRow struct {
	bun.BaseModel `bun:"table:roles"`

	ID      uuid.UUID `bun:",pk"`
	Key     string
	Name    string
	NameKey string
	ClubID  uuid.NullUUID
}

func newRoleRow(role account.Role) *roleRow {
	return &roleRow{ID: role.ID, Key: role.Key, Name: role.Name, NameKey: account.Fold(role.Name), ClubID: idOf(role.Club)}
}

func idOf(club *account.Club) uuid.NullUUID {
	if club == nil {
		return uuid.NullUUID{}
	}
	return uuid.NullUUID{UUID: club.ID, Valid: true}
}

// selectedRole is a role as roleColumns selects it.
type selectedRole struct {
	ID            uuid.UUID
	Key, Name     string
	IsDeleted     bool
	ClubID        uuid.NullUUID
	ClubName      string
	ClubIsDeleted bool
}

const roleColumns = `id, key, name, deleted_at IS NOT NULL AS is_deleted, club_id,
	(SELECT name FROM clubs WHERE id = roles.club_id) AS club_name,
	(SELECT deleted_at IS NOT NULL FROM clubs WHERE id = roles.club_id) AS club_is_deleted`

func (r *selectedRole) role() *account.Role {
	role := &account.Role{ID: r.ID, Key: r.Key, Name: r.Name, IsDeleted: r.IsDeleted}
	if r.ClubID.Valid {
		role.Club = &account.Club{ID: r.ClubID.UUID, Name: r.ClubName, IsDeleted: r.ClubIsDeleted}
	}
	return role
}

// Roles lists the chosen roles that the caller may see, sorted by key: the shared roles, and the roles of the clubs
// that the caller may see. Their text counts against the context's pg.Allowance.
func (t Table) Roles(ctx context.Context, caller account.Caller, chosen account.Choice) ([]*account.Role, error) {
	b := t.DB.Bind("read roles")
	q := t.DB.NewSelect().Table("roles").ColumnExpr(roleColumns).OrderExpr(`lower(key) COLLATE "C"`)
	applyChoice(q, b, chosen)
	if caller.Reach() != account.Everyone {
		q.Where("club_id IS NULL OR club_id = " + b.Add(caller.ClubID))
	}
	if chosen.ClubID != nil {
		q.Where("club_id IS NULL OR club_id = " + b.Add(*chosen.ClubID))
	}
	rows, err := pg.ScanWithinAllowance(ctx, q.Conn(b), func(row *selectedRole) int { return row.role().TextSize() })
	roles := make([]*account.Role, len(rows))
	for i := range rows {
		roles[i] = rows[i].role()
	}
	return roles, err
}

// role returns the role with this id, or nil if it is missing, deleted or hidden from the caller.
func (t Table) role(ctx context.Context, caller account.Caller, id uuid.UUID) (*account.Role, error) {
	found, err := t.Roles(ctx, caller, account.Choice{IDs: []uuid.UUID{id}})
	if len(found) == 0 || found[0].IsDeleted {
		return nil, err
	}
	return found[0], nil
}

// AddRole stores a role that has been checked.
func (t Table) AddRole(ctx context.Context, role account.Role) error {
	return t.DB.InTx(ctx, func(tx *pg.DB) error {
		if _, err := tx.NewInsert().Model(newRoleRow(role)).Exec(ctx); err != nil {
			return RefusalIfDeleted(err)
		}
		return securitylog.Record(ctx, tx, security.RoleCreated.OnRole(role))
	})
}

// CreateRole validates and stores a new role of one club, or a shared role if clubID is nil. It must run in a transaction.
func (t Table) CreateRole(ctx context.Context, caller account.Caller, id uuid.UUID, name string, clubID *uuid.UUID) error {
	if problems := caller.CheckManagesRoles(clubID); problems != nil {
		return problems
	}
	role := account.Role{ID: id, Name: name}
	if clubID != nil {
		club, err := t.club(ctx, caller, *clubID)
		if club == nil {
			return cmp.Or[error](err, account.NoSuchClub())
		}
		role.Club = club
	}
	neighbours, err := t.lockNeighbours(ctx, role.Club)
	if err != nil {
		return err
	}
	role, problems := account.NewRole(role, neighbours)
	if problems != nil {
		return problems
	}
	return t.AddRole(ctx, role)
}

// RenameRole gives a custom role another name. It must run in a transaction.
func (t Table) RenameRole(ctx context.Context, caller account.Caller, id uuid.UUID, name string) error {
	role, err := t.role(ctx, caller, id)
	if err != nil {
		return err
	}
	if problems := account.CheckRoleChange(caller, role, refusal.RoleNotCustom); problems != nil {
		return problems
	}
	neighbours, err := t.lockNeighbours(ctx, role.Club)
	if err != nil {
		return err
	}
	if problems := account.CheckRoleName(role, name, neighbours); problems != nil {
		return problems
	}
	formerName := role.Name
	role.Name = name
	rename := t.DB.NewUpdate().Model(newRoleRow(*role)).Column("name", "name_key").WherePK().Where("deleted_at IS NULL")
	if err := rename.Returning("id").Scan(ctx); err != nil || name == formerName {
		return pg.NoRowsMeans(err, account.Refuse(refusal.NoSuchRole, "id"))
	}
	return securitylog.Record(ctx, t.DB, security.RoleRenamed.OnRole(*role).RenamedFrom(formerName))
}

// lockNeighbours returns the roles that a new name must not clash with: the shared roles, and the club's own unless club is nil.
// It takes a lock, so that nobody else creates or renames a role of that club (or a shared role, if club is nil) until
// the transaction ends. A unique index could not do this job, since imported roles may share a name.
func (t Table) lockNeighbours(ctx context.Context, club *account.Club) ([]*account.Role, error) {
	// No role belongs to the zero club id, so it selects only the shared roles. Deleted roles count, because their keys stay taken.
	lock, chosen := "roles", account.Choice{ClubID: new(uuid.Nil), WithDeleted: true}
	if club != nil {
		lock, chosen = "roles of club "+club.ID.String(), account.Choice{ClubID: &club.ID}
	}
	if err := t.DB.Lock(ctx, lock); err != nil {
		return nil, err
	}
	return t.Roles(ctx, account.Operator, chosen)
}
