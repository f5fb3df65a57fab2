package members

import (
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// userChange changes one user, and returns the user afterwards.
type userChange func(dryRun bool) (api.Access, []page.UserError, error)

// askAndChange tries a change in a dry run, and asks first if someone would lose or gain access in passing.
func askAndChange(v *page.Visit, u *api.User, change userChange) (after api.Access, errs []page.UserError, err error) {
	after, errs, err = change(true)
	if err != nil || len(errs) > 0 {
		return after, errs, err
	}
	ofMove, err := consequencesOfMove(v, u, after)
	if err != nil {
		return after, nil, err
	}
	consequences := slices.Concat(lossesOfAccess(v, u, after), lossesByMove(v, u, after), ofMove)
	q := page.Question{Title: v.T("Make this change?"), Consequences: consequences, Button: v.T("Make the change")}
	if len(q.Consequences) > 0 && !v.HasConfirmed(q) {
		return after, nil, page.Answered(v.Ask(q, sectionOf(v, u)))
	}

	after, errs, err = change(false)
	if u.Id == v.Viewer.Id && isSuspended(after.Status) {
		return after, nil, page.Answered(v.EndSession("disabled-self"))
	}
	return after, errs, err
}

func lossesOfAccess(v *page.Visit, before *api.User, after api.Access) (losses []string) {
	isOwn := before.Id == v.Viewer.Id
	if isOwn && isSuspended(after.Status) {
		losses = append(losses, v.T("You are signed out at once, and only another administrator can activate your account again."))
	}
	for _, held := range before.Roles {
		if isOwn && held.IsAdministrator && !slices.Contains(after.RoleIds, held.Id) {
			loss := v.T("You give up the role “%s” at once, and only another administrator can give it back.", v.RoleName(held))
			losses = append(losses, loss)
		}
	}
	if before.EmailConfirmed && !after.EmailConfirmed {
		loss := v.T("The email then no longer counts as confirmed, so %s cannot sign in until it is confirmed again.", before.FriendlyName)
		losses = append(losses, loss)
	}
	return losses
}

// lossesByMove names what belongs to the former club, and so does not move along.
func lossesByMove(v *page.Visit, before *api.User, after api.Access) (losses []string) {
	if after.ClubId == before.ClubId {
		return nil
	}
	if before.MemberNumber != "" && after.MemberNumber == "" {
		loss := v.T("%s loses the member number %s, which belongs to the former club.", before.FriendlyName, before.MemberNumber)
		losses = append(losses, loss)
	}
	for _, held := range before.Roles {
		if held.Club != nil && !slices.Contains(after.RoleIds, held.Id) {
			losses = append(losses, v.T("%s loses the role “%s”, which belongs to the former club.", before.FriendlyName, v.RoleName(held)))
		}
	}
	return losses
}

// consequencesOfMove are those of a club's administrator, whose role counts wherever its holder is.
func consequencesOfMove(v *page.Visit, before *api.User, after api.Access) (consequences []string, err error) {
	i := slices.IndexFunc(before.Roles, func(role page.Role) bool { return role.Key == "ClubAdministrator" })
	if i < 0 || after.ClubId == before.ClubId {
		return nil, nil
	}
	role := before.Roles[i]
	c, err := v.ReadCatalog()
	if err != nil {
		return nil, err
	}
	nameOf := func(clubID string) string { return inWords(v, c, userFieldNamed("clubId"), clubID) }
	if slices.Contains(after.RoleIds, role.Id) {
		consequences = append(consequences, v.T("%s then administers the club “%s”.", before.FriendlyName, nameOf(after.ClubId)))
	}
	filter := api.UserFilter{ClubId: before.ClubId, RoleId: role.Id, Status: api.UserStatusActive}
	colleagues, err := api.ListUsers(v, "", filter, nil, 2, 0, "", false)
	if !slices.ContainsFunc(colleagues.Users.Nodes, func(u api.ListedUser) bool { return u.Id != before.Id }) {
		consequences = append(consequences, v.T("The club “%s” then has no active administrator of its own.", nameOf(before.ClubId)))
	}
	return consequences, err
}
