package graph

import (
	"context"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/handler/lru"
	"github.com/vektah/gqlparser/v2/ast"
)

const maxCachedQuery = 16 << 10

// queryCache keeps short queries only, so that its memory is bounded, and none that holds a password.
type queryCache[T any] struct {
	graphql.Cache[T]
	queryOf func(key string, value T) string
}

func (c queryCache[T]) Add(ctx context.Context, key string, value T) {
	if query := c.queryOf(key, value); len(query) <= maxCachedQuery && !inlinePassword.MatchString(query) {
		c.Cache.Add(ctx, key, value)
	}
}

func newDocumentCache() graphql.Cache[*ast.QueryDocument] {
	return queryCache[*ast.QueryDocument]{lru.New[*ast.QueryDocument](200), func(query string, _ *ast.QueryDocument) string { return query }}
}

func newPersistedQueryCache() graphql.Cache[string] {
	return queryCache[string]{lru.New[string](1000), func(_, query string) string { return query }}
}
