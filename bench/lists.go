package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

const listSize = 500

// measureLists times the mutations for many users, one at a time. They change the site's users, so they have one of their own.
func (r *results) measureLists(ctx context.Context, main *site) error {
	if !selected("500 at once") {
		return nil
	}
	s, err := main.newSite(ctx, "lists", *binary, main.users)
	if err != nil {
		return err
	}
	defer s.service.stop()
	const result = " { users { id version } userErrors { code } } }"
	update := func() exchange {
		ids, first := make([]string, listSize), 1+rand.IntN(s.users-listSize)
		for i := range ids {
			ids[i] = strconv.Quote(id(strconv.Itoa(first + i)))
		}
		return graphQL("mutation($ids: [UUID!]!, $input: UpdateUserInput!) { updateUsers(ids: $ids, input: $input)"+result,
			`"ids":[`+strings.Join(ids, ",")+`],"input":{"friendlyName":"`+newValue()+`"}`, `"version":`, listSize)
	}
	create := func() exchange {
		inputs := make([]string, listSize)
		for i := range inputs {
			inputs[i] = fmt.Sprintf(`{"userName":%q,"friendlyName":"Student","notificationEmail":"student@example.org"}`, newValue())
		}
		return graphQL("mutation($inputs: [CreateUserInput!]!) { createUsers(inputs: $inputs)"+result,
			`"inputs":[`+strings.Join(inputs, ",")+`]`, `"version":`, listSize)
	}
	return r.measureOnce(ctx,
		workload{"500 at once: updateUsers, a rename", nil, over(s.service, 1, update)},
		workload{"500 at once: createUsers", nil, over(s.service, 1, create)})
}
