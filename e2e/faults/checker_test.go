//go:build faults

package faults

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// record is what the database holds of one user.
type record struct {
	fields  Vars
	version int
	// history is oldest first.
	history []entry
}

type entry struct {
	Version int
	Fields  []struct {
		Field         string
		Before, After any
	}
}

// readRecords goes around the service, which is what is being checked.
func readRecords(t *testing.T, url string, tr *traffic) map[string]record {
	t.Helper()
	store, records := dbtest.Open(t, url), map[string]record{}
	for _, id := range tr.users {
		var r record
		var history string
		must(t, store.NewRaw(`SELECT version, (SELECT json_agg(h ORDER BY version) FROM user_history AS h WHERE user_id = u.id)::text
			FROM users AS u WHERE id = ?`, id).Scan(t.Context(), &r.version, &history))
		must(t, json.Unmarshal([]byte(history), &r.history))
		r.fields = tr.replicas[0].User(id)
		records[id] = r
	}
	return records
}

// check returns every way in which the records depart from what writers and subscriber saw.
func check(records map[string]record, writes []write, events []userVersion) (faults []string) {
	fault := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	applied, delivered := map[any]userVersion{}, map[string][]int{}
	for _, event := range events {
		delivered[event.user] = append(delivered[event.user], event.version)
	}
	for id, r := range records {
		replayed := Vars{"personId": nil, "remarks": nil, "lastPasswordChangeOn": nil}
		var versions []int
		for i, e := range r.history {
			if versions = append(versions, e.Version); e.Version != i+1 {
				fault("gap: %s has version %d in place %d", id, e.Version, i+1)
			}
			for _, change := range e.Fields {
				if JSON(change.Before) != JSON(replayed[change.Field]) {
					fault("replay: version %d of %s does not follow from the one before", e.Version, id)
				}
				if replayed[change.Field] = change.After; change.Field != "remarks" {
					continue
				}
				if _, again := applied[change.After]; again {
					fault("twice: %v", change.After)
				}
				applied[change.After] = userVersion{id, e.Version}
			}
		}
		if r.version != len(r.history) || JSON(replayed) != JSON(r.fields) {
			fault("replay: the history of %s does not give its row", id)
		}
		if !slices.Equal(delivered[id], versions[1:]) {
			fault("subscriber: got %d changes of %s, and there are %d, or the order differs", len(delivered[id]), id, len(versions)-1)
		}
	}
	for _, w := range writes {
		if w.version != 0 && applied[w.remarks] != (userVersion{w.user, w.version}) {
			fault("lost: %s was acknowledged as version %d of %s", w.remarks, w.version, w.user)
		}
		if w.version == 0 && w.status != 0 && w.status != 503 {
			fault("status: %s got %d in the phase %s", w.remarks, w.status, w.phase)
		}
	}
	return faults
}

// settle stops the writers, lets the subscriber catch up, and checks everything.
func (tr *traffic) settle(url string) (faults []string) {
	tr.t.Helper()
	tr.stop()
	records, changes := readRecords(tr.t, url, tr), 0
	for _, r := range records {
		changes += len(r.history) - 1
	}
	Eventually(tr.t, "the subscriber has caught up", func() bool {
		delivered := 0
		tr.locked(func() {
			for _, event := range tr.events {
				if slices.Contains(tr.users, event.user) { // It also hears of the users whom a test changes itself.
					delivered++
				}
			}
		})
		return delivered >= changes
	})
	tr.locked(func() { faults = check(records, tr.writes, tr.events) })
	return faults
}
