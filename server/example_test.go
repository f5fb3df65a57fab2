package server_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"

	"flsusers/db"
	"flsusers/db/private"
	"flsusers/server"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A program of one's own serves every route with the defaults. Here it also starts a PostgreSQL that is thrown away.
func ExampleNew() {
	ctx := context.Background()
	postgres := must(private.Start(ctx, ""))
	defer func() { _ = postgres.Stop() }()
	store := must(db.Open(ctx, postgres.URL(), 8))
	defer func() { _ = store.Close() }()
	must(store.Migrate(ctx))

	service := must(server.New(store, server.Config{}))
	defer service.Close()

	answer := httptest.NewRecorder()
	service.ServeHTTP(answer, httptest.NewRequestWithContext(ctx, http.MethodGet, "/graphql?query={__typename}", nil))
	fmt.Println(answer.Code, answer.Body)
	// Output: 200 {"data":{"__typename":"Query"}}
}
