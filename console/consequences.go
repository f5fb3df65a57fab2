package console

import (
	"slices"

	"flsusers/console/internal/api"
)

// askAndChange tries a change in a dry run, and asks first if someone would lose or gain access in passing.
func (v *visit) askAndChange(u *api.User, change func(dryRun bool) (api.Access, []userError, error)) ([]userError, error) {
	after, errs, err := change(true)
	if err != nil || len(errs) > 0 {
		return errs, err
	}
	ofMove, err := v.consequencesOfMove(u, after)
	if err != nil {
		return nil, err
	}
	consequences := append(v.lossesOfAccess(u, after), ofMove...)
	q := question{Title: v.t("Make this change?"), Consequences: consequences, Button: v.t("Make the change")}
	if len(q.Consequences) > 0 && !v.hasConfirmed(q) {
		return nil, answered(v.ask(q, v.sectionOf(u)))
	}

	after, errs, err = change(false)
	if u.Id == v.viewer.Id && isSuspended(after.Status) {
		return nil, answered(v.endSession("disabled-self"))
	}
	return errs, err
}

func (v *visit) lossesOfAccess(before *api.User, after api.Access) (losses []string) {
	isOwn := before.Id == v.viewer.Id
	if isOwn && isSuspended(after.Status) {
		losses = append(losses, v.t("You are signed out at once, and only another administrator can activate your account again."))
	}
	for _, held := range before.Roles {
		if isOwn && held.IsAdministrator && !slices.Contains(after.RoleIds, held.Id) {
			loss := v.t("You give up the role “%s” at once, and only another administrator can give it back.", v.roleName(held))
			losses = append(losses, loss)
		}
	}
	if before.EmailConfirmed && !after.EmailConfirmed {
		loss := v.t("The email then no longer counts as confirmed, so %s cannot sign in until it is confirmed again.", before.FriendlyName)
		losses = append(losses, loss)
	}
	return losses
}

// consequencesOfMove are those of a club's administrator, whose role counts wherever its holder is.
func (v *visit) consequencesOfMove(before *api.User, after api.Access) (consequences []string, err error) {
	i := slices.IndexFunc(before.Roles, func(role api.Role) bool { return role.Key == "ClubAdministrator" })
	if i < 0 || after.ClubId == before.ClubId {
		return nil, nil
	}
	role := before.Roles[i]
	c, err := api.ReadCatalog(v)
	if err != nil {
		return nil, err
	}
	nameOf := func(clubID string) string { return v.inWords(c, userFieldNamed("clubId"), clubID) }
	if slices.Contains(after.RoleIds, role.Id) {
		consequences = append(consequences, v.t("%s then administers the club “%s”.", before.FriendlyName, nameOf(after.ClubId)))
	}
	filter := api.UserFilter{ClubId: before.ClubId, RoleId: role.Id, Status: api.UserStatusActive}
	colleagues, err := api.ListUsers(v, "", filter, nil, 2, 0, "", false)
	if !slices.ContainsFunc(colleagues.Users.Nodes, func(u api.ListedUser) bool { return u.Id != before.Id }) {
		consequences = append(consequences, v.t("The club “%s” then has no active administrator of its own.", nameOf(before.ClubId)))
	}
	return consequences, err
}
