package account

import (
	"slices"

	"flsusers/internal/refusal"
)

// A role or a club can be deleted once nothing uses it. Otherwise the refusals say how many users, apps or webhooks still do.

// RoleUse counts the users and apps that still use a role.
type RoleUse struct {
	// Holders does not count deleted users, since they simply lose the role.
	Holders, Apps int32
}

// Obstacles lists what keeps the role from being deleted.
func (use RoleUse) Obstacles() Problems {
	return slices.Concat(obstacle(refusal.RoleHasHolders, use.Holders), obstacle(refusal.RoleHasApps, use.Apps))
}

// ClubUse counts the users, apps and webhooks that still belong to a club.
type ClubUse struct {
	// DeletedUsers counts the users who are deleted but not erased, and so could be restored.
	Users, DeletedUsers, Apps, Webhooks int32
}

// Obstacles lists what keeps the club from being deleted.
func (use ClubUse) Obstacles() Problems {
	return slices.Concat(
		obstacle(refusal.ClubHasUsers, use.Users), obstacle(refusal.ClubHasDeletedUsers, use.DeletedUsers),
		obstacle(refusal.ClubHasApps, use.Apps), obstacle(refusal.ClubHasWebhooks, use.Webhooks),
	)
}

// obstacle returns a refusal that states the count, or nil if the count is 0.
func obstacle(reason refusal.Reason, count int32) Problems {
	if count == 0 {
		return nil
	}
	return RefuseAt(reason, "id", count)
}

// CheckClubDeletion checks the caller's right to delete a club. club is nil if it does not exist, or the caller cannot see it.
func CheckClubDeletion(caller Caller, club *Club) Problems {
	switch {
	case !caller.RunsInstallation():
		return Refuse(refusal.MayNotDeleteClub, "")
	case club == nil:
		return Refuse(refusal.NoSuchClub, "id")
	}
	return nil
}

// LoseRoles returns the change that removes roles from a deleted user, because those roles are being deleted.
func LoseRoles(user *User, roles []*Role) Change {
	change := unchanged(Updated, user)
	change.After.RoleIDs = rolesWithout(user.RoleIDs, IDsOf(roles))
	change.recomputeFields()
	return change
}

// CheckErasingMany refuses to let an API token erase many users at once.
// Otherwise a leaked token could delete and erase a whole club in two requests.
func CheckErasingMany(caller Caller) Problems {
	if caller.IsScript {
		return Refuse(refusal.ErasingNeedsSignIn, "")
	}
	return nil
}
