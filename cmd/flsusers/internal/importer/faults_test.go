package importer_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"flsusers/cmd/flsusers/internal/importer"
	. "flsusers/server/apitest"
)

const firstUser = "22222222-bbbb-4bbb-8bbb-000000000001"

// faulty imports one of the files in testdata/faults, after replacing the pairs in it.
func faulty(t *testing.T, name string, pairs ...string) (api *API, notes, reported string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata/faults", name))
	Equal(t, err, nil)
	path := filepath.Join(t.TempDir(), name)
	Equal(t, os.WriteFile(path, []byte(strings.NewReplacer(pairs...).Replace(string(text))), 0o600), nil)
	api = Start(t)
	report, reported := problems(t, api, importer.Options{Clubs: "testdata/faults/clubs.csv", Users: path})
	if report != nil {
		notes = strings.Join(report.Notes, "\n")
	}
	return api, notes, reported
}

func TestStrayQuotesSwallowNoRows(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		edits []string
		want  string
	}{
		{nil, "stray-quotes.csv:2: a value in quotes runs on to line 4"},
		{[]string{",", ";"}, "stray-quotes.csv:2: a value in quotes runs on to line 4"},
		{[]string{"example.org,NULL,NULL", `example.org,NULL,6"`}, "stray-quotes.csv:2: a value in quotes runs on to line 3"},
		{[]string{`"Speedy`, "Speedy", "User 1", `"User 1`, "User 2", `User 2"`}, "stray-quotes.csv:2: a value in quotes runs on to line 3"},
		{[]string{`"Speedy on the radio`, `"`, `tail wheel 8"`, `"`}, "stray-quotes.csv:2: a value in quotes runs on to line 4"},
	} {
		api, _, reported := faulty(t, "stray-quotes.csv", c.edits...)
		Contains(t, reported, c.want)
		Equal(t, api.User(firstUser), nil)
	}
}

func TestRemarksMayLookALittleLikeRows(t *testing.T) {
	t.Parallel()
	const remarks = "a,b,c,d,e,f,g\r\n1,2,3,4,5,6,7\r\nsee 22222222-BBBB-4BBB-8BBB-000000000002, too"
	api, _, reported := faulty(t, "backslash.csv", `C:\u0000`, `"`+remarks+`"`)
	Equal(t, []any{reported, api.User(firstUser)["remarks"]}, []any{"", remarks})
}

func TestWhatToolsAddIsUnderstood(t *testing.T) {
	t.Parallel()
	api, _, reported := faulty(t, "backslash.csv")
	Equal(t, []any{reported, api.User(firstUser)["remarks"]}, []any{"", `C:\u0000`})
	api, _, reported = faulty(t, "bcp-empty.tsv")
	Equal(t, []any{reported, api.User(firstUser)["userName"], api.User(firstUser)["remarks"]}, []any{"", "user1", nil})
	for _, tail := range []string{
		"(1 lignes affectées)", "(1 riga interessata)", "(Filas afectadas: 1)", "(1 行受影响)", "(затронуто строк: 1)", "(1 行処理されました)",
		"(1 ligne(s) affectée(s))\r\n\r\nHeure de fin : 2026-01-01T10:00:00.1234567+01:00", "完成时间：2026-01-01T10:00:00",
	} {
		_, notes, reported := faulty(t, "french-tail.csv", "(1 lignes affectées)", tail)
		Equal(t, reported, "", tail)
		Lacks(t, notes, "were read")
	}
	_, notes, _ := faulty(t, "french-tail.csv", "(1 ", "(7 ")
	Contains(t, notes, "says that it has 7 rows, but 1 were read")
}

func TestDamageByAnExportIsNamed(t *testing.T) {
	t.Parallel()
	_, notes, reported := faulty(t, "question-marks.csv")
	Equal(t, reported, "")
	Contains(t, notes, "question-marks.csv:3", "Export-Csv", "-Encoding UTF8")
	_, notes, _ = faulty(t, "question-marks.csv", "Fl?gel Pr?fer", "Ren? Favre", "fl?gel", "rene")
	Contains(t, notes, "-Encoding UTF8")
	_, notes, _ = faulty(t, "backslash.csv", `C:\u0000`, "Solo yet? See example.org/a?b=c")
	Lacks(t, notes, "-Encoding")

	for _, name := range []string{"René", "Müller", "Jörg Bär"} {
		dos, _ := charmap.CodePage850.NewEncoder().String(name)
		_, notes, reported = faulty(t, "backslash.csv", "User 1", dos)
		Contains(t, notes+reported, "--encoding ibm850")
	}
	windows, _ := charmap.Windows1252.NewEncoder().String("René „Rex“ Müller – 20 €")
	_, notes, _ = faulty(t, "backslash.csv", "User 1", windows)
	Lacks(t, notes, "ibm850")

	_, notes, _ = faulty(t, "backslash.csv", `C:\u0000`, strings.Repeat("ä", 256))
	Contains(t, notes, "backslash.csv:2", "256 characters", "sqlcmd", "-y 8000")
	_, _, reported = faulty(t, "backslash.csv", "Remarks", "CreatedOn", `C:\u0000`, "20:05.0")
	Contains(t, reported, "Excel", "minutes and seconds")
}

