// Command script lists the members whom an API token sees. It reads FLS_URL and FLS_TOKEN.
package main

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"os"

	"github.com/Khan/genqlient/graphql"
)

type withToken string

func (token withToken) Do(request *http.Request) (*http.Response, error) {
	request.Header.Set("Authorization", "Bearer "+string(token))
	return http.DefaultClient.Do(request) //nolint:gosec // Whoever runs the script names the service.
}

func main() {
	client := graphql.NewClient(os.Getenv("FLS_URL")+"/graphql", withToken(os.Getenv("FLS_TOKEN")))
	for after, hasMore := "", true; hasMore; {
		page, err := Members(context.Background(), client, after)
		if err != nil {
			log.Fatal(err)
		}
		for _, member := range page.Users.Nodes {
			fmt.Println(member.UserName, member.NotificationEmail)
		}
		after, hasMore = page.Users.PageInfo.EndCursor, page.Users.PageInfo.HasNextPage
	}
}
