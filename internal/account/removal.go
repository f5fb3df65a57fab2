package account

import (
	"slices"

	"flsusers/internal/refusal"
)

// A role or a club can be deleted once nothing needs it. The refusals count what is in the way.

// RoleUse counts what needs a role.
type RoleUse struct {
	// Holders are not deleted. Deleted users lose the role.
	Holders, Apps int32
}

// Obstacles lists what keeps the role from being deleted.
func (use RoleUse) Obstacles() Problems {
	return slices.Concat(obstacle(refusal.RoleHasHolders, use.Holders), obstacle(refusal.RoleHasApps, use.Apps))
}

// ClubUse counts what needs a club.
type ClubUse struct {
	// DeletedUsers are not erased, and so could be restored.
	Users, DeletedUsers, Apps, Webhooks int32
}

// Obstacles lists what keeps the club from being deleted.
func (use ClubUse) Obstacles() Problems {
	return slices.Concat(
		obstacle(refusal.ClubHasUsers, use.Users), obstacle(refusal.ClubHasDeletedUsers, use.DeletedUsers),
		obstacle(refusal.ClubHasApps, use.Apps), obstacle(refusal.ClubHasWebhooks, use.Webhooks),
	)
}

func obstacle(reason refusal.Reason, count int32) Problems {
	if count == 0 {
		return nil
	}
	return RefuseAt(reason, "id", count)
}

// CheckClubDeletion checks the right to delete a club, which is nil if the caller sees none.
func CheckClubDeletion(caller Caller, club *Club) Problems {
	switch {
	case !caller.RunsInstallation():
		return Refuse(refusal.MayNotDeleteClub, "")
	case club == nil:
		return Refuse(refusal.NoSuchClub, "id")
	}
	return nil
}

// LoseRoles takes roles that are being deleted from a deleted user.
func LoseRoles(user *User, roles []*Role) Change {
	change := unchanged(Updated, user)
	change.After.RoleIDs = rolesWithout(user.RoleIDs, IDsOf(roles))
	change.diffAgain()
	return change
}

// CheckErasingMany refuses an API token, with which a leaked secret could erase a whole club in two requests.
func CheckErasingMany(caller Caller) Problems {
	if caller.IsScript {
		return Refuse(refusal.ErasingNeedsSignIn, "")
	}
	return nil
}