func TestALaterRunCanBringTheRoles(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, grants := range []string{"", "header"} {
		options := files(t, func(name, text string) string {
			if name == "user-roles.csv" {
				text, _, _ = strings.Cut(text, "\n")
			}
			return text
		})
		if grants == "" {
			options.UserRoles = ""
		}
		report, _ := problems(t, api, options)
		Equal(t, report.Grants, 0)
		Contains(t, strings.Join(report.Notes, "\n"), "no user gets a role", "--update")
	}

	api.GraphQL(`mutation($id: UUID!) { setPassword(id: $id, newPassword: "chosen here") { __typename } }`, Vars{"id": president})
	api.Update(student, Vars{"remarks": "edited here", "roleIds": []string{FirstRole}})
	feed := api.SSE(`subscription { userChanged(id: "`+president+`") { change { door fields { field } } } }`, nil)
	options := files(t, replacing())
	options.Update, options.DryRun = true, true
	before := api.Snapshot()
	dry, _ := problems(t, api, options)
	Equal(t, api.Snapshot(), before)

	options.DryRun = false
	report, reported := problems(t, api, options)
	Equal(t, []any{reported, report.Updated, report.Grants, report.Differing}, []any{"", 2, 2, 0})
	Equal(t, dry, report)
	Equal(t, api.User(president)["roleIds"], []string{winchRole, ClubAdministrator})
	Equal(t, []any{api.User(student)["remarks"], api.User(student)["roleIds"]}, []any{nil, []string{}})
	Equal(t, feed.Next().Get("data.userChanged.change"), Vars{"door": "IMPORT", "fields": []Vars{{"field": "roleIds"}}})
	Equal(t, api.SignIn("präsident", "chosen here").Outcome(), "ok")

	before = api.Snapshot()
	report, _ = problems(t, api, options)
	Equal(t, []any{report.Updated, api.Snapshot()}, []any{0, before})
}

func TestAnUpdateFollowsOnlyWhatTheFilesSay(t *testing.T) {
	t.Parallel()
	api := Start(t)
	hash := "AAABAgMEBQYHCAkKCwwNDg93J2N3DDfS0DCky1XVAGhWACbN4DJkK15Zho+xT39VOw=="
	problems(t, api, files(t, replacing(hash, "NULL")))
	options := files(t, replacing("Remarks", "Unknown", "Präsident Süd", "Renamed", ",1,2,2016-11-23 09:30:00.0000000,0,", ",1,2,NULL,1,"))
	options.Update, options.UserRoles = true, ""
	_, reported := problems(t, api, options)
	user := api.User(president)
	Equal(t, []any{reported, user["friendlyName"], user["remarks"], len(user["roleIds"].([]any))}, []any{"", "Renamed", "Winch, tow; 20 €", 2})
	Equal(t, api.SignIn("präsident", "Grüezi mitenand").Outcome(), "ok", "no password was set here")
	Equal(t, api.User(student), nil, "deleted on the old server")

	options = files(t, replacing(",präsident,Präsident", ",pilot,Präsident"))
	options.Update = true
	_, reported = problems(t, api, options)
	Contains(t, reported, "users.csv:2: column Username: the user "+Pilot)
}

func TestAnUpdateLeavesTheSecondFactor(t *testing.T) {
	t.Parallel()
	api := Start(t)
	problems(t, api, files(t, replacing()))
	api.As(president).TurnOnSecondFactor("Grüezi mitenand")
	options := files(t, replacing("Präsident Süd", "Renamed"))
	options.Update = true
	problems(t, api, options)
	Equal(t, api.User(president)["friendlyName"], "Renamed")
	Contains(t, api.SignIn("präsident", "Grüezi mitenand").Outcome(), "SECOND_FACTOR_REQUIRED")
}
