package rest

import (
	"errors"
	"strconv"
	"strings"

	"flsusers/rest/wire"
)

const defaultPageSize = 100

// sortFields maps the members of UserOverview to UserOrderField. Those without one are the same for all users.
var sortFields = map[string]string{
	"username": "USER_NAME", "friendlyname": "FRIENDLY_NAME", "notificationemail": "NOTIFICATION_EMAIL",
	"clubname": "CLUB_NAME", "userroles": "ROLE_NAMES", "accountstate": "ACCOUNT_STATE_NAME",
	"userid": "ID", "id": "ID", "personname": "", "canupdaterecord": "", "candeleterecord": "",
}

var filterFields = map[string]string{
	"UserName": "userNameContains", "FriendlyName": "friendlyNameContains", "NotificationEmail": "notificationEmailContains",
	"ClubName": "clubNameContains", "UserRoles": "roleNameContains", "AccountState": "statusNameContains",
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

	var data struct{ Users usersPage }
	err = c.run(usersQuery, variables{"size": size, "offset": start, "filter": pageFilter(body), "order": order, "count": true}, &data)
	if err != nil {
		return err
	}
	return c.writeRecord(wire.Record{"Items": data.Users.overviews(), "PageStart": start, "PageSize": size, "TotalRows": data.Users.TotalCount})
}

func (c *call) pathCount(name string, fallback int32) (int32, error) {
	if c.pathValue(name) == "" {
		return fallback, nil
	}
	count, err := strconv.ParseUint(c.pathValue(name), 10, 31)
	if err != nil {
		return 0, invalidValue(name, errors.New("expected a whole number from 0 to 2147483647"))
	}
	return int32(count), nil
}

// pageOrder adds what it cannot understand to the body's mistakes.
func pageOrder(body *wire.Body) []any {
	order := []any{}
	sorting, _ := body.Record["Sorting"].([]wire.Pair)
	for _, pair := range sorting {
		field, known := sortFields[strings.ToLower(pair.Key)]
		direction := strings.ToUpper(strings.TrimSpace(pair.Value))
		if !known || direction != "ASC" && direction != "DESC" {
			body.Mistakes = append(body.Mistakes, wire.Mistake{
				Path: "Sorting", Message: "The value of Sorting is not valid: expected members of UserOverview, each with asc or desc.",
			})
			break
		}
		if field != "" {
			order = append(order, variables{"field": field, "direction": direction})
		}
	}
	return order
}

func pageFilter(body wire.Body) variables {
	search, _ := body.Record["SearchFilter"].(wire.Record)
	filter := variables{}
	for member, field := range filterFields {
		filter[field] = search[member]
	}
	if name, _ := search["PersonName"].(string); name != "" {
		filter["clubId"] = zeroGUID // Nobody has a person's name here, and nobody is in this club.
	}
	return filter
}
