package main

import (
	"context"
	"crypto/rand"
	"encoding/csv"
	"errors"
	"fmt"
	"net"
	"os"
	"time"

	"github.com/Khan/genqlient/graphql"
)

// readList takes CSV with a header, and the columns number, user name, name and email.
func readList(path string) ([]MemberInput, error) {
	file, err := os.Open(path) //nolint:gosec // Whoever runs the script names the file.
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.FieldsPerRecord = 4
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	if len(rows) < 2 {
		return nil, errors.New("the list has no members")
	}
	var members []MemberInput
	for _, row := range rows[1:] {
		values := map[string]string{"userName": row[1], "friendlyName": row[2], "notificationEmail": row[3]}
		members = append(members, MemberInput{MemberNumber: row[0], Values: values})
	}
	return members, nil
}

// sync makes the token's club match the file.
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
	return report(answer.SyncUsers)
}

func mayPassLater(err error) bool {
	if refusal, isAnswered := errors.AsType[*graphql.HTTPError](err); isAnswered {
		return refusal.StatusCode >= 500
	}
	_, isLost := errors.AsType[net.Error](err)
	return isLost
}

func report(result SyncSyncUsersSyncUsersPayload) (err error) {
	for _, refusal := range result.UserErrors {
		err = errors.Join(err, fmt.Errorf("%v: %s", refusal.Field, refusal.Text))
	}
	if err != nil {
		return err
	}
	fmt.Printf("created %v, updated %v, unchanged %d, left %v, address kept %v\n",
		result.Created, result.Updated, result.UnchangedCount, result.Leavers, result.AddressesKept)
	return nil
}

func (n Named) String() string { return n.UserName }
