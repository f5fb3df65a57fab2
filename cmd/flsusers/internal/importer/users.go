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
	"flsusers/internal/refusal"
)

var (
	usersLayout = layout{
		required: []string{"UserId", "ClubId", "Username", "FriendlyName", "NotificationEmail"},
		optional: []string{
			"EmailConfirmed", "PasswordHash", "PersonId", "Remarks", "AccountState", "LastPasswordChangeOn",
			"ForcePasswordChangeNextLogon", "LanguageId", "CreatedOn", "IsDeleted",
		},
		extra: []string{lockoutColumn},
	}
	grantsLayout = layout{required: []string{"UserId", "RoleId"}}
)

const lookupBatch = 5000

// candidate is a user of the file.
type candidate struct {
	row
	id        uuid.UUID
	nameKey   string
	isDeleted bool
}

// present is what the database holds about some candidates.
type present struct {
	users map[uuid.UUID]*account.User
	// holders has the owner of each name key.
	holders map[string]uuid.UUID
	// passwords has the hash of each user whose password has not been set here. It is empty for none.
	passwords map[uuid.UUID]string
}

func (p *plan) addUsers(ctx context.Context, tx *db.Store, users, grants *table) error {
	ids := firstUse[uuid.UUID]{}
	p.deleted = map[uuid.UUID]bool{}
	var candidates []candidate
	for _, r := range users.rows {
		c := candidate{row: r, id: r.id("UserId"), nameKey: account.NameKey(r.text("Username")), isDeleted: r.isDeleted()}
		ids.claim(r, "UserId", c.id)
		if c.isDeleted {
			p.deleted[c.id] = true
		}
		candidates = append(candidates, c)
	}
	p.readGrants(grants, ids)
	p.DateOrder = cmp.Or(p.DateOrder, users.dateOrder("LastPasswordChangeOn", "CreatedOn"))
	p.warnOfLockouts(candidates)

	// Most indexes end in the name, and fill quicker in its order.
	slices.SortStableFunc(candidates, func(a, b candidate) int { return strings.Compare(a.nameKey, b.nameKey) })
	p.names = firstUse[string]{}
	for batch := range slices.Chunk(candidates, lookupBatch) {
		here, err := lookUp(ctx, tx, batch)
		if err != nil {
			return err
		}
		for _, c := range batch {
			p.addUser(c, here)
		}
	}
	p.orderUpdates()
	if p.report.Grants == 0 && p.Users != "" {
		p.report.note("The files grant nothing, so no user gets a role from them. " +
			"Give the UserRoles table with --user-roles; for users who are here already, add --update.")
	}
	return nil
}

func (p *plan) readGrants(grants *table, users firstUse[uuid.UUID]) {
	p.grants = map[uuid.UUID][]uuid.UUID{}
	isNoted := map[uuid.UUID]bool{}
	for _, r := range grants.rows {
		user, role := r.id("UserId"), r.id("RoleId")
		if _, known := users[user]; !known {
			r.problem("UserId", "%s has no user %s", p.Users, user)
		}
		here, isKnown := p.roles[role]
		if !isKnown {
			r.problem("RoleId", "there is no role %s; give the Roles table with --roles", role)
		}
		if known := p.here.Roles[here]; known != nil && known.IsDeleted {
			if !isNoted[here] {
				p.report.note("%s:%d: the role %q was deleted here, so nobody gets it.", r.path, r.line, known.Name)
			}
			isNoted[here] = true
			continue
		}
		p.grants[user] = append(p.grants[user], here)
	}
}

func lookUp(ctx context.Context, tx *db.Store, batch []candidate) (here present, err error) {
	var ids []uuid.UUID
	var keys []string
	for _, c := range batch {
		ids = append(ids, c.id)
		if account.Storable(c.nameKey) {
			keys = append(keys, c.nameKey)
		}
	}
	if here.users, err = tx.UsersByID(ctx, ids); err != nil {
		return here, err
	}
	if here.passwords, err = tx.ImportedPasswords(ctx, ids); err != nil {
		return here, err
	}
	here.holders, err = tx.NameHolders(ctx, keys)
	return here, err
}

