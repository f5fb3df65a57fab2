package importer_test

import (
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"flsusers/cmd/flsusers/internal/importer"
	"flsusers/internal/charset"
	. "flsusers/server/apitest"
)

const (
	president = "22222222-bbbb-4bbb-8bbb-000000000001"
	student   = "22222222-bbbb-4bbb-8bbb-000000000002"
	oldClub   = "11111111-aaaa-4aaa-8aaa-000000000001"
	winchRole = "33333333-cccc-4ccc-8ccc-000000000001"
)

// files copies the four exports, each passed through edit.
func files(t testing.TB, edit func(name, text string) string) importer.Options {
	t.Helper()
	dir := t.TempDir()
	write := func(name string) string {
		text, err := os.ReadFile(filepath.Join("testdata", name))
		path := filepath.Join(dir, name)
		if err := errors.Join(err, os.WriteFile(path, []byte(edit(name, string(text))), 0o600)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	return importer.Options{Clubs: write("clubs.csv"), Users: write("users.csv"), Roles: write("roles.csv"), UserRoles: write("user-roles.csv")}
}

func replacing(pairs ...string) func(string, string) string {
	return func(_, text string) string { return strings.NewReplacer(pairs...).Replace(text) }
}

// problems runs an import, and lists what it reports without the directory.
func problems(t testing.TB, api *API, options importer.Options) (*importer.Report, string) {
	t.Helper()
	report, err := importer.Run(t.Context(), api.Store, options)
	var lines []string
	if err != nil {
		lines = append(lines, err.Error())
	} else {
		for _, problem := range report.Problems {
			lines = append(lines, problem.String())
		}
	}
	return report, strings.ReplaceAll(strings.Join(lines, "\n"), filepath.Dir(options.Users)+string(filepath.Separator), "")
}

func expectImported(t *testing.T, api *API) {
	t.Helper()
	Equal(t, api.User(president), Vars{
		"clubId": oldClub, "userName": "präsident", "friendlyName": "Präsident Süd", "notificationEmail": "board@example.org", "emailConfirmed": true,
		"personId": "44444444-dddd-4ddd-8ddd-000000000001", "remarks": "Winch, tow; 20 €", "accountState": 1, "languageId": 1,
		"lastPasswordChangeOn": "2017-01-15T11:20:05.0355449Z", "forcePasswordChangeNextLogon": false, "roleIds": []string{winchRole, ClubAdministrator},
	})
	Equal(t, api.GraphQL(`{ userByName(userName: "ÉLÈVE") { id remarks accountState emailConfirmed createdAt club { name } history { nodes { door } } } }`, nil).
		Get("data.userByName"), Vars{
		"id": student, "remarks": nil, "accountState": 2, "emailConfirmed": false, "createdAt": "2016-11-23T09:30:00Z",
		"club": Vars{"name": "Club de vol à voile"}, "history": Vars{"nodes": []Vars{{"door": "IMPORT"}}},
	})
	Equal(t, api.SQL("SELECT created_at AT TIME ZONE 'UTC' || '' FROM users WHERE id = ?", president), "2016-03-04 08:00:00")
}

func TestImport(t *testing.T) {
	t.Parallel()
	api, options := Start(t), files(t, replacing())
	before := api.Snapshot()
	options.DryRun = true
	dry, _ := problems(t, api, options)
	Equal(t, api.Snapshot(), before)

	options.DryRun = false
	report, _ := problems(t, api, options)
	Equal(t, report, importer.Report{Clubs: importer.Count{New: 2}, Roles: importer.Count{New: 1, Present: 1}, Users: importer.Count{New: 2}, Deleted: 1, Grants: 2})
	Equal(t, dry, report)
	expectImported(t, api)

	Equal(t, api.SignIn("Präsident", "wrong").Outcome(), "INVALID")
	Lacks(t, api.SQL("SELECT password_hash FROM users WHERE id = ?", president), "argon2id")
	for range 2 {
		Equal(t, api.SignIn("Präsident", "Grüezi mitenand").Outcome(), "ok")
		Contains(t, api.SQL("SELECT password_hash FROM users WHERE id = ?", president), "$argon2id$")
	}

	api.Do("DELETE", "/api/v1/users/"+student, "")
	before = api.Snapshot()
	report, _ = problems(t, api, options)
	Equal(t, report, importer.Report{Clubs: importer.Count{Present: 2}, Roles: importer.Count{Present: 2}, Users: importer.Count{Present: 2}, Deleted: 1, Differing: 1, Grants: 2})
	Equal(t, api.Snapshot(), before)
}

// rewritten writes each row anew from its cells.
func rewritten(line func(row int, cells []string) string) func(string, string) string {
	return func(_, text string) (out string) {
		rows, _ := csv.NewReader(strings.NewReader(text)).ReadAll()
		for i, cells := range rows {
			out += line(i, cells) + "\r\n"
		}
		return out
	}
}

func TestExportsAsToolsSaveThem(t *testing.T) {
	t.Parallel()
	for name, edit := range map[string]func(string, string) string{
		"byte order mark": func(_, text string) string { return "\uFEFF" + text },
		"UTF-16":          func(_, text string) string { return string(charset.UTF16([]byte("\uFEFF" + text))) },
		"windows-1252": func(_, text string) string {
			encoded, _ := charmap.Windows1252.NewEncoder().String(text)
			return encoded
		},
		"carriage returns": replacing("\r\n", "\r"),
		"title and blanks": func(_, text string) string {
			return "sep=,\r\n\"Export, of today\r\n\r\n" + strings.ReplaceAll(text, "\r\n", "\r\n,,\r\n\r\n")
		},
		"quoted with semicolons, reversed": rewritten(func(row int, cells []string) string {
			slices.Reverse(cells)
			if line := `"` + strings.Join(cells, `";"`) + `";`; row > 0 {
				return line
			}
			return strings.ToUpper(strings.Join(cells, ";"))
		}),
		"sqlcmd": func(name, text string) string {
			return rewritten(func(row int, cells []string) string {
				line := strings.Join(cells, "   \t")
				if row == 0 {
					line += "\r\n" + strings.Repeat("-----\t", len(cells)-1) + "-----"
				}
				return line
			})(name, text) + "\r\n(3 rows affected)\r\n\r\nCompletion time: 2026-01-01T10:00:00\r\n"
		},
		"numbers with a point": replacing(".org,1,", ".org,1.0,", ",2,NULL,", ",2.00E+00,NULL,"),
		"German Excel": replacing(".org,1,", ".org,WAHR,", ".org,0,", ".org,FALSCH,",
			"2016-03-04 08:00:00.0000000", "04.03.2016 08:00", "2016-11-23 09:30:00.0000000", "23.11.2016 09:30"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			api := Start(t)
			_, reported := problems(t, api, files(t, edit))
			Equal(t, reported, "")
			expectImported(t, api)
		})
	}
}

func TestTextIsKeptAsItIs(t *testing.T) {
	t.Parallel()
	api := Start(t)
	problems(t, api, files(t, replacing(`"Winch, tow; 20 €"`, "\" a \"\"b\"\"\r\n(2 rows affected)\n\"", "Präsident Süd", `"Tow" pilot `, "Élève pilote", "Null")))
	Equal(t, api.User(president)["remarks"], " a \"b\"\r\n(2 rows affected)\n")
	Equal(t, api.User(president)["friendlyName"], `"Tow" pilot `)
	Equal(t, api.User(student)["friendlyName"], "Null")
}

func TestEveryProblemIsListedAndNothingStored(t *testing.T) {
	t.Parallel()
	api := Start(t)
	before := api.Snapshot()
	for _, c := range []struct{ edits, want []string }{
		{
			[]string{
				"Winch, tow", "two\r\nlines", "Präsident Süd", "", "AAABAgME", "secret", "Club de vol à voile", " ",
				",élève,", ",PILOT,", ",2,NULL,1,2,2016-11-23", ",x,NULL,yes,2,03.05.2016", "WinchOperator", "SampleRole1",
			},
			[]string{
				"clubs.csv:3: column Clubname: The Clubname field is required.",
				"roles.csv:3: column RoleApplicationKeyString: this key belongs to the role 02ae20ad",
				"users.csv:2: column FriendlyName: The friendlyName field is required.",
				"users.csv:2: column PasswordHash: expected an ASP.NET Identity 2 hash",
				`users.csv:4: column AccountState: "x": expected a whole number`,
				`users.csv:4: column ForcePasswordChangeNextLogon: "yes": expected 0 or 1`,
				`users.csv:4: column CreatedOn: "03.05.2016 09:30:00.0000000": the day and the month could be swapped; give --date-order`,
				"users.csv:4: column Username: the user " + Pilot + " in the database has this name",
			},
		},
		{[]string{",élève,", ",PRÄSIDENT ,"}, []string{"users.csv:3: column Username: line 2 has this value too"}},
		{[]string{"000000000002,Club", "000000000009,Club"}, []string{"users.csv:3: column ClubId: clubs.csv has no club"}},
		{[]string{"000000000003,3333", "000000000009,4444"}, []string{"user-roles.csv:4: column UserId: users.csv has no user", "user-roles.csv:4: column RoleId: there is no role"}},
		{[]string{"Élève pilote", "Élève, pilote"}, []string{"users.csv:3: the row has 17 values and the header 16"}},
		{[]string{"Élève pilote", `"Élève`}, []string{"user-roles.csv:4", "users.csv:3: a quoted value never ends"}},
		{[]string{"Élève", "\xc9l\xe8ve"}, []string{"users.csv:3: the file is UTF-8, but this line is not"}},
		{[]string{",2,NULL,1,2,", ",,NULL,1,2.000,"}, []string{"users.csv:3: column AccountState: The accountState field is required", "users.csv:3: column LanguageId"}},
		{[]string{"Username", "Login"}, []string{"users.csv:1: expected a header with the column Username"}},
		{[]string{"SecurityStamp", "USERNAME"}, []string{"users.csv:1: the header has the column Username twice"}},
	} {
		_, reported := problems(t, api, files(t, replacing(c.edits...)))
		Contains(t, reported, c.want...)
		Equal(t, strings.Count(reported, "\n")+1, len(c.want), reported)
		Lacks(t, reported, "secret")
	}
	Equal(t, api.Snapshot(), before)
	Equal(t, api.SQL("SELECT count(*) FROM clubs"), "2")
}

func BenchmarkImport100000Users(b *testing.B) {
	options := files(b, func(name, text string) string {
		lines := strings.SplitAfter(text, "\n")
		var out strings.Builder
		for i := range 100_000 {
			if name == "users.csv" || name == "user-roles.csv" {
				unique := fmt.Sprintf("%x", sha256.Sum256([]byte(strconv.Itoa(i))))
				out.WriteString(strings.NewReplacer("22222222-BBBB", unique[:8]+"-"+unique[8:12], "räsident", unique[:12], "board", unique[:12]).Replace(lines[1]))
			}
		}
		return text + out.String()
	})
	for b.Loop() {
		b.StopTimer()
		api := Start(b)
		b.StartTimer()
		report, reported := problems(b, api, options)
		Equal(b, []any{reported, report.Users.New}, []any{"", 100_002})
	}
}
