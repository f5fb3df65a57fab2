package users

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// The SQL is hand-written so that one prepared statement reads all that any number of changes need to know about other rows.

func needsOtherRows(change *account.Change) bool {
	return change.Sets(account.ClubID) || change.Sets(account.RoleIDs) || change.TakesName() || change.TakesNumber() ||
		change.RemovesSystemAdministrator()
}

// Verify checks changes that will be stored together against other rows and against each other, for example for a name that is
// taken. It adds what it finds to each change's Problems.
// Constraints enforce the same rules in case of a race, but they could report only the first problem.
func Verify(ctx context.Context, db *pg.DB, changes ...*account.Change) error {
	freeingNumbers := []uuid.UUID{}
	for _, change := range changes {
		if change.FreesNumber() {
			freeingNumbers = append(freeingNumbers, change.After.ID)
		}
	}
	changes = slices.DeleteFunc(slices.Clone(changes), func(change *account.Change) bool { return !needsOtherRows(change) })
	if len(changes) == 0 {
		return nil
	}
	found, err := readOtherRows(ctx, db, changes, freeingNumbers)
	if err != nil {
		return err
	}
	namesInList, numbersInList := map[string]bool{}, map[string]bool{}
	for i, change := range changes {
		others := found[i]
		if change.RemovesSystemAdministrator() && !others.OtherAdministrator {
			change.Problems = append(change.Problems, change.LastSystemAdministrator()...)
		}
		if change.Sets(account.ClubID) && !others.ClubExists {
			change.Problems = append(change.Problems, change.NoSuchClub()...)
		}
		if len(others.ClosedRoles) > 0 {
			change.HandleClosedRoles(others.ClosedRoles)
		}
		after := &change.After
		if change.TakesName() && (isRepeat(namesInList, account.NameIdentity(after.UserName)) || others.NameTaken) {
			change.Problems = append(change.Problems, change.NameTaken()...)
		}
		if change.TakesNumber() {
			numberInClub := after.ClubID.String() + account.NumberKey(after.MemberNumber)
			if isRepeat(numbersInList, numberInClub) || others.NumberTaken {
				change.MeetTakenNumber()
			}
		}
	}
	return nil
}

// isRepeat reports whether the key has been seen before, and marks it as seen.
func isRepeat(seen map[string]bool, key string) bool {
	wasSeen := seen[key]
	seen[key] = true
	return wasSeen
}

// otherRows is what the other users, the clubs and the roles say about one change.
type otherRows struct {
	ClubExists, NameTaken, NumberTaken, OtherAdministrator bool
	// ClosedRoles are those of the user's roles that do not exist, are deleted, or belong to another club.
	ClosedRoles []uuid.UUID `bun:"type:json"`
}

// otherRowsStatement reads an otherRows for each change. It looks for another system administrator only if one is being removed,
// because a plan that was made for a small database may read all users to find one.
var otherRowsStatement = `SELECT
	EXISTS (SELECT FROM clubs WHERE id = c.club_id AND deleted_at IS NULL OFFSET 0) AS club_exists,
	(SELECT json_agg(held) FROM unnest(c.role_ids::uuid[]) AS held
		WHERE NOT EXISTS (SELECT FROM roles WHERE id = held AND is_open_to(roles, c.club_id) OFFSET 0)) AS closed_roles,
	EXISTS (SELECT FROM users AS u WHERE ` + hasName("c.name_key") + ` AND u.id <> c.id
		AND (NOT c.is_respelling OR u.name_key = c.name_key COLLATE "C")) AS name_taken,
	c.number_key <> '' AND EXISTS (SELECT FROM users AS u WHERE u.number_key = c.number_key COLLATE "C" AND u.club_id = c.club_id
		AND u.deleted_at IS NULL AND u.id <> c.id AND u.id <> ALL ($8::uuid[]) OFFSET 0) AS number_taken,
	cardinality($7::uuid[]) > 0 AND EXISTS (SELECT FROM active_system_administrators WHERE id <> ALL ($7::uuid[])) AS other_administrator
	FROM unnest(` + strings.Join([]string{
	bind.OpaqueArray("$1", "uuid"), bind.OpaqueArray("$2", "uuid"), bind.OpaqueArray("$3", "text"),
	bind.OpaqueArray("$4", "text"), bind.OpaqueArray("$5", "boolean"), bind.OpaqueArray("$6", "text"),
}, ", ") + `) WITH ORDINALITY AS c (id, club_id, role_ids, name_key, is_respelling, number_key, position)
	ORDER BY c.position`

// readOtherRows returns one result for each change, in order.
// freeingNumbers are the ids of the users who give up their member numbers, which therefore do not count as taken.
func readOtherRows(
	ctx context.Context, db *pg.DB, changes []*account.Change, freeingNumbers []uuid.UUID,
) (found []otherRows, err error) {
	var ids, clubIDs []uuid.UUID
	var roleLists, nameKeys, numberKeys []string
	var respellings []bool
	demoted := []uuid.UUID{}
	for _, change := range changes {
		after := &change.After
		ids, clubIDs = append(ids, after.ID), append(clubIDs, after.ClubID)
		roleLists = append(roleLists, "{"+strings.Join(uuid.UUIDs(after.RoleIDs).Strings(), ",")+"}")
		nameKeys = append(nameKeys, lookupKey(after.UserName))
		respellings = append(respellings, change.RespellsName())
		numberKey := ""
		if change.TakesNumber() {
			numberKey = account.NumberKey(after.MemberNumber)
		}
		numberKeys = append(numberKeys, numberKey)
		if change.RemovesSystemAdministrator() {
			demoted = append(demoted, after.ID)
		}
	}
	b := db.Bind("verify change", ids, clubIDs, roleLists, nameKeys, respellings, numberKeys, demoted, freeingNumbers)
	err = db.NewRaw(otherRowsStatement).Conn(b).Scan(ctx, &found)
	return found, err
}
