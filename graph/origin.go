package graph

import (
	"context"

	"flsusers/internal/texts"
	"flsusers/internal/web"
)

// origin holds what a request says about the client that sent it. No permission depends on it.
type origin struct {
	userAgent      string
	acceptLanguage []string
	// language, if not nil, overrides the caller's own language.
	language *texts.Language
	// takesShortPages lets a page of history end early if its texts are long. See readEntries.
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

// FindLanguage returns the language to answer in: the Client's Locale, or else the user's locale, or else the best match
// for the Accept-Language header. It may cost a database query.
func (r *resolver) FindLanguage(ctx context.Context) *texts.Language {
	from := originOf(ctx)
	if from.language != nil {
		return from.language
	}
	ctx, cancel := context.WithTimeout(ctx, r.Timeout) // A subscription has no deadline.
	defer cancel()
	_, user, _ := r.store.Viewer(ctx, credentials(ctx)) // Without a valid token, fall back to the header.
	if user != nil && texts.Find(value(user.Locale)) != nil {
		return texts.Find(*user.Locale)
	}
	return web.Language(from.acceptLanguage)
}
