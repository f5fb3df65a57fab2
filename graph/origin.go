package graph

import (
	"context"

	"flsusers/internal/texts"
	"flsusers/internal/web"
)

// origin is what a request says about the program that sent it. No right depends on it.
type origin struct {
	userAgent      string
	acceptLanguage []string
	// language, if not nil, goes before the caller's own.
	language *texts.Language
	// takesShortPages lets a page of history end early where its texts are long.
	takesShortPages bool
}

type originKey struct{}

func withOrigin(ctx context.Context, from origin) context.Context {
	return context.WithValue(ctx, originKey{}, from)
}

func originOf(ctx context.Context) origin {
	from, _ := ctx.Value(originKey{}).(origin)
	return from
}

// FindLanguage returns the language to answer in. It may cost a statement.
func (r *resolver) FindLanguage(ctx context.Context) *texts.Language {
	from := originOf(ctx)
	if from.language != nil {
		return from.language
	}
	ctx, cancel := context.WithTimeout(ctx, r.Timeout) // A subscription has no deadline.
	defer cancel()
	_, user, _ := r.store.Viewer(ctx, credentials(ctx)) // Without a good token, the header will do.
	if user != nil && texts.Find(value(user.Locale)) != nil {
		return texts.Find(*user.Locale)
	}
	return web.Language(from.acceptLanguage)
}
