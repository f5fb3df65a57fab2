package rest

import (
	"net/http"
	"slices"
	"strings"

	"flsusers/rest/wire"
)

const maxPageSize = 500

// usersQuery asks for totalCount only on demand, since counting reads every row.
const usersQuery = `query($size: Int!, $offset: Int, $after: Cursor, $filter: UserFilter, $order: [UserOrder!], $count: Boolean! = false) {
	users(first: $size, offset: $offset, after: $after, filter: $filter, orderBy: $order) {
		nodes { id friendlyName notificationEmail userName roles { name } club { name } statusName canUpdate canDelete }
		pageInfo { hasNextPage endCursor }
		totalCount @include(if: $count)
	}
}`

type usersPage struct {
	Nodes []struct {
		ID, FriendlyName, NotificationEmail, UserName string
		Roles                                         []struct{ Name string }
		Club                                          struct{ Name string }
		StatusName                                    any
		CanUpdate, CanDelete                          bool
	}
	PageInfo   pageInfo
	TotalCount int32
}

type pageInfo struct {
	HasNextPage bool
	EndCursor   string
}

func (p *usersPage) overviews() []wire.Record {
	records := make([]wire.Record, len(p.Nodes))
	for i, user := range p.Nodes {
		roles := make([]string, len(user.Roles))
		for j, role := range user.Roles {
			roles[j] = role.Name
		}
		records[i] = wire.Record{
			"UserId": user.ID, "FriendlyName": user.FriendlyName, "NotificationEmail": user.NotificationEmail, "UserName": user.UserName,
			"UserRoles": strings.Join(roles, ", "), "ClubName": user.Club.Name, "AccountState": user.StatusName,
			"Id": user.ID, "CanUpdateRecord": user.CanUpdate, "CanDeleteRecord": user.CanDelete,
		}
	}
	return records
}

// administratorsClub refuses anyone else. GraphQL would show them a list of themselves, which legacy callers do not expect.
func (c *call) administratorsClub() (string, error) {
	var data struct {
		Viewer struct {
			ClubID          string
			IsAdministrator bool
		}
	}
	err := c.run(`{ viewer { clubId isAdministrator } }`, nil, &data)
	if err == nil && !data.Viewer.IsAdministrator {
		err = fail(http.StatusForbidden, "Only an administrator may do this.")
	}
	return data.Viewer.ClubID, err
}

func listUsers(c *call) error {
	if _, err := c.administratorsClub(); err != nil {
		return err
	}
	return c.streamUsers(nil)
}

func listOwnClub(c *call) error {
	clubID, err := c.administratorsClub()
	if err != nil {
		return err
	}
	return c.streamUsers(clubID)
}

func listClub(c *call) error {
	if _, err := c.administratorsClub(); err != nil {
		return err
	}
	clubID, err := c.pathGUID("clubId")
	if err != nil {
		return err
	}
	type club struct{ ID string }
	var data struct{ Clubs []club }
	if err := c.run(`{ clubs { id } }`, nil, &data); err != nil {
		return err
	}
	if !slices.Contains(data.Clubs, club{clubID}) {
		return fail(http.StatusNotFound, "There is no such club.")
	}
	return c.streamUsers(clubID)
}

// streamUsers sends each page as it comes, so a list of any length takes the memory of one page.
func (c *call) streamUsers(clubID any) error {
	vars := variables{"size": maxPageSize, "filter": variables{"clubId": clubID}}
	for {
		var data struct{ Users usersPage }
		if err := c.run(usersQuery, vars, &data); err != nil {
			return err
		}
		last := !data.Users.PageInfo.HasNextPage || c.method == http.MethodHead
		if err := c.writeList(data.Users.overviews(), last); err != nil || last {
			return err
		}
		vars["after"] = data.Users.PageInfo.EndCursor
	}
}
