package model

import (
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/internal/account"
)

// UserInput holds the fields that UpdateUserInput first had. It gets no new ones.
//
// Deprecated: The resolvers take their input as a map, which the table of fields in package account reads.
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
}

// Patch converts the fields that are set to a patch for the rules of package account.
func (in *UserInput) Patch() account.Patch {
	patch := account.Patch{}
	addIfSet(patch, account.ClubID, in.ClubID)
	addIfSet(patch, account.FriendlyName, in.FriendlyName)
	addIfSet(patch, account.NotificationEmail, in.NotificationEmail)
	addIfSet(patch, account.PersonID, in.PersonID)
	addIfSet(patch, account.Remarks, in.Remarks)
	addIfSet(patch, account.UserName, in.UserName)
	addIfSet(patch, account.RoleIDs, in.RoleIDs)
	addIfSet(patch, account.AccountState, in.AccountState)
	addIfSet(patch, account.LastPasswordChangeOn, in.LastPasswordChangeOn)
	addIfSet(patch, account.ForcePasswordChangeNextLogon, in.ForcePasswordChangeNextLogon)
	addIfSet(patch, account.EmailConfirmed, in.EmailConfirmed)
	addIfSet(patch, account.LanguageID, in.LanguageID)
	return patch
}

func addIfSet[T any](patch account.Patch, field account.Field, sent graphql.Omittable[T]) {
	if value, isSet := sent.ValueOK(); isSet {
		patch[field] = value
	}
}
