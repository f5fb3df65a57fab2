package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"strconv"
	"time"

	"github.com/Khan/genqlient/graphql"
)

// sync makes the token's club match the file, and disables those who have left.
func sync(ctx context.Context, url, token, path string) error {
	members, err := readList(path)
	if err != nil {
		return err
	}
	// All tries have one key. If an answer is lost after the commit, the next try gets that answer, and nothing happens twice.
	client := graphql.NewClient(url, caller{token: token, retryKey: rand.Text()})
	answer, err := Sync(ctx, client, members)
	for pause := time.Second; mayPassLater(err) && pause < time.Minute; pause *= 2 {
		time.Sleep(pause)
		answer, err = Sync(ctx, client, members)
	}
	if err != nil {
		return err
	}
	return report(answer.SyncUsers, members)
}

func mayPassLater(err error) bool {
	if refusal, isAnswered := errors.AsType[*graphql.HTTPError](err); isAnswered {
		return refusal.StatusCode >= 500
	}
	_, isLost := errors.AsType[net.Error](err)
	return isLost
}

func report(result SyncSyncUsersSyncUsersPayload, members []MemberInput) (err error) {
	for _, refusal := range result.UserErrors {
		err = errors.Join(err, fmt.Errorf("%s: %s", subjectOf(refusal.Field, members), refusal.Text))
	}
	if err != nil {
		return fmt.Errorf("nothing was changed:\n%w", err)
	}
	fmt.Printf("created %v, updated %v, unchanged %d, no longer listed %v, address kept %v, listed but cannot sign in %v\n",
		result.Created, result.Updated, result.UnchangedCount, result.Leavers, result.AddressesKept, result.Suspended)
	return nil
}

// subjectOf takes a path such as ["members", "3", "values", "userName"].
func subjectOf(field []string, members []MemberInput) string {
	if len(field) < 2 {
		return "the list"
	}
	position, _ := strconv.Atoi(field[1]) // The API has written it.
	return fmt.Sprintf("member %q, %s", members[position].MemberNumber, members[position].Values["friendlyName"])
}

func (n Named) String() string {
	if n.Status == UserStatusDisabled {
		return n.UserName + " (disabled)"
	}
	return n.UserName
}
