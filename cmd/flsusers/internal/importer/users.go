package importer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/dotnet"
	"flsusers/internal/password"
)

var (
	usersLayout = layout{
		required: []string{"UserId", "ClubId", "Username", "FriendlyName", "NotificationEmail"},
		optional: []string{
			"EmailConfirmed", "PasswordHash", "PersonId", "Remarks", "AccountState", "LastPasswordChangeOn",
			"ForcePasswordChangeNextLogon", "LanguageId", "CreatedOn", "IsDeleted",
		},
	}
	grantsLayout = layout{required: []string{"UserId", "RoleId"}}
)

const lookupBatch = 5000

// candidate is a user of the file who is not deleted.
type candidate struct {
	row
	id      uuid.UUID
	nameKey string
}

func (p *plan) addUsers(ctx context.Context, tx *db.Store, users, grants *table) error {
	ids, names := firstUse[uuid.UUID]{}, firstUse[string]{}
	var candidates []candidate
	for _, r := range users.rows {
		c := candidate{r, r.id("UserId"), account.NameKey(r.text("Username"))}
		ids.claim(r, "UserId", c.id)
		if deleted := read(r, "IsDeleted", parseBool); deleted.Sent && *deleted.Value {
			p.report.Deleted++
			continue
		}
		if c.nameKey != "" {
			names.claim(r, "Username", c.nameKey)
		}
		candidates = append(candidates, c)
	}
	roles := p.readGrants(grants, ids)
	p.DateOrder = cmp.Or(p.DateOrder, users.dateOrder("LastPasswordChangeOn", "CreatedOn"))

	p.load.Users = make([]db.NewUser, 0, len(candidates))
	// Most indexes end in the name, and fill quicker in its order.
	slices.SortStableFunc(candidates, func(a, b candidate) int { return strings.Compare(a.nameKey, b.nameKey) })
	for batch := range slices.Chunk(candidates, lookupBatch) {
		if err := p.addBatch(ctx, tx, batch, roles); err != nil {
			return err
		}
	}
	return nil
}

func (p *plan) readGrants(grants *table, users firstUse[uuid.UUID]) map[uuid.UUID][]uuid.UUID {
	roles := map[uuid.UUID][]uuid.UUID{}
	for _, r := range grants.rows {
		user, role := r.id("UserId"), r.id("RoleId")
		if _, known := users[user]; !known {
			r.problem("UserId", "%s has no user %s", p.Users, user)
		}
		if !p.roles[role] {
			r.problem("RoleId", "there is no role %s; give the Roles table with --roles", role)
		}
		roles[user] = append(roles[user], role)
	}
	return roles
}

func (p *plan) addBatch(ctx context.Context, tx *db.Store, batch []candidate, roles map[uuid.UUID][]uuid.UUID) error {
	var ids []uuid.UUID
	var keys []string
	for _, c := range batch {
		if ids = append(ids, c.id); account.Storable(c.nameKey) {
			keys = append(keys, c.nameKey)
		}
	}
	present, err := tx.UsersByID(ctx, ids)
	if err != nil {
		return err
	}
	holders, err := tx.NameHolders(ctx, keys)
	if err != nil {
		return err
	}
	for _, c := range batch {
		user := p.readUser(c, roles[c.id])
		if stored := present[c.id]; stored != nil {
			p.report.Users.Present++
			if stored.DeletedAt != nil || len(account.Diff(&stored.Profile, &user.After.Profile)) > 0 {
				p.report.Differing++
			}
			continue
		}
		if holder, taken := holders[c.nameKey]; taken {
			c.problem("Username", "the user %s in the database has this name", holder)
		}
		p.load.Users = append(p.load.Users, user)
	}
	return nil
}

func (p *plan) readUser(c candidate, roles []uuid.UUID) db.NewUser {
	club := c.row.id("ClubId")
	if !p.clubs[club] {
		c.problem("ClubId", "%s has no club %s", p.Clubs, club)
	}
	state := read(c.row, "AccountState", parseInt)
	_, state.Sent = c.columns["AccountState"] // An empty cell is null, and must not make an account active.
	change := p.Rules.Create(account.Operator, c.id, account.Patch{
		ClubID:                       account.Set(club),
		FriendlyName:                 account.Set(c.text("FriendlyName")),
		NotificationEmail:            account.Set(c.text("NotificationEmail")),
		PersonID:                     read(c.row, "PersonId", dotnet.ParseGUID),
		Remarks:                      account.Set(c.text("Remarks")),
		UserName:                     account.Set(c.text("Username")),
		RoleIDs:                      account.Set(roles),
		AccountState:                 state,
		LastPasswordChangeOn:         c.date("LastPasswordChangeOn", p.DateOrder),
		ForcePasswordChangeNextLogon: read(c.row, "ForcePasswordChangeNextLogon", parseBool),
		EmailConfirmed:               read(c.row, "EmailConfirmed", parseBool),
		LanguageID:                   read(c.row, "LanguageId", parseInt),
	})
	for _, problem := range change.Problems {
		c.problem(columnOf(problem.Field), "%s", problem.Message)
	}
	if created := c.date("CreatedOn", p.DateOrder); created.Sent {
		change.After.CreatedAt = *created.Value
	}
	hash := strings.TrimSpace(c.text("PasswordHash"))
	if hash != "" && !password.IsIdentityHash(hash) {
		c.problem("PasswordHash", "expected an ASP.NET Identity 2 hash; empty the value to import the user without a password")
	}
	return db.NewUser{Change: change, PasswordHash: hash}
}

// columnOf relies on the old columns having the fields' names, but for their case.
func columnOf(field account.Field) string {
	columns := slices.Concat(usersLayout.required, usersLayout.optional)
	if i := indexOf(columns, string(field)); i >= 0 {
		return columns[i]
	}
	return ""
}
