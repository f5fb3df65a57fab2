package members

import (
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// consequencesOfMove say what a move to another club changes in passing. They are nil if it changes nothing else.
func consequencesOfMove(v *page.Visit, before *api.User, after api.Access) ([]string, error) {
	c, err := v.ReadCatalog()
	if err != nil {
		return nil, err
	}
	clubField := userFieldNamed("clubId")
	m := move{before: before, after: after, from: inWords(v, c, clubField, before.ClubId), to: inWords(v, c, clubField, after.ClubId)}
	ofAdministrator, err := m.consequencesForClubs(v)
	consequences := append(m.losses(v), ofAdministrator...)
	if err != nil || len(consequences) == 0 {
		return nil, err
	}
	return slices.Insert(consequences, 0, v.T("%s moves from “%s” to “%s”.", before.FriendlyName, m.from, m.to)), nil
}

// move holds a user before and after a dry run, and the names of the two clubs.
type move struct {
	before   *api.User
	after    api.Access
	from, to string
}

// losses name what belongs to the former club, and so does not move along.
func (m move) losses(v *page.Visit) (losses []string) {
	name := m.before.FriendlyName
	if m.before.MemberNumber != "" && m.after.MemberNumber == "" {
		losses = append(losses, v.T("%s loses the member number %s, which belongs to the former club.", name, m.before.MemberNumber))
	}
	for _, held := range m.before.Roles {
		if held.Club != nil && !slices.Contains(m.after.RoleIds, held.Id) {
			losses = append(losses, v.T("%s loses the role “%s”, which belongs to the former club.", name, v.RoleName(held)))
		}
	}
	return losses
}

// consequencesForClubs are those of moving a club's administrator, whose role counts wherever its holder is.
func (m move) consequencesForClubs(v *page.Visit) (consequences []string, err error) {
	i := slices.IndexFunc(m.before.Roles, func(role page.Role) bool { return role.Key == "ClubAdministrator" })
	if i < 0 {
		return nil, nil
	}
	role := m.before.Roles[i]
	if slices.Contains(m.after.RoleIds, role.Id) {
		consequences = append(consequences, v.T("%s then administers the club “%s”.", m.before.FriendlyName, m.to))
	}
	filter := api.UserFilter{ClubId: m.before.ClubId, RoleId: role.Id, Status: api.UserStatusActive}
	colleagues, err := api.ListUsers(v, "", filter, nil, 2, 0, "", false)
	if !slices.ContainsFunc(colleagues.Users.Nodes, func(u api.ListedUser) bool { return u.Id != m.before.Id }) {
		consequences = append(consequences, v.T("The club “%s” then has no active administrator of its own.", m.from))
	}
	return consequences, err
}
