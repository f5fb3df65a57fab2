package model

import (
	"context"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/internal/account"
)

// User is a user as one caller sees it.
//
// Its methods take no context, which keeps gqlgen from starting a goroutine for each.
type User struct {
	*account.User
	Caller account.Caller
	// Related returns the clubs and roles of all users on one page. The users share it, and it reads on first use.
	Related func() (account.Catalog, error)
	// Histories is shared too. It reads a page of history for all users on the page at once.
	Histories func(ctx context.Context, field graphql.CollectedField) (map[uuid.UUID]*UserChangeConnection, error)
	// AllDeliveries, AllInvitations, AllSessions and AllAddressProofs are shared in the same way.
	AllDeliveries    func() (map[uuid.UUID][]*account.Delivery, error)
	AllInvitations   func() (map[uuid.UUID]account.LastInvitation, error)
	AllSessions      func() (map[uuid.UUID][]*account.Session, error)
	AllAddressProofs func() (map[uuid.UUID]account.AddressProof, error)
}

// CanUpdate reports whether the caller may change any of the user's fields.
func (u *User) CanUpdate() bool {
	return u.Caller.CanUpdate(u.User)
}

// CanDelete reports whether the caller may delete the user.
func (u *User) CanDelete() bool {
	return u.Caller.Manages(u.User)
}

// CanRestore reports whether the caller may restore or erase the user.
func (u *User) CanRestore() bool {
	return u.Caller.CanRestore(u.User)
}

// EditableFields names the inputs that the caller may change.
func (u *User) EditableFields() []string {
	names := []string{}
	for _, field := range u.Caller.EditableFields(u.User) {
		names = append(names, string(field))
	}
	return names
}

// Club returns the user's club.
func (u *User) Club() (*account.Club, error) {
	related, err := u.Related()
	return related.Clubs[u.ClubID], err
}

// Roles returns the user's roles in their order.
func (u *User) Roles() ([]*account.Role, error) {
	related, err := u.Related()
	roles := make([]*account.Role, len(u.RoleIDs))
	for i, id := range u.RoleIDs {
		roles[i] = related.Roles[id]
	}
	return roles, err
}

// UserPayload is the result of every mutation that returns one user.
type UserPayload struct {
	User       *User
	UserErrors []*UserError
	// Current is the stored user, after a conflict.
	Current *User
}

// UserConnection is a page of users.
type UserConnection struct {
	Nodes    []*User
	PageInfo *PageInfo
	// CursorAt and Count run only if their fields are asked for.
	CursorAt func(index int) string
	Count    func() (int32, error)
}

// Edges pairs the users with their cursors.
func (c *UserConnection) Edges() []*UserEdge {
	edges := make([]*UserEdge, len(c.Nodes))
	for i, node := range c.Nodes {
		edges[i] = &UserEdge{Cursor: c.CursorAt(i), Node: node}
	}
	return edges
}

// TotalCount counts the users on all pages.
func (c *UserConnection) TotalCount() (int32, error) {
	return c.Count()
}
