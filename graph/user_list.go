package graph

import (
	"context"
	"sync"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/graph/internal/limits"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r queryResolver) Users(ctx context.Context, first *int32, after *string, last *int32, before *string, offset *int32,
	search *string, filter *model.UserFilter, orderBy []*model.UserOrder,
) (*model.UserConnection, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	query := db.UserQuery{
		Filter: userFilter(value(search), value(filter)),
		After:  value(after), Before: value(before), Offset: int(value(offset)), FromEnd: last != nil,
		WithoutRemarks: !selectsOfItems(ctx, "remarks"),
		WithoutBlocks:  !selectsOfItems(ctx, "signInBlockedUntil", "statusName"),
	}
	if first != nil && last != nil {
		return nil, fault.New(CodeBadInput, "Give first or last, not both.")
	}
	if query.Offset < 0 {
		return nil, fault.New(CodeBadInput, "The offset must not be negative.")
	}
	if query.FromEnd {
		first = last
	}
	if query.Limit, err = pageSize(first, limits.DefaultPage); err != nil {
		return nil, err
	}
	for _, order := range orderBy {
		query.Order = append(query.Order, db.SortKey{Field: db.SortField(order.Field), Descending: order.Direction == model.OrderDirectionDesc})
	}

	listed, more, err := r.store.Users(ctx, caller, query)
	if err != nil {
		return nil, err
	}
	users := make([]*account.User, len(listed))
	for i := range listed {
		users[i] = listed[i].User
	}
	page := &model.PageInfo{HasNextPage: more, HasPreviousPage: query.After != "" || query.Offset > 0}
	if query.FromEnd {
		page = &model.PageInfo{HasNextPage: query.Before != "" || query.Offset > 0, HasPreviousPage: more}
	}
	if len(listed) > 0 {
		page.StartCursor, page.EndCursor = new(listed[0].Cursor()), new(listed[len(listed)-1].Cursor())
	}
	return &model.UserConnection{
		Nodes:    r.show(ctx, caller, users...),
		PageInfo: page,
		CursorAt: func(i int) string { return listed[i].Cursor() },
		Count:    sync.OnceValues(func() (int32, error) { return r.store.CountUsers(ctx, caller, query.Filter) }),
	}, nil
}

func userFilter(search string, filter model.UserFilter) db.UserFilter {
	return db.UserFilter{
		ClubID:            filter.ClubID,
		RoleID:            filter.RoleID,
		AccountState:      filter.AccountState,
		Search:            search,
		UserName:          value(filter.UserNameContains),
		FriendlyName:      value(filter.FriendlyNameContains),
		NotificationEmail: value(filter.NotificationEmailContains),
		ClubName:          value(filter.ClubNameContains),
		RoleName:          value(filter.RoleNameContains),
		AccountStateName:  value(filter.AccountStateNameContains),
		StatusName:        value(filter.StatusNameContains),
	}
}

func pageSize(asked *int32, fallback int) (int, error) {
	if asked == nil {
		return fallback, nil
	}
	if *asked < 0 || *asked > limits.MaxPageSize {
		return 0, fault.New(CodeBadInput, "The size of a page must be from 0 to %d.", limits.MaxPageSize)
	}
	return int(*asked), nil
}

// value reads an optional argument whose zero value means "not given".
func value[T any](optional *T) (zero T) {
	if optional == nil {
		return zero
	}
	return *optional
}
