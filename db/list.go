package db

import (
	"context"

	"flsusers/db/internal/list"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

type (
	// UserQuery asks for one page of the users whom a caller sees.
	UserQuery = list.UserQuery
	// UserFilter keeps the users who meet all of its conditions.
	UserFilter = list.UserFilter
	// SortKey is one level of a list's order.
	SortKey = list.SortKey
	// SortField is something that users can be listed by.
	SortField = list.SortField
	// Page is one page of a list of users.
	Page = list.Page
	// ListedUser is a user together with its position in a sorted list.
	ListedUser = list.ListedUser
)

// The sort fields.
const (
	ByID                = list.ByID
	ByUserName          = list.ByUserName
	ByFriendlyName      = list.ByFriendlyName
	ByNotificationEmail = list.ByNotificationEmail
	ByClubName          = list.ByClubName
	ByRoleNames         = list.ByRoleNames
	ByAccountStateName  = list.ByAccountStateName
	ByCreation          = list.ByCreation
	ByLastChange        = list.ByLastChange
	ByLastSignIn        = list.ByLastSignIn
)

// Page reads one page of the users whom the caller may see. Remarks count against the context's allowance.
func (s *Store) Page(ctx context.Context, caller account.Caller, query UserQuery) (Page, error) {
	return list.ReadPage(ctx, s.db, caller, query)
}

// Allowance limits how much text a request may read, and so how much memory it takes. Only values that have no length limit of
// their own count, such as remarks and their history.
type Allowance = pg.Allowance

var (
	// ErrTooLarge means that reading stopped because the request has used up its own Allowance.
	ErrTooLarge = pg.ErrTooLarge
	// ErrCrowded means that reading stopped because concurrent requests have used up their shared Allowance.
	ErrCrowded = pg.ErrCrowded
)

// WithAllowance returns a context under which reads of users and of history count against the allowance.
func WithAllowance(ctx context.Context, allowance *Allowance) context.Context {
	return pg.WithAllowance(ctx, allowance)
}