func (p *plan) addUser(c candidate, here present) {
	stored := here.users[c.id]
	if c.isDeleted {
		p.report.Deleted++
		if stored != nil && stored.DeletedAt == nil {
			p.follow(db.NewUser{Change: account.Delete(account.Operator, stored)})
		}
		return
	}
	p.report.Grants += len(account.WithoutRepeats(p.grants[c.id]))
	if stored != nil {
		p.report.Users.Present++
		p.compare(c, stored, here)
		return
	}
	user := db.NewUser{Change: p.Rules.Create(account.Operator, c.id, p.readPatch(c)), PasswordHash: c.passwordHash()}
	p.fitIntoClub(&user.Change)
	c.reportAll(user.Problems)
	if created := c.date("CreatedOn", p.DateOrder); created != nil {
		user.After.CreatedAt = *created
	}
	p.claimName(c, here)
	p.load.Users = append(p.load.Users, user)
}

// claimName reports a name that another user has, in the file or in the database.
func (p *plan) claimName(c candidate, here present) {
	if identity := account.NameIdentity(c.text("Username")); identity != "" {
		p.names.claim(c.row, "Username", identity)
	}
	holder, isTaken := here.holders[c.nameKey]
	isFreed := p.Update && p.deleted[holder]
	if isTaken && holder != c.id && !isFreed {
		c.problem("Username", "the user %s in the database has this name", holder)
	}
}

// readPatch leaves out what the files say nothing about. An empty cell clears its field, as far as the rules allow.
func (p *plan) readPatch(c candidate) account.Patch {
	club := c.row.id("ClubId")
	if !p.clubs[club] {
		c.problem("ClubId", "%s has no club %s", p.Clubs, club)
	}
	patch := account.Patch{
		account.ClubID:            club,
		account.FriendlyName:      c.text("FriendlyName"),
		account.NotificationEmail: c.text("NotificationEmail"),
		account.UserName:          c.text("Username"),
	}
	setIf := func(isGiven bool, field account.Field, value any) {
		if isGiven {
			patch[field] = value
		}
	}
	setIf(len(p.grants) > 0, account.RoleIDs, p.grants[c.id])
	setIf(c.has("PersonId"), account.PersonID, read(c.row, "PersonId", dotnet.ParseGUID))
	setIf(c.has("Remarks"), account.Remarks, c.text("Remarks"))
	setIf(c.has("AccountState"), account.AccountState, read(c.row, "AccountState", parseInt))
	setIf(c.has("LastPasswordChangeOn"), account.LastPasswordChangeOn, c.date("LastPasswordChangeOn", p.DateOrder))
	setIf(c.has("ForcePasswordChangeNextLogon"), account.ForcePasswordChangeNextLogon, read(c.row, "ForcePasswordChangeNextLogon", parseBool))
	setIf(c.has("EmailConfirmed"), account.EmailConfirmed, read(c.row, "EmailConfirmed", parseBool))
	language := read(c.row, "LanguageId", parseInt)
	setIf(language != nil, account.LanguageID, language)
	return patch
}

func (c candidate) passwordHash() string {
	hash := strings.TrimSpace(c.text("PasswordHash"))
	if hash != "" && !password.IsIdentityHash(hash) {
		c.problem("PasswordHash", "expected an ASP.NET Identity 2 hash; empty the value to import the user without a password")
	}
	return hash
}

func (c candidate) reportAll(problems account.Problems) {
	for _, problem := range problems {
		if problem.Reason == refusal.UnknownRole { // A role that does not exist is reported where it is granted.
			c.problem("ClubId", "the files grant this user a role that belongs to another club")
			continue
		}
		c.problem(columnOf(problem.Field), "%s", problem.Message)
	}
}

// columnOf relies on the old columns having the fields' names, but for their case.
func columnOf(field account.Field) string {
	columns := slices.Concat(usersLayout.required, usersLayout.optional)
	if i := indexOf(columns, string(field)); i >= 0 {
		return columns[i]
	}
	return ""
}
