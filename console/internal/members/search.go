package members

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"time"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
	"flsusers/graph/model"
)

// search is a view of the list of users. It lives in the page's address.
type search struct {
	url.Values
}

var sortFields = map[string]model.UserOrderField{
	"name": "FRIENDLY_NAME", "user": "USER_NAME", "email": "NOTIFICATION_EMAIL", "club": "CLUB_NAME",
	"roles": "ROLE_NAMES", "created": "CREATED_AT", "changed": "UPDATED_AT", "signed-in": "LAST_SIGN_IN_AT",
}

// activeState stands in two views for a status, which a block would hide.
const activeState = 1

// views are the choices of the filter "show", with their conditions.
var views = []struct {
	Value, Label string
	filter       api.UserFilter
}{
	{Value: "", Label: "All", filter: api.UserFilter{}},
	{Value: "active", Label: "Active", filter: api.UserFilter{Status: api.UserStatusActive}},
	{Value: "no-password", Label: "No password", filter: api.UserFilter{AccountState: activeState, HasPassword: new(false)}},
	{
		Value: "unconfirmed", Label: "Not confirmed",
		filter: api.UserFilter{AccountState: activeState, HasPassword: new(true), EmailConfirmed: new(false)},
	},
	{Value: "refused", Label: "Invitation undeliverable", filter: api.UserFilter{LastDelivery: api.DeliveryStateRefused}},
	{Value: "expired", Label: "Invitation expired", filter: api.UserFilter{LastDelivery: api.DeliveryStateExpired}},
	{Value: "open", Label: "Invitation not yet used", filter: api.UserFilter{HasOpenInvitation: new(true)}},
	{Value: "never", Label: "Never signed in", filter: api.UserFilter{HasSignedIn: new(false)}},
	{Value: "idle", Label: "Not signed in for a year", filter: api.UserFilter{}},
	{Value: "one-factor", Label: "No second factor", filter: api.UserFilter{HasSecondFactor: new(false)}},
	{Value: "blocked", Label: "Blocked", filter: api.UserFilter{Status: api.UserStatusBlocked}},
	{Value: "locked", Label: "Locked", filter: api.UserFilter{Status: api.UserStatusLocked}},
	{Value: "disabled", Label: "Disabled", filter: api.UserFilter{Status: api.UserStatusDisabled}},
	{Value: "deleted", Label: "Deleted", filter: api.UserFilter{Status: api.UserStatusDeleted}},
	{Value: "erased", Label: "Erased", filter: api.UserFilter{Status: api.UserStatusErased}},
}

func searchOf(v *page.Visit) search {
	return searchIn(v.Request.URL.Query())
}

func searchIn(values url.Values) search {
	s := search{url.Values{}}
	for _, name := range []string{"q", "club", "role", "show", "sort", "down", "page"} {
		if value := values.Get(name); value != "" {
			s.Set(name, value)
		}
	}
	return s
}

func (s search) sort() string {
	if sortFields[s.Get("sort")] == "" {
		return "name"
	}
	return s.Get("sort")
}

func (s search) page() int {
	const highest = 1_000_000
	number, _ := strconv.Atoi(s.Get("page")) // Anything else is the first.
	return min(max(number, 1), highest)
}

func (s search) filter() (filter api.UserFilter) {
	for _, view := range views {
		if view.Value == s.Get("show") {
			filter = view.filter
		}
	}
	if s.Get("show") == "idle" {
		filter.NotSignedInSince = new(time.Now().AddDate(-1, 0, 0))
		filter.CreatedBefore = filter.NotSignedInSince
	}
	filter.ClubId, filter.RoleId = s.Get("club"), s.Get("role")
	return filter
}

func (s search) order() []model.UserOrder {
	order := model.UserOrder{Field: sortFields[s.sort()], Direction: model.OrderDirectionAsc}
	if s.Has("down") {
		order.Direction = model.OrderDirectionDesc
	}
	return []model.UserOrder{order}
}

// with is the query of the first page of this view, with some names and values changed. An empty value removes its name.
func (s search) with(pairs ...string) string {
	changed := maps.Clone(s.Values)
	changed.Del("page")
	for pair := range slices.Chunk(pairs, 2) {
		changed.Set(pair[0], pair[1])
		if pair[1] == "" {
			changed.Del(pair[0])
		}
	}
	return "?" + changed.Encode()
}

// onThisPageWith is with for the page of the view that is open.
func (s search) onThisPageWith(pairs ...string) string {
	return s.with(append(pairs, "page", s.Get("page"))...)
}
