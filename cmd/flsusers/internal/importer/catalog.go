package importer

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
)

var (
	clubsLayout = layout{required: []string{"ClubId", "Clubname"}}
	rolesLayout = layout{required: []string{"RoleId", "RoleName", "RoleApplicationKeyString"}}
)

func (r row) name(column string) string {
	if problems := account.CheckName(account.Field(column), r.text(column)); problems != nil {
		r.problem(column, "%v", problems)
	}
	return r.text(column)
}

func (p *plan) addClubs(ctx context.Context, tx *db.Store, clubs *table) error {
	present, err := tx.Clubs(ctx, account.Operator)
	for _, club := range present {
		p.clubs[club.ID] = true
	}
	ids := firstUse[uuid.UUID]{}
	for _, r := range clubs.rows {
		club := account.Club{ID: r.id("ClubId"), Name: r.name("Clubname")}
		switch {
		case !ids.claim(r, "ClubId", club.ID):
		case p.clubs[club.ID]:
			p.report.Clubs.Present++
		default:
			p.clubs[club.ID] = true
			p.load.Clubs = append(p.load.Clubs, club)
		}
	}
	return err
}

func (p *plan) addRoles(ctx context.Context, tx *db.Store, roles *table) error {
	present, err := tx.Roles(ctx)
	idOfKey := map[string]uuid.UUID{}
	for _, role := range present {
		p.roles[role.ID], idOfKey[strings.ToLower(role.Key)] = true, role.ID
	}
	ids := firstUse[uuid.UUID]{}
	for _, r := range roles.rows {
		role := account.Role{ID: r.id("RoleId"), Name: r.name("RoleName"), Key: r.name("RoleApplicationKeyString")}
		holder, keyTaken := idOfKey[strings.ToLower(role.Key)]
		switch {
		case !ids.claim(r, "RoleId", role.ID):
		case keyTaken && holder == role.ID:
			p.report.Roles.Present++
		case keyTaken:
			r.problem("RoleApplicationKeyString", "this key belongs to the role %s", holder)
		case p.roles[role.ID]:
			r.problem("RoleId", "this id belongs to a role with another key")
		default:
			idOfKey[strings.ToLower(role.Key)] = role.ID
			p.load.Roles = append(p.load.Roles, role)
		}
		p.roles[role.ID] = true
	}
	return err
}
