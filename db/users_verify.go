package db

import (
	"context"

	"flsusers/internal/account"
)

// Hand-written SQL: one prepared statement answers all that an update needs to know of other rows.

// verify adds the problems that only other rows can show, and returns them all as one error.
// Constraints hold the same rules against a race, but could report only the first.
func (s *Store) verify(ctx context.Context, change *account.Change) error {
	setsClub := change.Sets(account.ClubID)
	setsRoles := change.Sets(account.RoleIDs)
	setsName := change.Sets(account.UserName) && change.Action != account.Erased || change.Action == account.Restored
	removesAdministrator := change.RemovesSystemAdministrator()
	if setsClub || setsRoles || setsName || removesAdministrator {
		others, err := s.readSurroundings(ctx, change)
		if err != nil {
			return err
		}
		if removesAdministrator && !others.OtherAdministrator {
			change.Problems = append(change.Problems, change.LastSystemAdministrator()...)
		}
		if setsClub && !others.ClubExists {
			change.Problems = append(change.Problems, account.NoSuchClub()...)
		}
		if setsRoles && !others.RolesExist {
			change.Problems = append(change.Problems, change.NoSuchRole()...)
		}
		if setsName && others.NameTaken {
			change.Problems = append(change.Problems, change.NameTaken()...)
		}
	}
	if len(change.Problems) > 0 {
		return change.Problems
	}
	return nil
}

// surroundings is what other rows say about a change.
type surroundings struct {
	ClubExists, RolesExist, NameTaken, OtherAdministrator bool
}

func (s *Store) readSurroundings(ctx context.Context, change *account.Change) (found surroundings, err error) {
	after := &change.After
	// One of two users whose names have always been the same may respell it, though not as the other does.
	isRespelling := change.Action == account.Updated &&
		account.NameIdentity(change.Before.UserName) == account.NameIdentity(after.UserName)
	err = s.NewSelect().
		ColumnExpr("EXISTS (SELECT FROM clubs WHERE id = $2) AS club_exists").
		ColumnExpr("cardinality($3::uuid[]) = (SELECT count(*) FROM roles WHERE id = ANY ($3)) AS roles_exist").
		ColumnExpr("EXISTS (SELECT FROM users AS u WHERE "+hasName("$4")+" AND id <> $1 AND (NOT $5 OR name_key = $4)) AS name_taken").
		ColumnExpr("EXISTS (SELECT FROM active_system_administrators WHERE id <> $1) AS other_administrator").
		Conn(s.bind("verify change", after.ID, after.ClubID, after.RoleIDs, lookupKey(after.UserName), isRespelling)).
		Scan(ctx, &found)
	return found, err
}
