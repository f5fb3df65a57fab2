// Package endings walks the table of docs/security.md: each event, on each way in, against each credential.
// It also holds that the apps are told of the sign-ins that end.
package endings

import (
	"os"
	"slices"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

// readTable returns the cells of each event, by column.
func readTable(t *testing.T) map[string]map[string]string {
	t.Helper()
	manual, err := os.ReadFile("../../docs/security.md")
	Equal(t, err, nil)
	_, text, _ := strings.Cut(string(manual), "\n| Event |")
	text, _, _ = strings.Cut("| Event |"+text, "\n\n")
	var lines [][]string
	for line := range strings.Lines(text) {
		cells := strings.Split(strings.TrimSpace(line), "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		lines = append(lines, cells[1:len(cells)-1])
	}
	table := map[string]map[string]string{}
	for _, cells := range lines[2:] {
		table[cells[0]] = map[string]string{}
		for i, column := range lines[0][1:] {
			table[cells[0]][column] = cells[i+1]
		}
	}
	return table
}

func TestEachEventEndsWhatTheTableSaysOnEveryWayIn(t *testing.T) {
	table, program := readTable(t), Build(t)
	for event := range table {
		Equal(t, slices.ContainsFunc(ways, func(w way) bool { return w.event == event }), true, "no way leads to", event)
	}
	service := startService(t, program)
	// The last release needs this trigger. It must not hide an ending that today's code forgets.
	_, err := service.Store.ExecContext(t.Context(), "DROP TRIGGER users_void_handed_over_codes ON users")
	Equal(t, err, nil)
	subjects := make([]*subject, len(ways))
	for i, w := range ways {
		subjects[i] = service.newSubject()
		walk(t, subjects[i], w, table)
	}
	service.awaitNotices()
	for i, w := range ways {
		subjects[i].expectNotices(w)
	}
}

func walk(t *testing.T, s *subject, w way, table map[string]map[string]string) {
	t.Helper()
	Equal(t, w.take(s), "ok", w)
	walked := map[string]bool{}
	for _, c := range s.credentials {
		walked[c.column] = true
		mustEnd := false
		for _, part := range w.parts() {
			extent, isColumn := table[part.event][c.column]
			Equal(t, isColumn, true, w, "the table lacks the cell", c.column)
			mustEnd = mustEnd || c.endsWith(extent, part)
		}
		Equal(t, s.SQL("SELECT (NOT EXISTS (?))::text", c.query) == "true", mustEnd, w, "has this ended?", c.column, c.name)
	}
	for column := range table[w.parts()[0].event] {
		Equal(t, walked[column], true, "the subject has no", column)
	}
}

func (c credential) endsWith(extent string, w way) bool {
	return map[string]bool{
		"all":                    true,
		"all but the one in use": c.name != w.token,
		"invitations":            strings.HasSuffix(c.name, "invitation"),
		"its own":                c.name == w.token || c.name == namesNoToken,
		"members-only links":     c.name == byMembersOnlyToken,
		// The role counts only in its club.
		"at apps that require what was lost": c.name == atRolesApp || c.name == atClubsApp && w.event == move,

		"from all its apps":                  slices.Contains(ofItsApps, c.name),
		"from its apps with single sign-out": slices.Contains(ofAppsThatFollow, c.name),
	}[extent]
}
