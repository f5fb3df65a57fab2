package importer

import (
	"slices"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/password"
)

// compare finds how a user who is here already differs from the files. One who was deleted here stays deleted.
func (p *plan) compare(c candidate, stored *account.User, here present) {
	patch := p.readPatch(c)
	update := db.NewUser{PasswordHash: c.passwordHash()}
	if stored.DeletedAt != nil {
		p.report.Differing++
		return
	}
	delete(patch, account.RoleIDs)
	roles := slices.Concat(p.grants[c.id], p.customRolesOf(stored))
	if len(p.grants) > 0 && !sameRoles(stored.RoleIDs, roles) { // A table's rows have no order.
		patch[account.RoleIDs] = roles
	}
	importedHash, isImported := here.passwords[c.id]
	if !isImported { // The password that was set here stays, and so does what is known about it.
		delete(patch, account.LastPasswordChangeOn)
		delete(patch, account.ForcePasswordChangeNextLogon)
	}
	update.Change = p.Rules.Update(account.Operator, stored, patch)
	p.fitIntoClub(&update.Change)

	// A sign-in turns an imported hash into ours. It can then no longer be compared, and stays unless the password's date is new.
	isComparable := importedHash == "" || password.IsIdentityHash(importedHash)
	isNewPassword := isImported && update.PasswordHash != importedHash && (isComparable || update.Sets(account.LastPasswordChangeOn))
	if isNewPassword && update.PasswordHash != "" {
		account.ImportPassword(&update.Change)
	} else {
		update.PasswordHash = ""
	}
	if p.Update {
		c.reportAll(update.Problems)
		if update.Sets(account.UserName) {
			p.claimName(c, here)
		}
	}
	if !update.Empty() {
		p.follow(update)
	}
}

func (p *plan) follow(update db.NewUser) {
	if !p.Update {
		p.report.Differing++
		return
	}
	p.report.Updated++
	p.load.Updates = append(p.load.Updates, update)
}

// orderUpdates puts deletions first, since they free names. System administrators
// are removed last, when those who take their place have been made.
func (p *plan) orderUpdates() {
	stage := func(update db.NewUser) int {
		switch {
		case update.RemovesSystemAdministrator():
			return 2
		case update.Action == account.Deleted:
			return 0
		}
		return 1
	}
	slices.SortStableFunc(p.load.Updates, func(a, b db.NewUser) int { return stage(a) - stage(b) })
}

// customRolesOf lists the user's roles that were made here. The files know nothing of who holds those.
func (p *plan) customRolesOf(user *account.User) []uuid.UUID {
	isImported := func(id uuid.UUID) bool { return p.here.Roles[id] != nil && !p.here.Roles[id].IsCustom() }
	return slices.DeleteFunc(slices.Clone(user.RoleIDs), isImported)
}

func sameRoles(stored, granted []uuid.UUID) bool {
	isMissing := func(role uuid.UUID) bool { return !slices.Contains(stored, role) }
	return len(stored) == len(account.WithoutRepeats(granted)) && !slices.ContainsFunc(granted, isMissing)
}
