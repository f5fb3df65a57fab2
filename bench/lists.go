package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"time"
)

const listSize = 500

// measureLists times the mutations for many users, one at a time. They change the site's users, so they have one of their own.
func (r *results) measureLists(ctx context.Context, main *site) error {
	if !selected("500 at once") && !selected("syncUsers") {
		return nil
	}
	s, err := main.newSite(ctx, "lists", *binary, main.users)
	if err != nil {
		return err
	}
	defer s.service.stop()
	err = r.measureOnce(ctx,
		workload{"500 at once: updateUsers, a rename", nil, over(s.service, 1, s.renameMany)},
		workload{"500 at once: createUsers", nil, over(s.service, 1, createMany)})
	if err != nil || !selected("syncUsers") {
		return err
	}
	return r.measureSync(ctx, s)
}

const listResult = " { users { id version } userErrors { code } } }"

// listFrom is the ids of listSize users in a row, as JSON.
func listFrom(first int) string {
	ids := make([]string, listSize)
	for i := range ids {
		ids[i] = strconv.Quote(id(strconv.Itoa(first + i)))
	}
	return "[" + strings.Join(ids, ",") + "]"
}

func updateMany(first int, field, value string) exchange {
	return updateManyWith(first, `"`+field+`":"`+value+`"`)
}

// updateManyWith takes the input's fields as JSON.
func updateManyWith(first int, fields string) exchange {
	return graphQL("mutation($ids: [UUID!]!, $input: UpdateUserInput!) { updateUsers(ids: $ids, input: $input)"+listResult,
		`"ids":`+listFrom(first)+`,"input":{`+fields+`}`, `"version":`, listSize)
}

func (s *site) renameMany() exchange {
	return updateMany(1+rand.IntN(s.users-listSize), "friendlyName", newValue())
}

func createMany() exchange {
	inputs := make([]string, listSize)
	for i := range inputs {
		inputs[i] = fmt.Sprintf(`{"userName":%q,"friendlyName":"Student","notificationEmail":"student@example.org"}`, newValue())
	}
	return graphQL("mutation($inputs: [CreateUserInput!]!) { createUsers(inputs: $inputs)"+listResult,
		`"inputs":[`+strings.Join(inputs, ",")+`]`, `"version":`, listSize)
}

// measureSync gives a club 2,000 members with numbers, and then sends their list: as it is, and with a new name and address for each.
func (r *results) measureSync(ctx context.Context, s *site) error {
	const size = 2000
	list := func(suffix, want string, times int) exchange {
		members := make([]string, size)
		for i := range members {
			members[i] = fmt.Sprintf(`{"memberNumber":"%d","values":{"userName":"member%[1]d","friendlyName":"Member %[1]d%[2]s",`+
				`"notificationEmail":"member%[1]d%[2]s@example.org"}}`, i, suffix)
		}
		return graphQL("mutation($members: [MemberInput!]!) { syncUsers(members: $members, leavers: DISABLE) "+
			"{ created { id } updated { version } unchangedCount leavers { id } userErrors { code } } }",
			`"members":[`+strings.Join(members, ",")+`]`, want, times)
	}
	admin, err := dial(ctx, s.service.address, time.Minute)
	if err != nil {
		return err
	}
	defer admin.conn.Close()
	if err := errors.Join(admin.do(list("", `"id":`, size)), s.resetHistoryCount(ctx)); err != nil {
		return err
	}
	same := list("", `"unchangedCount":2000`, 1)
	err = r.measureOnce(ctx, workload{"syncUsers: 2,000, nothing new", nil, over(s.service, 1, func() exchange { return same })})
	if err := errors.Join(err, s.checkHistoryCount(ctx, 0)); err != nil {
		return err
	}
	changed := func() exchange { return list("x"+strconv.Itoa(rand.IntN(1e9)), `"version":`, size) }
	return r.measureOnce(ctx, workload{"syncUsers: 2,000, all changed", nil, over(s.service, 1, changed)})
}
