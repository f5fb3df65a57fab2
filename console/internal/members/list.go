package members

import (
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

const pageSize = 25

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
	Filters                []*page.Field
	Columns                []column
	First, Last            int
	Previous, Next, Export string
	Catalog                *page.Catalog
	GrantableRoles         []page.Option
	// ShowsDeleted offers the actions for deleted members. Erased ones cannot be chosen at all.
	CanChoose, ShowsDeleted bool
	// SearchFields carry the view along with the choice.
	SearchFields []*page.Field
	Ticked       *page.Field
	// Undo is nil if there is nothing to take back.
	Undo  *undoOffer
	Notes []namedNote
	// EndsChoice is set right after something was done to those who were ticked.
	EndsChoice, HasNumbers bool
}

func listUsers(v *page.Visit) error {
	choice, err := readChoice(v)
	if err != nil {
		return err
	}
	return showList(v, searchOf(v), choice["id"])
}

// showList keeps the ticks of a choice that had a problem, or was cancelled.
func showList(v *page.Visit, s search, ticked []string, problems ...string) error {
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	offset := (s.page() - 1) * pageSize
	read, err := api.ListUsers(v, s.Get("q"), s.filter(), s.order(), pageSize, offset, "", true)
	if err != nil {
		return err
	}
	users := read.Users
	if len(users.Nodes) == 0 && offset > 0 { // The list has become shorter.
		lastPage := (users.TotalCount + pageSize - 1) / pageSize
		return v.Redirect("/users"+s.with("page", page.When(lastPage > 1, strconv.Itoa(lastPage)), "result", v.Query("result")), "")
	}
	shown := list{
		UserPage: users, Search: s, Filters: filtersOf(v, c, s), Columns: columnsOf(v, s),
		First: offset + 1, Last: offset + len(users.Nodes), Export: s.with(),
		Catalog: c, GrantableRoles: v.RoleOptions(rolesOfClub(c.GrantableRoles, s.Get("club"))),
		Ticked: &page.Field{Value: strings.Join(ticked, " ")}, SearchFields: page.HiddenFields(s.Values, ""),
		CanChoose: s.filter().Status != api.UserStatusErased, ShowsDeleted: s.filter().Status == api.UserStatusDeleted,
	}
	result, err := v.RecallResult()
	if err != nil {
		return err
	}
	if shown.Notes, err = withNames(v, result.Notes); err != nil {
		return err
	}
	if len(problems) == 0 {
		if shown.Undo, err = offerBeside(v, result); err != nil {
			return err
		}
	}
	shown.EndsChoice = result.EndsChoice
	shown.HasNumbers = slices.ContainsFunc(users.Nodes, func(u api.ListedUser) bool { return u.MemberNumber != "" })
	if s.page() > 1 {
		shown.Previous = s.with("page", strconv.Itoa(s.page()-1))
	}
	if users.PageInfo.HasNextPage {
		shown.Next = s.with("page", strconv.Itoa(s.page()+1))
	}
	return v.Show(templates, page.View{
		Template: "users", Title: v.T("Members"), Section: "users", Content: shown, Notice: result.Notice, Problems: problems,
	})
}

func filtersOf(v *page.Visit, c *page.Catalog, s search) []*page.Field {
	choice := func(name, label string, options []page.Option) *page.Field {
		return &page.Field{Name: name, Label: v.T(label), Kind: page.SelectKind, Value: s.Get(name), Options: options}
	}
	var statuses []page.Option
	for _, view := range views {
		statuses = append(statuses, page.Option{Value: view.Value, Label: v.T(view.Label)})
	}
	all := statuses[:1:1]
	filters := []*page.Field{choice("show", "Status", statuses), choice("role", "Role", append(all, v.RoleOptions(c.Roles)...))}
	if v.Viewer.ManagesClubs() {
		filters = append(filters, choice("club", "Club", append(all, page.ClubOptions(c.Clubs)...)))
	}
	return filters
}

func columnsOf(v *page.Visit, s search) []column {
	columns := []column{{Key: "name", Label: "Name"}, {Key: "user", Label: "User name"}, {Key: "email", Label: "Email"}}
	if v.Viewer.ManagesClubs() {
		columns = append(columns, column{Key: "club", Label: "Club"})
	}
	columns = append(columns,
		column{Key: "roles", Label: "Roles"}, column{Key: "changed", Label: "Last change"}, column{Key: "signed-in", Label: "Last sign-in"})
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
