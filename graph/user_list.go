package graph

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/graph/internal/fault"
	"flsusers/graph/internal/limits"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r queryResolver) Users(ctx context.Context, first *int32, after *string, last *int32, before *string, offset *int32,
	search *string, filter *model.UserFilter, orderBy []*model.UserOrder, exactFirst bool,
) (*model.UserConnection, error) {
	caller, err := r.caller(ctx)
	if err != nil {
		return nil, err
	}
	asked := selectionOf(ctx, currentField(ctx)).items()
	query := db.UserQuery{
		Filter:         userFilter(value(search), value(filter)),
		After:          value(after),
		Before:         value(before),
		Offset:         int(value(offset)),
		FromEnd:        last != nil,
		ExactFirst:     exactFirst,
		WithoutRemarks: !asked.has("remarks"),
		WithoutBlocks:  !asked.has("signInBlockedUntil", "statusName", "status"),
		Fields:         fieldsToRead(asked),
	}
	if first != nil && last != nil {
		return nil, fault.New(fault.BadPage, "Give first or last, not both.")
	}
	if query.Offset < 0 {
		return nil, fault.New(fault.BadPage, "The offset must not be negative.")
	}
	if err := checkIDs(value(query.Filter.IDs)); err != nil {
		return nil, err
	}
	query.Limit, err = pageSize(cmp.Or(first, last), limits.DefaultPage)
	if err != nil {
		return nil, err
	}
	for _, order := range orderBy {
		key := db.SortKey{Field: db.SortField(order.Field), Descending: order.Direction == model.OrderDirectionDesc}
		query.Order = append(query.Order, key)
	}

	page, err := r.store.Page(ctx, caller, query)
	if err != nil {
		return nil, err
	}
	users := make([]*account.User, len(page.Users))
	for i, listed := range page.Users {
		users[i] = listed.User
	}
	return &model.UserConnection{
		Nodes:    r.show(ctx, caller, users...),
		PageInfo: pageInfo(query, page),
		CursorAt: func(i int) string { return page.Users[i].Cursor() },
		Count:    sync.OnceValues(func() (int32, error) { return page.Count(ctx) }),
	}, nil
}

// needNoColumn lists the fields of User that need no extra column, because they follow from the columns that every page reads.
// See alwaysRead in db/internal/users.
var needNoColumn = []string{
	"__typename", "nodeId", "club", "roles", "history", "state", "accountStateName",
	"isAdministrator", "editableFields", "canUpdate", "canDelete", "canRestore", "lastInvitation", "hasOpenInvitation",
}

// fieldsToRead returns the selected fields of User that may need a column of their own.
func fieldsToRead(asked selection) []string {
	names := []string{}
	for _, field := range asked.fields() {
		if !slices.Contains(needNoColumn, field.Name) {
			names = append(names, field.Name)
		}
	}
	return names
}

func pageInfo(query db.UserQuery, page db.Page) *model.PageInfo {
	info := &model.PageInfo{HasNextPage: page.More, HasPreviousPage: query.After != "" || query.Offset > 0}
	if query.FromEnd {
		info = &model.PageInfo{HasNextPage: query.Before != "" || query.Offset > 0, HasPreviousPage: page.More}
	}
	if len(page.Users) > 0 {
		info.StartCursor = new(page.Users[0].Cursor())
		info.EndCursor = new(page.Users[len(page.Users)-1].Cursor())
	}
	return info
}

func userFilter(search string, filter model.UserFilter) db.UserFilter {
	status := value(filter.Status)
	isAboutDeleted := status == account.StatusDeleted || status == account.StatusErased
	return db.UserFilter{
		IDs:               filter.Ids,
		ClubID:            filter.ClubID,
		RoleID:            filter.RoleID,
		AccountState:      filter.AccountState,
		HasPassword:       filter.HasPassword,
		MemberNumber:      filter.MemberNumber,
		PersonID:          filter.PersonID,
		CreatedBefore:     filter.CreatedBefore,
		EmailConfirmed:    filter.EmailConfirmed,
		HasOpenInvitation: filter.HasOpenInvitation,
		Deleted:           *cmp.Or(filter.Deleted, &isAboutDeleted),
		Status:            status,
		HasSecondFactor:   filter.HasSecondFactor,
		HasSignedIn:       filter.HasSignedIn,
		NotSignedInSince:  filter.NotSignedInSince,
		LastInvitation:    value(filter.LastDelivery),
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

// pageSize returns the requested page size, or fallback if there is none. It refuses a size that is out of range.
func pageSize(asked *int32, fallback int) (int, error) {
	if asked == nil {
		return fallback, nil
	}
	if *asked < 0 || *asked > limits.MaxPageSize {
		return 0, fault.New(fault.BadPage, "The size of a page must be from 0 to %d.", limits.MaxPageSize)
	}
	return int(*asked), nil
}

// checkIDs refuses a filter with more ids than the largest page holds.
func checkIDs(ids []uuid.UUID) error {
	if len(ids) > limits.MaxPageSize {
		return fault.New(fault.BadValue, "There can be at most %d ids.", limits.MaxPageSize)
	}
	return nil
}

// value dereferences an optional argument, or returns the zero value if it was not given.
func value[T any](optional *T) (zero T) {
	if optional == nil {
		return zero
	}
	return *optional
}
