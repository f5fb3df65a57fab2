// Package endings walks the table of docs/security.md: each event, on each way in, against each credential.
package endings

import (
	"cmp"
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
	for _, w := range ways {
		walk(t, service.newSubject(), w, rowOf(table, w.event))
	}
}

// rowOf takes several events joined by a plus. Together they end what any of them does.
func rowOf(table map[string]map[string]string, events string) map[string]string {
	row := map[string]string{}
	for event := range strings.SplitSeq(events, " + ") {
		for column, extent := range table[event] {
			row[column] = cmp.Or(row[column], extent)
		}
	}
	return row
}

func walk(t *testing.T, s *subject, w way, row map[string]string) {
	t.Helper()
	about := w.event + ", by " + w.name + ":"
	Equal(t, w.take(s), "ok", about)
	walked := map[string]bool{}
	for _, c := range s.credentials {
		extent, isColumn := row[c.column]
		Equal(t, isColumn, true, about, "the table lacks the cell", c.column)
		walked[c.column] = true
		Equal(t, s.SQL("SELECT (NOT EXISTS (?))::text", c.query) == "true", c.endsWith(extent, w), about, "has this ended?", c.column, c.name)
	}
	for column := range row {
		Equal(t, walked[column], true, "the subject has no", column)
	}
}

func (c credential) endsWith(extent string, w way) bool {
	return map[string]bool{
		"all":                    true,
		"the others":             c.name != w.token,
		"invitations":            strings.HasSuffix(c.name, "invitation"),
		"its own":                c.name == w.token || c.name == namesNoToken,
		"the `membersOnly` ones": c.name == byMembersOnlyToken,
		// The role counts only in its club.
		"those that need it": c.name == atRolesApp || c.name == atClubsApp && w.event == move,
	}[extent]
}
