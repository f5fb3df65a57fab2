package importer_test

import (
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// withColumn adds a column to one of the files.
func withColumn(file string, cells ...string) func(name, text string) string {
	return func(name, text string) string {
		if name != file {
			return text
		}
		lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(text, "\r", "")), "\n")
		for i := range lines {
			lines[i] += "," + cells[i]
		}
		return strings.Join(lines, "\n") + "\n"
	}
}

func TestBuiltInRolesAreMatchedByKey(t *testing.T) {
	t.Parallel()
	api := Start(t)
	options := files(t, replacing())
	options.Roles, options.UserRoles = "testdata/faults/own-role-ids.csv", "testdata/faults/own-role-grants.csv"
	for _, options.Update = range []bool{false, true} {
		report, reported := problems(t, api, options)
		Equal(t, []any{reported, report.Roles.New, report.Updated}, []any{"", 0, 0})
		Contains(t, strings.Join(report.Notes, "\n"), "WorkflowExecutor has the id "+WorkflowExecutor)
		Equal(t, api.User(president)["roleIds"], []string{WorkflowExecutor})
	}

	// The files' id may even be that of another built-in role here.
	options = files(t, replacing("92750A21-9BCD-FFFF-2343-23B44724019B", SystemAdministrator, "ClubAdministrator", "clubadministrator "))
	options.Update = true
	_, reported := problems(t, api, options)
	Equal(t, []any{reported, api.User(president)["roleIds"]}, []any{"", []string{winchRole, ClubAdministrator}})
}

func TestAnUpdateLeavesWhatTheOldServerDoesNotKnow(t *testing.T) {
	t.Parallel()
	api := Start(t)
	options := files(t, replacing())
	problems(t, api, options)
	role := api.GraphQL(`mutation { createRole(name: "Tow pilot") { role { id } } }`, nil).Get("data.createRole.role.id")
	api.Update(president, Vars{"roleIds": []any{role}, "memberNumber": "7"})
	options.Update = true
	for _, updated := range []int{1, 0} {
		report, reported := problems(t, api, options)
		Equal(t, []any{reported, report.Updated}, []any{"", updated})
		stored := api.GraphQL(`query($id: UUID!) { user(id: $id) { roleIds memberNumber } }`, Vars{"id": president})
		Equal(t, stored.Get("data.user"), Vars{"roleIds": []any{winchRole, ClubAdministrator, role}, "memberNumber": "7"})
	}
}

func TestADeletedClubComesAlongOnlyForItsUsers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	options := files(t, func(name, text string) string {
		text = strings.ReplaceAll(text, "8AAA-000000000002,élève", "8AAA-000000000001,élève")
		text = strings.ReplaceAll(text, "8AAA-000000000001,präsident,Former", "8AAA-000000000002,präsident,Former")
		return withColumn("clubs.csv", "IsDeleted", "1", "TRUE")(name, text)
	})
	report, reported := problems(t, api, options)
	Equal(t, []any{reported, report.Clubs.New, report.DeletedClubs}, []any{"", 1, 1})
	Contains(t, strings.Join(report.Notes, "\n"), `"Segelfluggruppe Süd" is deleted, but comes along`)
	Lacks(t, api.GraphQL(`{ clubs { name } }`, nil).Body, "vol à voile")
}

func TestALockoutThatDisagreesWithTheStateIsListed(t *testing.T) {
	t.Parallel()
	api := Start(t)
	notes := func(active, locked string) string {
		options := files(t, withColumn("users.csv", "LockoutEndDateUtc", active, locked, "NULL"))
		options.DryRun = true
		report, reported := problems(t, api, options)
		Equal(t, reported, "")
		return strings.Join(report.Notes, "\n")
	}
	const never = "9999-12-31 23:59:59.9999999"
	Contains(t, notes(never, "NULL"), `they can sign in here: "präsident" (line 2).`, `they cannot sign in here: "élève" (line 3).`)
	Contains(t, notes("20:05.0", never), `not a clear date, so check whether they should be able to sign in: "präsident"`)
	Equal(t, notes("2017-01-15 11:20:05", never), "")
}
