// Package importer brings clubs, roles and users over from CSV exports of the old server's tables.
package importer

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/dotnet"
)

// Options name the files, and say how to read them. All but Clubs may be empty.
type Options struct {
	Clubs, Users, Roles, UserRoles string
	// Encoding applies to files without a byte order mark.
	Encoding  string
	DateOrder dotnet.DateOrder
	Rules     account.Rules
	DryRun    bool
	// Update makes the users who are here already follow the files.
	Update bool
	// Progress may be nil.
	Progress func(stored, total int)
}

// plan is what the files add to the database.
type plan struct {
	Options
	report *Report
	load   db.Load
	// clubs are those that will exist.
	clubs map[uuid.UUID]bool
	// roles has the id that each of the files' roles will have here.
	roles map[uuid.UUID]uuid.UUID
	// here has the clubs and roles that the database holds already, deleted or not.
	here account.Catalog
	// deleted are the users whom the files mark so.
	deleted map[uuid.UUID]bool
	// names has the line on which each new name stands.
	names firstUse[string]
	// grants holds each user's roles. It is empty if the files say nothing about roles.
	grants map[uuid.UUID][]uuid.UUID
}

// Run stores everything or nothing. Without Update, rows whose id is here
// already stay as they are, so a second run changes nothing and undoes nothing.
func Run(ctx context.Context, store *db.Store, options Options) (*Report, error) {
	report := &Report{}
	clubs, clubsErr := report.readTable(options.Clubs, options.Encoding, clubsLayout)
	roles, rolesErr := report.readTable(options.Roles, options.Encoding, rolesLayout)
	users, usersErr := report.readTable(options.Users, options.Encoding, usersLayout)
	grants, grantsErr := report.readTable(options.UserRoles, options.Encoding, grantsLayout)
	if err := errors.Join(clubsErr, rolesErr, usersErr, grantsErr); err != nil {
		return nil, err
	}

	p := &plan{Options: options, report: report, clubs: map[uuid.UUID]bool{}, roles: map[uuid.UUID]uuid.UUID{}}
	err := store.Exclusively(ctx, func(tx *db.Store) error {
		if err := errors.Join(p.addClubs(ctx, tx, clubs, users), p.addRoles(ctx, tx, roles)); err != nil {
			return err
		}
		if err := p.addUsers(ctx, tx, users, grants); err != nil {
			return err
		}
		p.restoreNeededClubs()
		if len(report.Problems) > 0 || options.DryRun {
			return nil
		}
		return tx.Load(ctx, account.Import, p.load, options.Progress)
	})
	report.Clubs.New = len(p.load.Clubs)
	report.Roles.New = len(p.load.Roles)
	report.Users.New = len(p.load.Users)
	slices.SortStableFunc(report.Problems, func(a, b Problem) int { return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line) })
	return report, err
}

// firstUse notes on which line each value of a unique column stands, and reports a repeat.
type firstUse[T comparable] map[T]int

func (lines firstUse[T]) claim(r row, column string, value T) bool {
	if line, repeated := lines[value]; repeated {
		r.problem(column, "line %d has this value too", line)
		return false
	}
	lines[value] = r.line
	return true
}
