// Package shelf keeps something for a day that is too large for an address, such as an uploaded list.
// It is kept like the outcome of a form: encrypted, for every replica, and one for each owner.
package shelf

import (
	"context"
	"time"

	"flsusers/internal/account"
)

// Store remembers forms. Each of an owner's forms replaces the one before.
type Store interface {
	Once(ctx context.Context, sender, form string, work func() (outcome string)) (string, error)
	Outcome(ctx context.Context, sender, form string) (string, error)
}

type putting struct{}

// Put replaces what the owner has had. Outcome then finds it under the key, which is also what decrypts it. Empty content only removes.
func Put(ctx context.Context, store Store, owner, key, content string) error {
	if _, err := store.Once(ctx, owner, "", func() string { return "" }); err != nil { // Or one under the same key would stay.
		return err
	}
	_, err := store.Once(context.WithValue(ctx, putting{}, true), owner, key, func() string { return content })
	return err
}

// OwnerCalled names the owner for someone who is not signed in yet. It is the same for all spellings of a user name.
func OwnerCalled(userName string) string {
	return account.NameIdentity(userName)
}

// Lifetime tells a Store how long to remember an outcome.
func Lifetime(ctx context.Context, ofAForm time.Duration) time.Duration {
	if ctx.Value(putting{}) != nil {
		return 24 * time.Hour
	}
	return ofAForm
}
