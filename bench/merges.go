package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"
	"time"
)

// A merge from an old base must not conflict, however often it is repeated. So a user's remarks follow from the version,
// and come back every ten versions: the stored remarks are those of the base, although ten entries of history lie between.

const (
	versionsBack = 10
	// preparedVersion is that of the users before they are measured.
	preparedVersion = 2 + versionsBack

	mergedUsers = 5000
	erasedLists = 5
	erasing     = "500 at once: eraseUsers"
)

func remarksAt(version int) string {
	return "Value " + strconv.Itoa(version%versionsBack)
}

// measureMerges times updateUser with a baseVersion, and the erasure of users who have a history.
func (r *results) measureMerges(ctx context.Context, main *site) error {
	const needed = mergedUsers + erasedLists*listSize
	if !slices.ContainsFunc([]string{unmergedUpdate, currentBaseUpdate, oldBaseUpdate, erasing}, selected) {
		return nil
	}
	s, err := main.newSite(ctx, "merges", *binary, max(main.users, needed))
	if err != nil {
		return err
	}
	defer s.service.stop()
	if err := s.giveHistory(ctx, needed); err != nil {
		return err
	}
	forms := &formSaver{site: s}
	err = r.alternate(ctx, *rounds,
		forms.workload(unmergedUpdate, func(int) string { return "null" }),
		forms.workload(currentBaseUpdate, strconv.Itoa),
		forms.workload(oldBaseUpdate, func(version int) string { return strconv.Itoa(version - versionsBack) }))
	if err != nil {
		return err
	}
	return r.measureOnce(ctx, workload{erasing, nil, s.eraseLists})
}

// giveHistory brings the first users to the preparedVersion.
func (s *site) giveHistory(ctx context.Context, users int) error {
	admin, err := dial(ctx, s.service.address, 10*time.Minute)
	if err != nil {
		return err
	}
	defer admin.conn.Close()
	for version := 2; version <= preparedVersion; version++ {
		for first := 1; first <= users; first += listSize {
			if err := admin.do(updateMany(first, "remarks", remarksAt(version))); err != nil {
				return err
			}
		}
	}
	return nil
}

// formSaver takes the users in turn, and so knows the version of each.
type formSaver struct {
	*site
	saved atomic.Int64
}

// workload saves forms of five fields, in which only the remarks are new.
func (f *formSaver) workload(name string, baseFor func(version int) string) workload {
	const mutation = "mutation($id: UUID!, $base: Int, $input: UpdateUserInput!) { updateUser(id: $id, baseVersion: $base, input: $input) " +
		"{ user { " + fields + " } userErrors { code } } }"
	const variables = `"id":%q,"base":%s,` +
		`"input":{"userName":%q,"notificationEmail":"%[3]s@example.org","friendlyName":%q,"state":"ACTIVE","remarks":%q}`
	next := func() exchange {
		turn := int(f.saved.Add(1) - 1)
		n, version := 1+turn%mergedUsers, preparedVersion+turn/mergedUsers
		sent := fmt.Sprintf(variables, id(strconv.Itoa(n)), baseFor(version), f.names[n][0], f.names[n][1], remarksAt(version+1))
		return graphQL(mutation, sent, fmt.Sprintf(`"version":%d}`, version+1), 1)
	}
	return workload{name, f.site, over(f.service, connections, next)}
}

// eraseLists deletes a few lists of users, and times only their erasure.
func (s *site) eraseLists(ctx context.Context, _ time.Duration) (measured sample, err error) {
	admin, err := dial(ctx, s.service.address, time.Minute)
	if err != nil {
		return measured, err
	}
	defer admin.conn.Close()
	for list := range erasedLists {
		ids := `"ids":` + listFrom(1+mergedUsers+list*listSize)
		deletion := graphQL("mutation($ids: [UUID!]!) { deleteUsers(ids: $ids)"+listResult, ids, `"version":`, listSize)
		if err := admin.do(deletion); err != nil {
			return measured, err
		}
		start := time.Now()
		if err := admin.do(graphQL("mutation($ids: [UUID!]!) { eraseUsers(ids: $ids)"+listResult, ids, `"version":`, listSize)); err != nil {
			return measured, err
		}
		took := time.Since(start)
		measured.took += took
		measured.latencies = append(measured.latencies, took)
	}
	return measured, nil
}
