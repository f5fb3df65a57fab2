package console

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"flsusers/console/internal/api"
	"flsusers/graph/model"
)

const pageSize = 25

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
	option
	filter api.UserFilter
}{
	{option{"", "All"}, api.UserFilter{}},
	{option{"active", "Active"}, api.UserFilter{Status: api.UserStatusActive}},
	{option{"no-password", "No password"}, api.UserFilter{AccountState: activeState, HasPassword: new(false)}},
	{option{"unconfirmed", "Not confirmed"}, api.UserFilter{AccountState: activeState, HasPassword: new(true), EmailConfirmed: new(false)}},
	{option{"refused", "Invitation undeliverable"}, api.UserFilter{LastDelivery: api.DeliveryStateRefused}},
	{option{"expired", "Invitation expired"}, api.UserFilter{LastDelivery: api.DeliveryStateExpired}},
	{option{"open", "Invitation not yet used"}, api.UserFilter{LastDelivery: api.DeliveryStateSent}},
	{option{"idle", "Not signed in for a year"}, api.UserFilter{}},
	{option{"one-factor", "No second factor"}, api.UserFilter{HasSecondFactor: new(false)}},
	{option{"blocked", "Blocked"}, api.UserFilter{Status: api.UserStatusBlocked}},
	{option{"locked", "Locked"}, api.UserFilter{Status: api.UserStatusLocked}},
	{option{"disabled", "Disabled"}, api.UserFilter{Status: api.UserStatusDisabled}},
	{option{"deleted", "Deleted"}, api.UserFilter{Status: api.UserStatusDeleted}},
	{option{"erased", "Erased"}, api.UserFilter{Status: api.UserStatusErased}},
}

func (v *visit) search() search {
	return searchIn(v.r.URL.Query())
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

// column is a heading of the list.
type column struct {
	Key, Label string
	// Link sorts by it, or turns its order around. Order is for aria-sort.
	Link, Order string
}

// list is what the template shows. Its links are queries.
type list struct {
	api.UserPage
	Search                 search
	Filters                []*field
	Columns                []column
	First, Last            int
	Previous, Next, Export string
	Catalog                *catalog
	GrantableRoles         []option
	// CanChoose is false for a list of deleted users. SearchFields carry the view along with the choice.
	CanChoose    bool
	SearchFields []*field
	Ticked       *field
	// Undo is nil if there is nothing to take back.
	Undo *undoable
	// EndsChoice is set right after something was done to those who were ticked.
	EndsChoice, HasNumbers bool
}

func listUsers(v *visit) error {
	choice, err := v.choice()
	if err != nil {
		return err
	}
	return v.showList(v.search(), choice["id"])
}

// showList keeps the ticks of a choice that had a problem, or was cancelled.
func (v *visit) showList(s search, ticked []string, problems ...string) error {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	offset := (s.page() - 1) * pageSize
	read, err := api.ListUsers(v, s.Get("q"), s.filter(), s.order(), pageSize, offset, "", true)
	if err != nil {
		return err
	}
	users := read.Users
	if len(users.Nodes) == 0 && offset > 0 {
		return v.redirect("/users"+s.with(), "")
	}
	shown := list{
		UserPage: users, Search: s, Filters: v.filters(c, s), Columns: v.columns(s),
		First: offset + 1, Last: offset + len(users.Nodes), Export: s.with(),
		Catalog: c, GrantableRoles: v.roleOptions(c.GrantableRoles),
		Ticked: &field{Value: strings.Join(ticked, " ")}, CanChoose: !isDeleted(s.filter().Status), SearchFields: carried(s.Values, ""),
	}
	result, err := v.recallResult()
	if err != nil {
		return err
	}
	if shown.Undo, err = v.lastUndoable(); err != nil {
		return err
	}
	shown.EndsChoice = result.EndsChoice
	shown.HasNumbers = slices.ContainsFunc(users.Nodes, func(u api.ListedUser) bool { return u.MemberNumber != "" })
	if s.page() > 1 {
		shown.Previous = s.with("page", strconv.Itoa(s.page()-1))
	}
	if users.PageInfo.HasNextPage {
		shown.Next = s.with("page", strconv.Itoa(s.page()+1))
	}
	return v.show(page{Template: "users", Title: v.t("Members"), Section: "users", Content: shown, Notice: result.Notice, Problems: problems})
}

func (v *visit) filters(c *catalog, s search) []*field {
	choice := func(name, label string, options []option) *field {
		return &field{Name: name, Label: v.t(label), Kind: selectKind, Value: s.Get(name), Options: options}
	}
	var statuses []option
	for _, view := range views {
		statuses = append(statuses, option{view.Value, v.t(view.Label)})
	}
	all := statuses[:1:1]
	filters := []*field{choice("show", "Status", statuses), choice("role", "Role", append(all, v.roleOptions(c.Roles)...))}
	if v.viewer.ManagesClubs() {
		filters = append(filters, choice("club", "Club", append(all, clubOptions(c.Clubs)...)))
	}
	return filters
}

func (v *visit) columns(s search) []column {
	columns := []column{{Key: "name", Label: "Name"}, {Key: "user", Label: "User name"}, {Key: "email", Label: "Email"}}
	if v.viewer.ManagesClubs() {
		columns = append(columns, column{Key: "club", Label: "Club"})
	}
	columns = append(columns, column{Key: "roles", Label: "Roles"}, column{Key: "changed", Label: "Last change"}, column{Key: "signed-in", Label: "Last sign-in"})
	for i := range columns {
		heading := &columns[i]
		heading.Link = s.with("sort", heading.Key, "down", "")
		switch {
		case heading.Key != s.sort():
		case s.Has("down"):
			heading.Order = "descending"
		default:
			heading.Order = "ascending"
			heading.Link = s.with("sort", heading.Key, "down", "1")
		}
	}
	return columns
}
