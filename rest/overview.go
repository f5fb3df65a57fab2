package rest

import (
	"net/http"
	"slices"
	"strings"

	"flsusers/graph/model"
	"flsusers/rest/internal/api"
	"flsusers/rest/wire"
)

func overviewRecord(user api.UserPageNodesUser) wire.Record {
	roles := make([]string, len(user.Roles))
	for i, role := range user.Roles {
		roles[i] = role.Name
	}
	return wire.Record{
		"UserId": user.Id, "FriendlyName": user.FriendlyName, "NotificationEmail": user.NotificationEmail, "UserName": user.UserName,
		"UserRoles": strings.Join(roles, ", "), "ClubName": user.Club.Name, "AccountState": orNull(user.StatusName),
		"Id": user.Id, "CanUpdateRecord": user.CanUpdate, "CanDeleteRecord": user.CanDelete,
	}
}

// administratorsClub refuses anyone else. GraphQL would show them a list of themselves, which legacy callers do not expect.
func (c *call) administratorsClub() (string, error) {
	read, err := api.ReadCaller(c)
	if err == nil && !read.Viewer.IsAdministrator {
		err = fail(http.StatusForbidden, "Only an administrator may do this.")
	}
	return read.Viewer.ClubId, err
}

func listUsers(c *call) error {
	if _, err := c.administratorsClub(); err != nil {
		return err
	}
	return c.streamUsers("")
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
	seen, err := api.ListClubs(c)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(seen.Clubs, func(club api.Club) bool { return club.Id == clubID }) {
		return fail(http.StatusNotFound, "There is no such club.")
	}
	return c.streamUsers(clubID)
}

// streamUsers lists one club, or all if the id is empty.
func (c *call) streamUsers(clubID string) error {
	return c.streamList(func(after string) ([]wire.Record, model.PageInfo, error) {
		read, err := api.ListUsers(c, after, api.UserFilter{ClubId: clubID})
		return recordsOf(read.Users.Nodes, overviewRecord), read.Users.PageInfo, err
	})
}
