package model

import (
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/internal/account"
)

// UserInput is both UpdateUserInput and CreateUserInput.
type UserInput struct {
	ClubID                       graphql.Omittable[*uuid.UUID]
	FriendlyName                 graphql.Omittable[*string]
	NotificationEmail            graphql.Omittable[*string]
	PersonID                     graphql.Omittable[*uuid.UUID]
	Remarks                      graphql.Omittable[*string]
	UserName                     graphql.Omittable[*string]
	RoleIDs                      graphql.Omittable[[]uuid.UUID]
	AccountState                 graphql.Omittable[*int32]
	LastPasswordChangeOn         graphql.Omittable[*time.Time]
	ForcePasswordChangeNextLogon graphql.Omittable[*bool]
	EmailConfirmed               graphql.Omittable[*bool]
	LanguageID                   graphql.Omittable[*int32]

	AddRoleIDs, RemoveRoleIDs []uuid.UUID
}

// Patch hands the input to the rules.
func (in *UserInput) Patch() account.Patch {
	roleIDs, rolesSent := in.RoleIDs.ValueOK()
	return account.Patch{
		ClubID:                       optional(in.ClubID),
		FriendlyName:                 optional(in.FriendlyName),
		NotificationEmail:            optional(in.NotificationEmail),
		PersonID:                     optional(in.PersonID),
		Remarks:                      optional(in.Remarks),
		UserName:                     optional(in.UserName),
		RoleIDs:                      account.Optional[[]uuid.UUID]{Sent: rolesSent, Value: &roleIDs},
		AccountState:                 optional(in.AccountState),
		LastPasswordChangeOn:         optional(in.LastPasswordChangeOn),
		ForcePasswordChangeNextLogon: optional(in.ForcePasswordChangeNextLogon),
		EmailConfirmed:               optional(in.EmailConfirmed),
		LanguageID:                   optional(in.LanguageID),
		RoleEdit:                     account.RoleEdit{Add: in.AddRoleIDs, Remove: in.RemoveRoleIDs},
	}
}

func optional[T any](field graphql.Omittable[*T]) account.Optional[T] {
	return account.Optional[T]{Sent: field.IsSet(), Value: field.Value()}
}
