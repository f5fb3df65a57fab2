package oversight

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
	"flsusers/internal/charset"
)

// activityFilter is what the form above the activity asks for.
type activityFilter struct {
	Fields []*page.Field
	// Person is nil unless the form names exactly one. Candidates are offered if several fit.
	Person     *api.Person
	Candidates []api.Person
	// IsUnclear is set if the form names a person, and that is nobody or several.
	IsUnclear bool

	// input suits the API's filters of both changes and events.
	input page.Input
}

func readFilter(v *page.Visit, c *page.Catalog) (*activityFilter, error) {
	f := &activityFilter{input: page.Input{}}
	typed, err := f.readPerson(v)
	if err != nil {
		return nil, err
	}
	if err := f.readDays(v); err != nil {
		return nil, err
	}
	f.Fields = []*page.Field{{Name: "person", Label: v.T("Person"), Kind: page.TextKind, Value: typed, Autocomplete: "off"}}
	if v.Viewer.ManagesClubs() {
		options := append([]page.Option{{Label: v.T("All clubs")}}, page.ClubOptions(c.Clubs)...)
		club := &page.Field{Name: "club", Label: v.T("Club"), Kind: page.SelectKind, Value: v.Query("club"), Options: options}
		f.Fields = append(f.Fields, club)
	}
	if club := v.Query("club"); club != "" {
		f.input["clubId"] = club
	}
	f.Fields = append(f.Fields,
		&page.Field{Name: "from", Label: v.T("From"), Kind: page.DayKind, Value: v.Query("from"), Autocomplete: "off"},
		&page.Field{Name: "to", Label: v.T("To"), Kind: page.DayKind, Value: v.Query("to"), Autocomplete: "off"},
		&page.Field{Name: "only", Label: v.T("Show"), Kind: page.SelectKind, Value: v.Query("only"), Options: []page.Option{
			{Label: v.T("Everything")},
			{Value: onlyChanges, Label: v.T("Changes to members")},
			{Value: onlyEvents, Label: v.T("Security events")},
		}},
	)
	return f, nil
}

const (
	onlyChanges = "changes"
	onlyEvents  = "events"
)

// readPerson takes an id, a user name, or words to search for. It returns what the form's field should hold.
func (f *activityFilter) readPerson(v *page.Visit) (typed string, err error) {
	typed = charset.Trimmed(v.Query("person"))
	switch {
	case typed == "":
		return "", nil
	case uuid.Validate(typed) == nil:
		f.Person, err = readPerson(v, typed)
	default:
		f.Person, f.Candidates, err = findPerson(v, typed)
	}
	if f.IsUnclear = f.Person == nil; f.IsUnclear {
		return typed, err
	}
	f.input["involvedId"] = f.Person.Id
	if isDeleted(f.Person) { // The name is free again, and may be someone else's.
		return f.Person.Id, nil
	}
	return f.Person.UserName, nil
}

// readPerson returns the user with this id, deleted or not, or nil if the viewer sees none.
func readPerson(v *page.Visit, id string) (*api.Person, error) {
	read, err := api.ReadPerson(v, id)
	if errors.Is(err, page.ErrBadRequest) {
		return nil, nil
	}
	return read.User, err
}

func findPerson(v *page.Visit, typed string) (only *api.Person, several []api.Person, err error) {
	found, err := api.FindPerson(v, typed)
	if err != nil {
		return nil, nil, err
	}
	several = slices.Concat(found.Users.Nodes, found.Deleted.Nodes)
	if named := found.UserByName; named != nil { // Only a deleted namesake still makes it unclear.
		hasAnotherName := func(other api.Person) bool { return !strings.EqualFold(other.UserName, named.UserName) }
		several = slices.DeleteFunc(found.Deleted.Nodes, hasAnotherName)
		several = slices.Insert(several, 0, *named)
	}
	if len(several) == 1 {
		return &several[0], nil, nil
	}
	return nil, several, nil
}

func isDeleted(person *api.Person) bool {
	return person.Status == api.UserStatusDeleted || person.Status == api.UserStatusErased
}

func (f *activityFilter) readDays(v *page.Visit) error {
	first, err := startOfDay(v, "from")
	if err != nil {
		return err
	}
	if first != nil {
		f.input["since"] = *first
	}
	last, err := startOfDay(v, "to")
	if last != nil {
		f.input["until"] = last.AddDate(0, 0, 1)
	}
	return err
}

// activityAddress is the present view from its first page, with some parameters replaced. They come in pairs of a name and a value.
func activityAddress(v *page.Visit, pairs ...string) string {
	query := url.Values{}
	for _, name := range []string{"person", "club", "from", "from.zone", "to", "to.zone", "only"} {
		query.Set(name, v.Query(name))
	}
	return addressWith(v.Root+"/activity", query, pairs...)
}

// addressWith sets the pairs in the query, and leaves out the parameters that are empty.
func addressWith(path string, query url.Values, pairs ...string) string {
	for pair := range slices.Chunk(pairs, 2) {
		query.Set(pair[0], pair[1])
	}
	for name := range query {
		if query.Get(name) == "" {
			query.Del(name)
		}
	}
	return path + page.When(len(query) > 0, "?") + query.Encode()
}
