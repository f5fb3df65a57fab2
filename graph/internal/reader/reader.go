// Package reader caches, for one operation, the language of the person who reads the response.
// Finding the language may cost a database query, and a response may hold thousands of translated labels.
package reader

import (
	"context"
	"sync"

	"flsusers/internal/texts"
)

// Finder looks up the reader's language.
type Finder interface {
	FindLanguage(ctx context.Context) *texts.Language
}

type memory struct {
	finder   Finder
	once     sync.Once
	language *texts.Language
}

type key struct{}

// Remember returns the context for one operation, in which Language asks the finder at most once.
func Remember(ctx context.Context, finder Finder) context.Context {
	return context.WithValue(ctx, key{}, &memory{finder: finder})
}

// Language returns the reader's language, and looks it up on first use. The context must come from Remember.
func Language(ctx context.Context) *texts.Language {
	m := ctx.Value(key{}).(*memory) //nolint:forcetypeassert // The engine sets it.
	m.once.Do(func() { m.language = m.finder.FindLanguage(ctx) })
	return m.language
}
