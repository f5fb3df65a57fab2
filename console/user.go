package console

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"
)

// user is one on a page or in a list.
type user struct {
	ID, FriendlyName, UserName, NotificationEmail string
	Club                                          named
	Roles                                         []named
	AccountState, Version                         int
	HasPassword, EmailConfirmed                   bool
	CanDelete, CanUpdate, CanRestore              bool
	EditableFields                                []string
	CreatedAt, UpdatedAt                          time.Time
	SignInBlockedUntil, DeletedAt, ErasedAt       *time.Time
	History                                       changePage

	// values holds every field by its name in the API.
	values map[string]any
}

// summaryFields are those that a list shows.
const summaryFields = ` id friendlyName userName notificationEmail club { name } roles { name } accountState
	hasPassword emailConfirmed signInBlockedUntil createdAt updatedAt deletedAt erasedAt `

// RoleNames joins them.
func (u *user) RoleNames() string {
	var names []string
	for _, role := range u.Roles {
		names = append(names, role.Name)
	}
	return strings.Join(names, ", ")
}

// IsActive tells whether the account's state lets it sign in.
func (u *user) IsActive() bool {
	return u.AccountState == activeState
}

const (
	activeState   = 1
	disabledState = 10
)

// status is a word for whether a user can sign in, and the style of its badge.
type status struct{ Word, Tone string }

// Status names the first thing that keeps the user from signing in.
func (u *user) Status() status {
	switch {
	case u.ErasedAt != nil:
		return status{"Erased", "quiet"}
	case u.DeletedAt != nil:
		return status{"Deleted", "quiet"}
	case !u.IsActive():
		return status{cmp.Or(stateNames[strconv.Itoa(u.AccountState)], "Not active"), "bad"}
	case u.SignInBlockedUntil != nil:
		return status{"Blocked", "bad"}
	case !u.HasPassword:
		return status{"No password", "waiting"}
	case !u.EmailConfirmed:
		return status{"Not confirmed", "waiting"}
	}
	return status{"Active", "good"}
}

var userQuery = func() string {
	var inputs []string
	for _, f := range userFields {
		inputs = append(inputs, f.Name)
	}
	return `query($id: UUID!, $after: Cursor) {` + catalogFields + `user(id: $id, includeDeleted: true) {
		version canDelete canUpdate canRestore editableFields ` + strings.Join(inputs, " ") + summaryFields + `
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

func showUser(v *visit) error {
	return v.showUserWith(nil)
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

func (v *visit) showUserForm(u *user, c catalog, f *form) error {
	isOwn := u.ID == v.viewer.ID
	section := "users"
	if isOwn {
		section = "profile"
	}
	return v.show(page{Template: "user", Title: u.FriendlyName, Section: section, Problems: f.problems, Content: struct {
		*form
		User             *user
		History          []entry
		IsOwn, SendsMail bool
	}{f, u, v.entries(c, u.History.Nodes, u), isOwn, c.Service.SendsMail}})
}

func saveUser(v *visit) error {
	for {
		u, c, err := v.readUser()
		if err != nil {
			return err
		}
		f := v.userForm(c, u.values, u.EditableFields)
		input, errs := v.readChanges(c, f, u.values)
		switch {
		case !u.CanUpdate:
			errs = []userError{{Message: "Your account may not do this."}}
		case len(errs) == 0 && len(input) == 0:
			return v.redirect("/users/"+u.ID, "unchanged")
		case len(errs) == 0:
			errs, err = v.update(u, input)
		}
		switch {
		case err != nil:
			return err
		case len(errs) == 0:
			return v.redirect("/users/"+u.ID, "saved")
		case !isConflict(errs): // After one, the user is read again, to see which fields it touched.
			v.report(f, errs)
			return v.showUserForm(u, c, f)
		}
	}
}

// update changes the user, if it is still as it was read.
func (v *visit) update(u *user, input variables) ([]userError, error) {
	updated, err := v.mutate(`mutation($id: UUID!, $input: UpdateUserInput!, $version: Int) {
		result: updateUser(id: $id, input: $input, expectedVersion: $version) {`+userErrors+`}
	}`, variables{"id": u.ID, "input": input, "version": u.Version})
	return updated.UserErrors, err
}

func isConflict(errs []userError) bool {
	return slices.ContainsFunc(errs, func(e userError) bool { return e.Code == "CONFLICT" })
}
