package main

import (
	"context"
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

//go:embed events.sql
var eventsSQL string

// fillLog gives the site 1,000,000 security events.
func (s *site) fillLog(ctx context.Context) error {
	return s.exec(ctx, strings.ReplaceAll(eventsSQL, ":users", strconv.Itoa(s.users)), "VACUUM ANALYZE security_events", "CHECKPOINT")
}

// logPage is a page of 100 events, or of all that there are.
type logPage struct {
	name string
	// token is empty for a system administrator's.
	token, filter string
	events        int
}

func logPages() []logPage {
	daysAgo := func(days int) string { return time.Now().AddDate(0, 0, -days).Format(time.RFC3339) }
	allAtOnce := fmt.Sprintf(`"clubId":%q,"kinds":["DATA_DOWNLOADED"],"since":%q,"until":%q`, id("club1"), daysAgo(300), daysAgo(9))
	return []logPage{
		{"no filter", "", "", 100},
		{"a busy userId", "", fmt.Sprintf(`"userId":%q`, id("1")), 100},
		{"a quiet userId", "", fmt.Sprintf(`"userId":%q`, id("2")), 1},
		{"a busy actorId", "", fmt.Sprintf(`"actorId":%q`, id("1")), 100},
		{"a quiet actorId", "", fmt.Sprintf(`"actorId":%q`, id("2")), 1},
		{"involvedId", "", fmt.Sprintf(`"involvedId":%q`, id("1")), 100},
		{"userId and actorId", "", fmt.Sprintf(`"userId":%q,"actorId":%q`, id("1"), id("201")), 0},
		{"involvedId and clubId", "", fmt.Sprintf(`"involvedId":%q,"clubId":%q`, id("1"), id("club1")), 0},
		{"a busy clubId", "", fmt.Sprintf(`"clubId":%q`, id("club1")), 100},
		{"a quiet clubId", "", fmt.Sprintf(`"clubId":%q`, id("club2")), 100},
		{"a common kind", "", `"kinds":["SIGNED_IN"]`, 100},
		{"an old and rare kind", "", `"kinds":["API_TOKEN_CREATED"]`, 100},
		{"since", "", fmt.Sprintf(`"since":%q`, daysAgo(300)), 100},
		{"until", "", fmt.Sprintf(`"until":%q`, daysAgo(300)), 100},
		{"club, kind and times", "", allAtOnce, 100},
		{"as a club's administrator", "watcher0", "", 100},
		{"the same, with involvedId", "watcher0", fmt.Sprintf(`"involvedId":%q`, id("201")), 100},
	}
}

const floodOfKnownNames = "log: a flood of wrong sign-ins with known names"

// measureSecurityLog times a page of the log with each filter, and counts the rows that a flood of wrong sign-ins adds.
func (r *results) measureSecurityLog(ctx context.Context, main *site) error {
	pages := slices.DeleteFunc(logPages(), func(p logPage) bool { return !selected("log: " + p.name) })
	if len(pages) == 0 && !selected(floodOfKnownNames) {
		return nil
	}
	s, err := main.newSite(ctx, "log", *binary, main.users)
	if err != nil {
		return err
	}
	defer s.service.stop()
	if err := s.fillLog(ctx); err != nil {
		return err
	}
	for _, p := range pages {
		const query = "query($filter: SecurityEventFilter) { securityLog(filter: $filter) " +
			"{ nodes { at kind text actorId actorUserName userId userFriendlyName count device requestId } pageInfo { endCursor } } }"
		request := graphQL(query, `"filter":{`+p.filter+`}`, `"kind":`, p.events)
		request.token = p.token
		if err := r.measureOnce(ctx, workload{"log: " + p.name, nil, over(s.service, 1, func() exchange { return request })}); err != nil {
			return err
		}
	}
	return r.measureFloodOfKnownNames(ctx, s)
}

func (r *results) measureFloodOfKnownNames(ctx context.Context, s *site) error {
	if !selected(floodOfKnownNames) {
		return nil
	}
	var turn atomic.Int64
	wrong := func() exchange { return signIn(s.names[1+turn.Add(1)%signingIn][0], "wrong", `"token":null`) }
	if err := r.measureOnce(ctx, workload{floodOfKnownNames, nil, over(s.service, 2*connections, wrong)}); err != nil {
		return err
	}
	var rows int
	err := s.conn.QueryRow(ctx, "SELECT count(*) FROM security_events WHERE hour IS NOT NULL").Scan(&rows)
	r.note("%d wrong sign-ins with the names of %d users have added %d rows to the security log.", turn.Load(), signingIn, rows)
	return err
}

// signingIn users take turns, so that no name has five tries under way at once.
const signingIn = 32

func signIn(userName, password, want string) exchange {
	return graphQL("mutation($name: String!, $password: String!) { signIn(userName: $name, password: $password) { token } }",
		fmt.Sprintf(`"name":%q,"password":%q`, userName, password), want, 1)
}

// givePasswords lets the first users sign in.
func (s *site) givePasswords(ctx context.Context) error {
	admin, err := dial(ctx, s.service.address, time.Minute)
	if err != nil {
		return err
	}
	defer admin.conn.Close()
	for n := 1; n <= signingIn; n++ {
		const mutation = "mutation($id: UUID!, $password: String!) { setPassword(id: $id, newPassword: $password) { user { id } } }"
		variables := fmt.Sprintf(`"id":%q,"password":%q`, id(strconv.Itoa(n)), benchPassword)
		if err := admin.do(graphQL(mutation, variables, `"id":`, 1)); err != nil {
			return err
		}
	}
	return nil
}

func (s *site) rightSignIn() exchange {
	return signIn(s.names[1+s.signIns.Add(1)%signingIn][0], benchPassword, `"token":"`)
}
