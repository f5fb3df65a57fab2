package rest

import (
	"errors"
	"strconv"
	"strings"

	"flsusers/graph/model"
	"flsusers/rest/internal/api"
	"flsusers/rest/wire"
)

const (
	defaultPageSize = 100
	maxPageSize     = 500
)

// sortFields maps the members of UserOverview to UserOrderField. Those without one are the same for all users.
var sortFields = map[string]model.UserOrderField{
	"username": "USER_NAME", "friendlyname": "FRIENDLY_NAME", "notificationemail": "NOTIFICATION_EMAIL",
	"clubname": "CLUB_NAME", "userroles": "ROLE_NAMES", "accountstate": "ACCOUNT_STATE_NAME",
	"userid": "ID", "id": "ID", "personname": "", "canupdaterecord": "", "candeleterecord": "",
}

func pageUsers(c *call) error {
	if _, err := c.administratorsClub(); err != nil {
		return err
	}
	start, err := c.pathCount("start", 0)
	if err != nil {
		return err
	}
	size, err := c.pathCount("size", defaultPageSize)
	if err != nil {
		return err
	}
	size = min(size, maxPageSize) // The answer's PageSize says so.
	body, err := c.readBody()
	if err != nil {
		return err
	}
	order := pageOrder(&body)
	if err := c.refusal(body.Mistakes, nil); err != nil {
		return err
	}

	read, err := api.PageUsers(c, size, start, pageFilter(body), order)
	if err != nil {
		return err
	}
	items := recordsOf(read.Users.Nodes, overviewRecord)
	return c.writeRecord(wire.Record{"Items": items, "PageStart": start, "PageSize": size, "TotalRows": read.Users.TotalCount})
}

func (c *call) pathCount(name string, fallback int) (int, error) {
	if c.pathValue(name) == "" {
		return fallback, nil
	}
	count, err := strconv.ParseUint(c.pathValue(name), 10, 31)
	if err != nil {
		return 0, invalidValue(name, errors.New("expected a whole number from 0 to 2147483647"))
	}
	return int(count), nil
}

// pageOrder adds what it cannot understand to the body's mistakes.
func pageOrder(body *wire.Body) (order []model.UserOrder) {
	sorting, _ := body.Record["Sorting"].([]wire.Pair)
	for _, pair := range sorting {
		field, known := sortFields[strings.ToLower(pair.Key)]
		direction := model.OrderDirection(strings.ToUpper(strings.TrimSpace(pair.Value)))
		if !known || !direction.IsValid() {
			body.Mistakes = append(body.Mistakes, wire.Mistake{
				Path: "Sorting", Message: "The value of Sorting is not valid: expected members of UserOverview, each with asc or desc.",
			})
			break
		}
		if field != "" {
			order = append(order, model.UserOrder{Field: field, Direction: direction})
		}
	}
	return order
}

func pageFilter(body wire.Body) api.UserFilter {
	search, _ := body.Record["SearchFilter"].(wire.Record)
	filter := api.UserFilter{
		UserNameContains:          textOf(search, "UserName"),
		FriendlyNameContains:      textOf(search, "FriendlyName"),
		NotificationEmailContains: textOf(search, "NotificationEmail"),
		ClubNameContains:          textOf(search, "ClubName"),
		RoleNameContains:          textOf(search, "UserRoles"),
		StatusNameContains:        textOf(search, "AccountState"),
	}
	if textOf(search, "PersonName") != "" {
		filter.ClubId = zeroGUID // Nobody has a person's name here, and nobody is in this club.
	}
	return filter
}
