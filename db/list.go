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
	// Page is some users of a list.
	Page = list.Page
	// ListedUser is a user with a place in a list.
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

// Page reads one page. Remarks count against the context's allowance.
func (s *Store) Page(ctx context.Context, caller account.Caller, query UserQuery) (Page, error) {
	return list.ReadPage(ctx, s.db, caller, query)
}

// Allowance bounds the text without a limit of its own, remarks and their history, that a request reads.
type Allowance = pg.Allowance

var (
	// ErrTooLarge means that reading stopped, because an allowance was spent.
	ErrTooLarge = pg.ErrTooLarge
	// ErrCrowded means that the allowance which several readers share was spent.
	ErrCrowded = pg.ErrCrowded
)

// WithAllowance applies one to the users and the history that are read under the context.
func WithAllowance(ctx context.Context, allowance *Allowance) context.Context {
	return pg.WithAllowance(ctx, allowance)
}
