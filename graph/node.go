package graph

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"flsusers/graph/internal/executable"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

func (r queryResolver) Node(ctx context.Context, nodeID string) (model.Node, error) {
	key := model.ParseNodeID(nodeID)
	caller, user, err := r.store.User(ctx, credentials(ctx), key.ID)
	if err != nil {
		return nil, err
	}
	isUnversioned := key.Version == 0
	onlyThis := account.Choice{IDs: []uuid.UUID{key.ID}}
	switch {
	case key.Type == "User" && isUnversioned && user != nil && user.DeletedAt == nil:
		return r.showOne(ctx, caller, user), nil
	case key.Type == "UserChange" && user != nil:
		entries, err := r.store.History(ctx, user.ID, int(key.Version), int(key.Version))
		return firstMatch(entries, func(*account.HistoryEntry) bool { return true }), err
	case key.Type == "Club" && isUnversioned:
		clubs, err := r.store.ClubsAndRoles().Clubs(ctx, caller, onlyThis)
		return firstMatch(clubs, func(club *account.Club) bool { return !club.IsDeleted }), err
	case key.Type == "Role" && isUnversioned:
		roles, err := r.store.ClubsAndRoles().Roles(ctx, caller, onlyThis)
		return firstMatch(roles, func(role *account.Role) bool { return !role.IsDeleted }), err
	}
	return nil, nil
}

// firstMatch returns the first item that matches, or nil if none does.
func firstMatch[T any](items []T, matches func(T) bool) model.Node {
	if i := slices.IndexFunc(items, matches); i >= 0 {
		return items[i]
	}
	return nil
}

// These resolvers provide nodeId for the types of package account, which know nothing of Relay's nodes.
type (
	clubResolver       struct{}
	roleResolver       struct{}
	userChangeResolver struct{}
)

func (*resolver) Club() executable.ClubResolver             { return clubResolver{} }
func (*resolver) Role() executable.RoleResolver             { return roleResolver{} }
func (*resolver) UserChange() executable.UserChangeResolver { return userChangeResolver{} }

func (clubResolver) NodeID(_ context.Context, club *account.Club) (string, error) {
	return model.ClubNodeID(club), nil
}

func (roleResolver) NodeID(_ context.Context, role *account.Role) (string, error) {
	return model.RoleNodeID(role), nil
}

func (userChangeResolver) NodeID(_ context.Context, entry *account.HistoryEntry) (string, error) {
	return model.ChangeNodeID(entry), nil
}
