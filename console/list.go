package console

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
)

const pageSize = 25

// search is a view of the list of users. It lives in the page's address.
type search struct {
	url.Values
}

var sortFields = map[string]string{
	"name": "FRIENDLY_NAME", "user": "USER_NAME", "email": "NOTIFICATION_EMAIL", "club": "CLUB_NAME",
	"roles": "ROLE_NAMES", "created": "CREATED_AT", "changed": "UPDATED_AT",
}

// views are the choices of the filter "show", with their conditions.
var views = []struct {
	option
	filter variables
}{
	{option{"", "All"}, nil},
	{option{"active", "Active"}, variables{"status": "ACTIVE"}},
	{option{"no-password", "No password"}, variables{"status": "NO_PASSWORD"}},
	{option{"unconfirmed", "Not confirmed"}, variables{"status": "UNCONFIRMED"}},
	{option{"locked", "Blocked or locked"}, variables{"statusNameContains": "gesperrt"}},
	{option{"disabled", "Disabled"}, variables{"status": "DISABLED"}},
	{option{"deleted", "Deleted"}, variables{"status": "DELETED"}},
	{option{"erased", "Erased"}, variables{"status": "ERASED"}},
}

func (v *visit) search() search {
	s := search{url.Values{}}
	for _, name := range []string{"q", "club", "role", "show", "sort", "down", "page"} {
		if value := v.query(name); value != "" {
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

func (s search) variables() variables {
	filter := variables{"clubId": optional(s.Get("club")), "roleId": optional(s.Get("role"))}
	for _, view := range views {
		if view.Value == s.Get("show") {
			maps.Copy(filter, view.filter)
		}
	}
	order := variables{"field": sortFields[s.sort()], "direction": "ASC"}
	if s.Has("down") {
		order["direction"] = "DESC"
	}
	return variables{"search": s.Get("q"), "filter": filter, "order": order}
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

const usersQuery = `query($search: String, $filter: UserFilter, $order: [UserOrder!], $size: Int, $offset: Int, $after: Cursor,
		$count: Boolean! = false) {
	users(search: $search, filter: $filter, orderBy: $order, first: $size, offset: $offset, after: $after) {
		nodes {` + summaryFields + `} pageInfo { hasNextPage endCursor } totalCount @include(if: $count)
	}
}`

type userPage struct {
	Nodes    []*user
	PageInfo struct {
		HasNextPage bool
		EndCursor   string
	}
	TotalCount int
}

func (v *visit) readUsers(vars variables) (userPage, error) {
	var data struct{ Users userPage }
	err := v.run(usersQuery, vars, &data)
	return data.Users, err
}

// column is a heading of the list.
type column struct {
	Key, Label string
	// Link sorts by it, or turns its order around. Order is for aria-sort.
	Link, Order string
}

// list is what the template shows. Its links are queries.
type list struct {
	userPage
	Search                 search
	Filters                []*field
	Columns                []column
	First, Last            int
	Previous, Next, Export string
}

func listUsers(v *visit) error {
	c, err := v.readCatalog()
	if err != nil {
		return err
	}
	s := v.search()
	offset := (s.page() - 1) * pageSize
	vars := s.variables()
	maps.Copy(vars, variables{"size": pageSize, "offset": offset, "count": true})
	users, err := v.readUsers(vars)
	if err != nil {
		return err
	}
	if len(users.Nodes) == 0 && offset > 0 {
		return v.redirect("/users"+s.with(), "")
	}
	shown := list{
		userPage: users, Search: s, Filters: v.filters(c, s), Columns: v.columns(s),
		First: offset + 1, Last: offset + len(users.Nodes), Export: s.with(),
	}
	if s.page() > 1 {
		shown.Previous = s.with("page", strconv.Itoa(s.page()-1))
	}
	if users.PageInfo.HasNextPage {
		shown.Next = s.with("page", strconv.Itoa(s.page()+1))
	}
	return v.show(page{Template: "users", Title: v.t("Members"), Section: "users", Content: shown})
}

func (v *visit) filters(c catalog, s search) []*field {
	choice := func(name, label string, options []option) *field {
		return &field{Name: name, Label: v.t(label), Kind: selectKind, Value: s.Get(name), Options: options}
	}
	var statuses []option
	for _, view := range views {
		statuses = append(statuses, option{view.Value, v.t(view.Label)})
	}
	all := statuses[:1:1]
	filters := []*field{choice("show", "Status", statuses), choice("role", "Role", append(all, optionsOf(c.Roles)...))}
	if v.viewer.ManagesClubs() {
		filters = append(filters, choice("club", "Club", append(all, optionsOf(c.Clubs)...)))
	}
	return filters
}

func (v *visit) columns(s search) []column {
	columns := []column{{Key: "name", Label: "Name"}, {Key: "user", Label: "User name"}, {Key: "email", Label: "Email"}}
	if v.viewer.ManagesClubs() {
		columns = append(columns, column{Key: "club", Label: "Club"})
	}
	columns = append(columns, column{Key: "roles", Label: "Roles"}, column{Key: "changed", Label: "Last change"})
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
