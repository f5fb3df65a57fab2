package direct

import (
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/graph/internal/reader"
	"flsusers/graph/model"
	"flsusers/internal/account"
)

// user is the plan for the type User. A query that selects a field that is missing here is still answered correctly, but more slowly.
var user = object("User", map[string]plan[*model.User]{
	"nodeId":                       field((*model.User).NodeID, text),
	"id":                           field(func(u *model.User) uuid.UUID { return u.ID }, id),
	"clubId":                       field(func(u *model.User) uuid.UUID { return u.ClubID }, id),
	"friendlyName":                 field(func(u *model.User) string { return u.FriendlyName }, text),
	"notificationEmail":            field(func(u *model.User) string { return u.NotificationEmail }, text),
	"personId":                     field(func(u *model.User) *uuid.UUID { return u.PersonID }, nullable(id)),
	"remarks":                      field(func(u *model.User) *string { return u.Remarks }, nullable(text)),
	"userName":                     field(func(u *model.User) string { return u.UserName }, text),
	"roleIds":                      field(func(u *model.User) []uuid.UUID { return u.RoleIDs }, listOf(id)),
	"accountState":                 field(func(u *model.User) int32 { return u.AccountState }, integer),
	"accountStateName":             field((*model.User).AccountStateName, nullable(text)),
	"statusName":                   field((*model.User).StatusName, nullable(text)),
	"state":                        field(func(u *model.User) string { return string(u.State()) }, text),
	"status":                       field(func(u *model.User) string { return string(u.Status()) }, text),
	"hasPassword":                  field(func(u *model.User) bool { return u.HasPassword }, boolean),
	"signInBlockedUntil":           field(func(u *model.User) *time.Time { return u.SignInBlockedUntil }, nullable(moment)),
	"lastPasswordChangeOn":         field(func(u *model.User) *time.Time { return u.LastPasswordChangeOn }, nullable(moment)),
	"forcePasswordChangeNextLogon": field(func(u *model.User) bool { return u.ForcePasswordChangeNextLogon }, boolean),
	"emailConfirmed":               field(func(u *model.User) bool { return u.EmailConfirmed }, boolean),
	"languageId":                   field(func(u *model.User) int32 { return u.LanguageID }, integer),
	"hasSecondFactor":              field(func(u *model.User) bool { return u.HasSecondFactor }, boolean),
	"locale":                       field(func(u *model.User) *string { return u.Locale }, nullable(text)),
	"listGuard":                    field(func(u *model.User) string { return string(u.ListGuard()) }, text),
	"memberNumber":                 field(func(u *model.User) *string { return u.MemberNumber }, nullable(text)),
	"lastSignInAt":                 field(func(u *model.User) *time.Time { return u.LastSignInAt }, nullable(moment)),
	"isAdministrator":              field((*model.User).IsAdministrator, boolean),
	"version":                      field(func(u *model.User) int32 { return u.Version }, integer),
	"createdAt":                    field(func(u *model.User) time.Time { return u.CreatedAt }, moment),
	"updatedAt":                    field(func(u *model.User) time.Time { return u.UpdatedAt }, moment),
	"deletedAt":                    field(func(u *model.User) *time.Time { return u.DeletedAt }, nullable(moment)),
	"erasedAt":                     field(func(u *model.User) *time.Time { return u.ErasedAt }, nullable(moment)),
	"editableFields":               field((*model.User).EditableFields, listOf(text)),
	"canUpdate":                    field((*model.User).CanUpdate, boolean),
	"canDelete":                    field((*model.User).CanDelete, boolean),
	"canRestore":                   field((*model.User).CanRestore, boolean),
	"club":                         clubOfUser,
	"roles":                        rolesOfUser,
	"history":                      historyOfUser,
	"lastInvitation":               ofInvitation(func(i account.LastInvitation) *string { return (*string)(i.State) }, nullable(text)),
	"hasOpenInvitation":            ofInvitation(func(i account.LastInvitation) bool { return i.IsOpen }, boolean),
})

// clubOfUser and rolesOfUser can ignore errors, since marshalerOrValue has read the catalog before anything is written.
func clubOfUser(p *planner, f graphql.CollectedField) writer[*model.User] {
	p.needsCatalog = true
	return field(withoutError((*model.User).Club), club)(p, f)
}

func rolesOfUser(p *planner, f graphql.CollectedField) writer[*model.User] {
	p.needsCatalog = true
	return field(withoutError((*model.User).Roles), listOf(role))(p, f)
}

func withoutError[T any](get func(*model.User) (T, error)) func(*model.User) T {
	return func(u *model.User) T {
		value, _ := get(u)
		return value
	}
}

func historyOfUser(p *planner, f graphql.CollectedField) writer[*model.User] {
	p.holdsRequestData = true
	pages, err := p.sample.Histories(p.ctx, f)
	p.gaveUp = p.gaveUp || err != nil
	return field(func(u *model.User) *model.UserChangeConnection { return pages[u.ID] }, history)(p, f)
}

