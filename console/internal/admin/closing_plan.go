package admin

import (
	"errors"
	"slices"
	"strings"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
)

// closingPlan is what a club holds, and what keeps it from being closed.
type closingPlan struct {
	Club        page.Club
	isClosed    bool
	HasNamesake bool
	// Members, Deleted and erased are the ids of the club's users. Each user is in one of them.
	Members, Deleted, erased []string
	RoleCount                int

	// These are in the way.
	SystemAdministrators api.Holders
	Apps                 []api.App
	Webhooks             []api.Webhook
	// Refusals are those of the dry runs.
	Refusals []string
}

// HasObstacles reports whether anything is in the way.
func (p *closingPlan) HasObstacles() bool {
	return len(p.SystemAdministrators.Nodes)+len(p.Apps)+len(p.Webhooks)+len(p.Refusals) > 0
}

// fingerprint changes when someone joins or leaves the club. Deleting and erasing keep it, so a form that failed can be sent again.
func (p *closingPlan) fingerprint() string {
	ids := slices.Concat(p.Members, p.Deleted, p.erased)
	slices.Sort(ids)
	return page.Fingerprint(strings.Join(slices.Compact(ids), " "))
}

// planClosing reads the club that the path names. It changes nothing.
func planClosing(v *page.Visit) (*closingPlan, error) {
	if !v.Viewer.ManagesClubs() {
		return nil, page.ErrForbidden
	}
	p := &closingPlan{}
	if err := p.readClub(v); err != nil || p.isClosed {
		return p, err
	}
	for _, read := range []func(*page.Visit) error{p.readPrograms, p.readRoles, p.readUsers} {
		if err := read(v); err != nil {
			return nil, err
		}
	}
	if p.HasObstacles() {
		return p, nil
	}
	return p, p.tryDry(v)
}

func (p *closingPlan) readClub(v *page.Visit) error {
	found, err := api.FindClubs(v, []string{v.Request.PathValue("id")})
	switch {
	case errors.Is(err, page.ErrBadRequest) || err == nil && len(found.Clubs) == 0:
		return errNoClub
	case err != nil:
		return err
	}
	open, err := api.ListClubs(v)
	p.Club = found.Clubs[0]
	p.isClosed = findClub(open.Clubs, p.Club.Id) == nil
	p.HasNamesake = hasNamesake(p.Club, open.Clubs)
	return err
}

// readPrograms also checks the viewer's right: only those who may delete a club may list the apps.
func (p *closingPlan) readPrograms(v *page.Visit) error {
	apps, err := api.ListApps(v)
	if err != nil {
		return err
	}
	hooks, err := api.ListWebhooks(v)
	p.Apps = slices.DeleteFunc(apps.Apps, func(app api.App) bool { return app.ClubId != p.Club.Id })
	p.Webhooks = slices.DeleteFunc(hooks.Webhooks, func(hook api.Webhook) bool { return hook.Club.Id != p.Club.Id })
	return err
}

// readRoles counts the club's own roles, and finds its system administrators.
// The API would delete all but the last one, even the viewer. But they serve all clubs, and must not go with one by accident.
func (p *closingPlan) readRoles(v *page.Visit) error {
	listed, err := api.ListRoles(v, p.Club.Id)
	if err != nil {
		return err
	}
	for _, role := range listed.Roles {
		if role.Club != nil {
			p.RoleCount++
		}
		if role.Key == "SystemAdministrator" {
			holders, err := api.ListHolders(v, role.Id, p.Club.Id)
			if err != nil {
				return err
			}
			p.SystemAdministrators = holders.Users
		}
	}
	return nil
}

func (p *closingPlan) readUsers(v *page.Visit) error {
	for _, isDeleted := range []bool{false, true} {
		users, err := listClubMembers(v, p.Club.Id, isDeleted)
		if err != nil {
			return err
		}
		for _, user := range users {
			switch user.Status {
			case api.UserStatusErased:
				p.erased = append(p.erased, user.Id)
			case api.UserStatusDeleted:
				p.Deleted = append(p.Deleted, user.Id)
			default:
				p.Members = append(p.Members, user.Id)
			}
		}
	}
	return nil
}

func listClubMembers(v *page.Visit, clubID string, isDeleted bool) (users []api.ClubMember, err error) {
	for after := ""; ; {
		read, err := api.ListClubMembers(v, clubID, isDeleted, after)
		users = append(users, read.Users.Nodes...)
		if err != nil || !read.Users.PageInfo.HasNextPage {
			return users, err
		}
		if err := v.NextPart(); err != nil {
			return nil, err
		}
		after = *read.Users.PageInfo.EndCursor
	}
}

// tryDry asks the API whether it would delete the members, and erase those who are deleted already.
func (p *closingPlan) tryDry(v *page.Visit) error {
	_, err := deleting.apply(v, p.Club.Id, p.Members, true)
	if err == nil {
		_, err = erasing.apply(v, p.Club.Id, p.Deleted, true)
	}
	if refused, isRefusal := errors.AsType[refusalError](err); isRefusal {
		p.Refusals = refused.explain(v)
		return nil
	}
	return err
}
