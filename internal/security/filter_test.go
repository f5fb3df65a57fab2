package security_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	. "flsusers/server/apitest"
)

// entry is an event or a change, as far as filters look at it. Its label tells it from the others.
type entry struct {
	label, kind, actor, user, club string
	at                             time.Time
}

func (e entry) meets(filter Vars) bool {
	for name, value := range filter {
		var isMet bool
		switch name {
		case "userId":
			isMet = e.user == value
		case "actorId":
			isMet = e.actor == value
		case "involvedId":
			isMet = e.actor == value || e.user == value
		case "clubId":
			isMet = e.club == value
		case "kinds":
			isMet = slices.Contains(value.([]string), e.kind)
		case "since":
			isMet = !e.at.Before(value.(time.Time))
		case "until":
			isMet = e.at.Before(value.(time.Time))
		}
		if !isMet {
			return false
		}
	}
	return true
}

// filtersOf returns no filter, each condition alone, and each pair of them.
func filtersOf(conditions ...Vars) []Vars {
	filters := []Vars{{}}
	for i, first := range conditions {
		for _, second := range conditions[i:] {
			both := maps.Clone(first)
			maps.Copy(both, second)
			filters = append(filters, both)
		}
	}
	return filters
}

// readPages follows the cursors of a connection called list, and returns a label of each node.
func readPages(c Client, query string, filter Vars, labelOf func(node Vars) string) (labels []string) {
	c.T.Helper()
	for after, hasMore := any(nil), true; hasMore; {
		page := c.GraphQL(query, Vars{"filter": filter, "after": after})
		nodes := decode[[]Vars](c.T, page, "data.list.nodes")
		Equal(c.T, len(nodes) > 0 || after == nil, true, "hasNextPage has led to an empty page")
		for _, node := range nodes {
			labels = append(labels, labelOf(node))
		}
		after, hasMore = page.Get("data.list.pageInfo.endCursor"), page.Get("data.list.pageInfo.hasNextPage") == true
	}
	return labels
}

// labelsOf takes entries that are oldest first, and returns the newest first.
func labelsOf(entries []entry, filter Vars, isSeen func(entry) bool) (labels []string) {
	for _, e := range slices.Backward(entries) {
		if e.meets(filter) && isSeen(e) {
			labels = append(labels, e.label)
		}
	}
	return labels
}

func TestFiltersAndPagesOfTheLog(t *testing.T) {
	t.Parallel()
	api := Start(t)
	execute(api, "DELETE FROM security_events")
	random, start := rand.New(rand.NewPCG(1, 2)), time.Date(2026, 3, 1, 0, 0, 0, 1000, time.UTC)
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	orNull := func(id string) uuid.NullUUID {
		parsed, err := uuid.Parse(id)
		return uuid.NullUUID{UUID: parsed, Valid: err == nil}
	}
	var entries []entry
	for i := range 60 {
		e := entry{
			label: fmt.Sprint(i), at: start.Add(time.Duration(i/4) * time.Microsecond), // Pages end among events of the same time.
			kind: pick("SIGNED_IN", "LINK_HANDED_OVER", "ROLE_CREATED", "APP_UPDATED"), actor: pick("", Admin, ClubAdmin, Pilot),
			user: pick("", Admin, ClubAdmin, Pilot, Pilot, OtherAdmin), club: pick(Club, Club, OtherClub),
		}
		entries = append(entries, e)
		execute(api, "INSERT INTO security_events (request_id, at, kind, actor_id, user_id, club_id) VALUES (?, ?, ?, ?, ?, ?)",
			e.label, e.at, e.kind, orNull(e.actor), orNull(e.user), e.club)
	}
	filters := filtersOf(Vars{"userId": Pilot}, Vars{"actorId": ClubAdmin}, Vars{"involvedId": Pilot}, Vars{"clubId": OtherClub},
		Vars{"kinds": []string{"SIGNED_IN", "APP_UPDATED", "SIGNED_IN", "UNKNOWN"}},
		Vars{"since": entries[12].at}, Vars{"until": entries[44].at})
	const query = `query($filter: SecurityEventFilter, $after: Cursor) {
		list: securityLog(first: 7, after: $after, filter: $filter) { nodes { requestId } pageInfo { endCursor hasNextPage } } }`
	for reader, isSeen := range map[string]func(entry) bool{
		Admin: func(entry) bool { return true },
		ClubAdmin: func(e entry) bool {
			return e.kind != "APP_UPDATED" && (e.user == ClubAdmin || e.club == Club && (e.user == Pilot || e.user == ""))
		},
		Pilot: func(e entry) bool { return e.kind != "APP_UPDATED" && e.user == Pilot },
	} {
		client := api.As(reader)
		for _, filter := range append(filters, Vars{"kinds": []string{}}, Vars{"userId": Nothing}) {
			got := readPages(client, query, filter, func(node Vars) string { return node["requestId"].(string) })
			Equal(t, got, labelsOf(entries, filter, isSeen), reader, filter)
		}
	}
	ofChanges := api.GraphQL(`{ changes(first: 1) { pageInfo { endCursor } } }`, nil).Text("data.changes.pageInfo.endCursor")
	for _, cursor := range []string{"nonsense", ofChanges} {
		Equal(t, api.GraphQL(query, Vars{"after": cursor}).Outcome(), "BAD_USER_INPUT", cursor)
	}
}

func TestFiltersAndPagesOfTheChanges(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for round := range 3 {
		for _, pair := range [][2]string{{Admin, Pilot}, {ClubAdmin, Pilot}, {Pilot, Pilot}, {Admin, OtherAdmin}, {Admin, ClubAdmin}} {
			update(api.As(pair[0]), pair[1], Vars{"friendlyName": fmt.Sprint(round, pair[0])})
		}
	}
	update(api.Client, Sample, Vars{"clubId": OtherClub, "roleIds": []string{}})
	must(api.Client, "deleteUser", Vars{"id": Sample})
	var rows []struct {
		Label, ActorID, UserID, ClubID string
		At                             time.Time
	}
	Equal(t, api.Store.NewRaw(`SELECT user_id || ' ' || h.version AS label, actor_id, user_id, club_id, at
		FROM user_history AS h JOIN users ON id = user_id ORDER BY at, user_id, h.version`).Scan(t.Context(), &rows), nil)
	var entries []entry
	for _, row := range rows {
		entries = append(entries, entry{label: row.Label, actor: row.ActorID, user: row.UserID, club: row.ClubID, at: row.At})
	}

	filters := filtersOf(Vars{"actorId": Admin}, Vars{"involvedId": ClubAdmin}, Vars{"clubId": Club}, Vars{"clubId": OtherClub},
		Vars{"since": entries[8].at}, Vars{"until": entries[17].at})
	const query = `query($filter: UserChangeFilter, $after: Cursor) {
		list: changes(first: 4, after: $after, filter: $filter) {
			totalCount nodes { userId version } pageInfo { endCursor hasNextPage } } }`
	for reader, isSeen := range map[string]func(entry) bool{
		Admin:     func(entry) bool { return true },
		ClubAdmin: func(e entry) bool { return e.club == Club },
		Pilot:     func(e entry) bool { return e.user == Pilot },
	} {
		client := api.As(reader)
		for _, filter := range filters {
			want := labelsOf(entries, filter, isSeen)
			got := readPages(client, query, filter, func(node Vars) string { return fmt.Sprint(node["userId"], " ", node["version"]) })
			Equal(t, got, want, reader, filter)
			Equal(t, client.GraphQL(query, Vars{"filter": filter}).Get("data.list.totalCount"), len(want), reader, filter)
		}
	}
}