// ofInvitation plans a field of a user that comes from the user's last invitation.
func ofInvitation[V any](get func(account.LastInvitation) V, valuePlan plan[V]) plan[*model.User] {
	return func(p *planner, f graphql.CollectedField) writer[*model.User] {
		p.holdsRequestData = true
		byUser, err := p.sample.AllInvitations()
		p.gaveUp = p.gaveUp || err != nil
		return field(func(u *model.User) V { return get(byUser[u.ID]) }, valuePlan)(p, f)
	}
}

var userEdge = object("UserEdge", map[string]plan[*model.UserEdge]{
	"cursor": field(func(e *model.UserEdge) string { return e.Cursor }, text),
	"node":   field(func(e *model.UserEdge) *model.User { return e.Node }, user),
})

var club = object("Club", map[string]plan[*account.Club]{
	"nodeId": field(model.ClubNodeID, text),
	"id":     field(func(c *account.Club) uuid.UUID { return c.ID }, id),
	"name":   field(func(c *account.Club) string { return c.Name }, text),

	"isDeleted": field(func(c *account.Club) bool { return c.IsDeleted }, boolean),
})

var role = object("Role", map[string]plan[*account.Role]{
	"nodeId": field(model.RoleNodeID, text),
	"id":     field(func(r *account.Role) uuid.UUID { return r.ID }, id),
	"key":    field(func(r *account.Role) string { return r.Key }, text),
	"name":   field(func(r *account.Role) string { return r.Name }, text),
	"label":  labelOfRole,

	"isAdministrator": field((*account.Role).IsAdministrator, boolean),
	"isCustom":        field((*account.Role).IsCustom, boolean),
	"isDeleted":       field(func(r *account.Role) bool { return r.IsDeleted }, boolean),
	"club":            field(func(r *account.Role) *account.Club { return r.Club }, orNull(club)),
})

func labelOfRole(p *planner, f graphql.CollectedField) writer[*account.Role] {
	p.holdsRequestData = true
	language := reader.Language(p.ctx)
	return field(func(r *account.Role) string { return language.RoleName(r.Key, r.Name) }, text)(p, f)
}

var history = object("UserChangeConnection", map[string]plan[*model.UserChangeConnection]{
	"nodes":      field(func(c *model.UserChangeConnection) []*account.HistoryEntry { return c.Nodes }, listOf(change)),
	"edges":      field(func(c *model.UserChangeConnection) []*model.UserChangeEdge { return c.Edges }, listOf(changeEdge)),
	"pageInfo":   field(func(c *model.UserChangeConnection) *model.PageInfo { return c.PageInfo }, pageInfo),
	"totalCount": field(func(c *model.UserChangeConnection) int32 { return c.TotalCount }, integer),
})

var changeEdge = object("UserChangeEdge", map[string]plan[*model.UserChangeEdge]{
	"cursor": field(func(e *model.UserChangeEdge) string { return e.Cursor }, text),
	"node":   field(func(e *model.UserChangeEdge) *account.HistoryEntry { return e.Node }, change),
})

var pageInfo = object("PageInfo", map[string]plan[*model.PageInfo]{
	"hasNextPage":     field(func(p *model.PageInfo) bool { return p.HasNextPage }, boolean),
	"hasPreviousPage": field(func(p *model.PageInfo) bool { return p.HasPreviousPage }, boolean),
	"startCursor":     field(func(p *model.PageInfo) *string { return p.StartCursor }, nullable(text)),
	"endCursor":       field(func(p *model.PageInfo) *string { return p.EndCursor }, nullable(text)),
})

var change = object("UserChange", map[string]plan[*account.HistoryEntry]{
	"nodeId":           field(model.ChangeNodeID, text),
	"userId":           field(func(e *account.HistoryEntry) uuid.UUID { return e.UserID }, id),
	"version":          field(func(e *account.HistoryEntry) int32 { return e.Version }, integer),
	"action":           field(func(e *account.HistoryEntry) string { return string(e.Action) }, text),
	"at":               field(func(e *account.HistoryEntry) time.Time { return e.At }, moment),
	"actorId":          field(func(e *account.HistoryEntry) *uuid.UUID { return e.ActorID }, nullable(id)),
	"actorName":        field(func(e *account.HistoryEntry) *string { return e.ActorName }, nullable(text)),
	"actorUserName":    field(func(e *account.HistoryEntry) *string { return e.ActorUserName }, nullable(text)),
	"userFriendlyName": field(func(e *account.HistoryEntry) *string { return e.UserFriendlyName }, nullable(text)),
	"door":             field(func(e *account.HistoryEntry) string { return string(e.Door) }, text),
	"fields":           field(func(e *account.HistoryEntry) []account.FieldChange { return e.Fields }, listOf(fieldChange)),
	"undoneVersion":    field(func(e *account.HistoryEntry) *int32 { return e.UndoneVersion }, nullable(integer)),
})

var fieldChange = object("FieldChange", map[string]plan[account.FieldChange]{
	"field":  field(func(c account.FieldChange) string { return c.Name() }, text),
	"before": field(func(c account.FieldChange) any { return c.Before }, json),
	"after":  field(func(c account.FieldChange) any { return c.After }, json),
})
