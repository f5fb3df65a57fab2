package console

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"
)

// user is one on a page or in a list.
type user struct {
	ID, FriendlyName, UserName, NotificationEmail string
	Status                                        string
	Club                                          named
	Roles                                         []role
	Version                                       int
	HasPassword, EmailConfirmed                   bool
	CanDelete, CanUpdate, CanRestore              bool
	EditableFields                                []string
	CreatedAt, UpdatedAt                          time.Time
	SignInBlockedUntil                            *time.Time
	History                                       changePage

	// values holds every field by its name in the API.
	values map[string]any
}

type role struct {
	ID, Name        string
	IsAdministrator bool
}

// summaryFields are those that a list shows.
const summaryFields = ` id friendlyName userName notificationEmail club { name } roles { name } status createdAt updatedAt `

// RoleNames joins them.
func (u *user) RoleNames() string {
	var names []string
	for _, role := range u.Roles {
		names = append(names, role.Name)
	}
	return strings.Join(names, ", ")
}

// IsSuspended tells whether an administrator has taken the account out of use.
func (u *user) IsSuspended() bool {
	return u.Status == "DISABLED" || u.Status == "LOCKED"
}

// IsDeleted is also true for a user who is erased.
func (u *user) IsDeleted() bool {
	return u.Status == "DELETED" || u.Status == "ERASED"
}

// badge is a word for a status, and its style.
type badge struct{ Word, Tone string }

var badges = map[string]badge{
	"ERASED":      {Word: "Erased", Tone: "quiet"},
	"DELETED":     {Word: "Deleted", Tone: "quiet"},
	"DISABLED":    {Word: "Disabled", Tone: "bad"},
	"LOCKED":      {Word: "Locked", Tone: "bad"},
	"BLOCKED":     {Word: "Blocked", Tone: "bad"},
	"NO_PASSWORD": {Word: "No password", Tone: "waiting"},
	"UNCONFIRMED": {Word: "Not confirmed", Tone: "waiting"},
	"ACTIVE":      {Word: "Active", Tone: "good"},
}

// Badge shows the status.
func (u *user) Badge() badge {
	return badges[u.Status]
}

var userQuery = func() string {
	var inputs []string
	for _, f := range userFields {
		inputs = append(inputs, f.Name)
	}
	return `query($id: UUID!, $after: Cursor) {` + catalogFields + `user(id: $id, includeDeleted: true) {
		version canDelete canUpdate canRestore editableFields hasPassword signInBlockedUntil roles { id isAdministrator }
		` + strings.Join(inputs, " ") + summaryFields + `
		history(first: 15, after: $after) {` + changePageFields + `}
	} }`
}()

// readUser reads the one whom the path names.
func (v *visit) readUser() (*user, catalog, error) {
	var data struct {
		catalog
		User json.RawMessage
	}
	err := v.run(userQuery, variables{"id": v.r.PathValue("id"), "after": optional(v.query("after"))}, &data)
	if errors.Is(err, errBadRequest) || err == nil && string(data.User) == "null" {
		err = errNoUser
	}
	if err != nil {
		return nil, catalog{}, err
	}
	u := &user{}
	return u, data.catalog, errors.Join(json.Unmarshal(data.User, u), json.Unmarshal(data.User, &u.values))
}

// optional is null for empty text.
func optional(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// showUser also shows what was typed into a form that was not saved.
func showUser(v *visit) error {
	u, c, err := v.readUser()
	if err != nil {
		return err
	}
	f := v.userForm(c, u.values, u.EditableFields)
	_, errs := v.readChanges(c, f, u.values)
	v.report(f, errs)
	return v.showUserForm(u, c, f)
}

// showUserWith shows the user as it is, and why something was not done.
func (v *visit) showUserWith(errs []userError) error {
	u, c, err := v.readUser()
	if err != nil {
		return err
	}
	f := v.userForm(c, u.values, u.EditableFields)
	for _, e := range errs {
		f.problems = append(f.problems, v.explain(e))
	}
	return v.showUserForm(u, c, f)
}

func (v *visit) sectionOf(u *user) string {
	if u.ID == v.viewer.ID {
		return "profile"
	}
	return "users"
}

func (v *visit) showUserForm(u *user, c catalog, f *form) error {
	if u.IsDeleted() {
		f.Fields = slices.DeleteFunc(f.Fields, func(shown *field) bool { return shown.Name == "accountState" }) // The badge says it.
	}
	shown := page{
		Template: "user", Title: v.name(u.FriendlyName), Section: v.sectionOf(u), Problems: f.problems, IsOvertaken: u.contradicts(v.query("done")),
	}
	shown.Content = struct {
		*form
		User             *user
		History          []entry
		IsOwn, SendsMail bool
	}{f, u, v.entries(c, u.History.Nodes, u), u.ID == v.viewer.ID, c.Service.SendsMail}
	return v.show(shown)
}
