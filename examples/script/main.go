// Command script lists the members whom an API token sees. Given a CSV file, it makes the club match that instead.
// It reads FLS_URL and FLS_TOKEN.
package main

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"os"
	"time"

	"github.com/Khan/genqlient/graphql"
)

type caller struct{ token, retryKey string }

func (c caller) Do(request *http.Request) (*http.Response, error) {
	request.Header.Set("Authorization", "Bearer "+c.token)
	if c.retryKey != "" {
		request.Header.Set("Idempotency-Key", c.retryKey)
	}
	client := http.Client{Timeout: 30 * time.Second}
	return client.Do(request) //nolint:gosec // Whoever runs the script names the service.
}

func main() {
	if os.Getenv("FLS_URL") == "" || os.Getenv("FLS_TOKEN") == "" {
		log.Fatal("set FLS_URL and FLS_TOKEN")
	}
	ctx, url, token := context.Background(), os.Getenv("FLS_URL")+"/graphql", os.Getenv("FLS_TOKEN")
	var err error
	if len(os.Args) > 1 {
		err = sync(ctx, url, token, os.Args[1])
	} else {
		err = list(ctx, graphql.NewClient(url, caller{token: token}))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func list(ctx context.Context, client graphql.Client) error {
	for after, hasMore := "", true; hasMore; {
		page, err := Members(ctx, client, after)
		if err != nil {
			return err
		}
		for _, member := range page.Users.Nodes {
			fmt.Println(member.UserName, member.NotificationEmail)
		}
		after, hasMore = page.Users.PageInfo.EndCursor, page.Users.PageInfo.HasNextPage
	}
	return nil
}
