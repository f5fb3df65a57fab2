package importer

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/dotnet"
)

var (
	clubsLayout = layout{required: []string{"ClubId", "Clubname"}, extra: []string{"IsDeleted"}}
	rolesLayout = layout{required: []string{"RoleId", "RoleName", "RoleApplicationKeyString"}}
)

func (r row) name(column string) string {
	if problems := account.CheckName(account.Field(column), r.text(column)); problems != nil {
		r.problem(column, "%v", problems)
	}
	return r.text(column)
}

// inhabitedClubs are those with a user who is not deleted.
func inhabitedClubs(users *table) map[uuid.UUID]bool {
	inhabited := map[uuid.UUID]bool{}
	for _, r := range users.rows {
		if club, err := dotnet.ParseGUID(r.text("ClubId")); err == nil && !r.isDeleted() {
			inhabited[club] = true
		}
	}
	return inhabited
}

func (p *plan) addClubs(ctx context.Context, tx *db.Store, clubs, users *table) error {
	inhabited := inhabitedClubs(users)
	present, err := tx.ClubsAndRoles().Clubs(ctx, account.Operator, account.Choice{WithDeleted: true})
	p.here.Clubs = map[uuid.UUID]*account.Club{}
	for _, club := range present {
		p.clubs[club.ID] = true
		p.here.Clubs[club.ID] = club
	}
	ids := firstUse[uuid.UUID]{}
	for _, r := range clubs.rows {
		club := account.Club{ID: r.id("ClubId"), Name: r.name("Clubname")}
		switch {
		case !ids.claim(r, "ClubId", club.ID):
		case p.clubs[club.ID]:
			p.report.Clubs.Present++
		case r.isDeleted() && !inhabited[club.ID]:
			p.report.DeletedClubs++
		default:
			if r.isDeleted() {
				p.report.note("%s:%d: the club %q is deleted, but comes along because it has users who are not.", r.path, r.line, club.Name)
			}
			p.clubs[club.ID] = true
			p.load.Clubs = append(p.load.Clubs, club)
		}
	}
	return err
}

func (p *plan) addRoles(ctx context.Context, tx *db.Store, roles *table) error {
	present, err := tx.ClubsAndRoles().Roles(ctx, account.Operator, account.Choice{WithDeleted: true})
	p.here.Roles = map[uuid.UUID]*account.Role{}
	withKey := map[string]*account.Role{}
	for _, role := range present {
		p.roles[role.ID] = role.ID
		p.here.Roles[role.ID] = role
		withKey[plainKey(role.Key)] = role
	}
	ids := firstUse[uuid.UUID]{}
	for _, r := range roles.rows {
		role := account.Role{ID: r.id("RoleId"), Name: r.name("RoleName"), Key: r.name("RoleApplicationKeyString")}
		holder := withKey[plainKey(role.Key)]
		_, isIDTaken := p.roles[role.ID]
		p.roles[role.ID] = role.ID
		switch {
		case !ids.claim(r, "RoleId", role.ID):
		case holder != nil && holder.ID == role.ID:
			p.report.Roles.Present++
		case holder != nil && holder.IsBuiltIn():
			p.report.Roles.Present++
			p.roles[role.ID] = holder.ID
			p.report.note("%s:%d: the built-in role %s has the id %s here, and was matched by its key.", r.path, r.line, holder.Key, holder.ID)
		case holder != nil:
			r.problem("RoleApplicationKeyString", "this key belongs to the role %s", holder.ID)
		case isIDTaken:
			r.problem("RoleId", "this id belongs to a role with another key")
		default:
			withKey[plainKey(role.Key)] = &role
			p.load.Roles = append(p.load.Roles, role)
		}
	}
	return err
}

// fitIntoClub applies to a user of the files what the API checks in the database: a club's own roles stay in that club.
func (p *plan) fitIntoClub(change *account.Change) {
	var closed []uuid.UUID
	for _, id := range change.After.RoleIDs {
		if role := p.here.Roles[id]; role != nil && !role.IsOpenTo(change.After.ClubID) {
			closed = append(closed, id)
		}
	}
	if closed != nil {
		change.HandleClosedRoles(closed)
	}
}

// restoreNeededClubs brings back each club that was deleted here, and now gets a user.
func (p *plan) restoreNeededClubs() {
	for _, users := range [][]db.NewUser{p.load.Users, p.load.Updates} {
		for i := range users {
			club := p.here.Clubs[users[i].After.ClubID]
			if club != nil && club.IsDeleted {
				club.IsDeleted = false
				p.load.RestoredClubs = append(p.load.RestoredClubs, club.ID)
				p.report.note("The club %q was deleted here. It comes back, because the files give it users.", club.Name)
			}
		}
	}
}

func plainKey(key string) string {
	return strings.ToLower(strings.TrimSpace(key))
}
