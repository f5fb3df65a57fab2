package console

import (
	"errors"
	"slices"

	"flsusers/console/internal/api"
)

// badge is a word for a status, and its style.
type badge struct{ Word, Tone string }

var badges = map[api.UserStatus]badge{
	api.UserStatusErased:      {Word: "Erased", Tone: "quiet"},
	api.UserStatusDeleted:     {Word: "Deleted", Tone: "quiet"},
	api.UserStatusDisabled:    {Word: "Disabled", Tone: "bad"},
	api.UserStatusLocked:      {Word: "Locked", Tone: "bad"},
	api.UserStatusBlocked:     {Word: "Blocked", Tone: "bad"},
	api.UserStatusNoPassword:  {Word: "No password", Tone: "waiting"},
	api.UserStatusUnconfirmed: {Word: "Not confirmed", Tone: "waiting"},
	api.UserStatusActive:      {Word: "Active", Tone: "good"},
}

// isSuspended tells whether an administrator has taken the account out of use.
func isSuspended(status api.UserStatus) bool {
	return status == api.UserStatusDisabled || status == api.UserStatusLocked
}

func isDeleted(status api.UserStatus) bool {
	return status == api.UserStatusDeleted || status == api.UserStatusErased
}

// readUser reads the one whom the path names.
func (v *visit) readUser() (*api.User, error) {
	read, err := api.ReadUser(v, v.r.PathValue("id"), v.query("after"))
	if errors.Is(err, errBadRequest) || err == nil && read.User == nil {
		return nil, errNoUser
	}
	return read.User, err
}

// userPage is a user, and the form that shows it.
type userPage struct {
	*form
	User    *api.User
	Catalog *catalog
	History []entry
	IsOwn   bool
	// StoppedRequest is a sentence, or empty.
	StoppedRequest string
}

func (v *visit) readUserPage() (*userPage, error) {
	u, err := v.readUser()
	if err != nil {
		return nil, err
	}
	c, err := api.ReadCatalog(v)
	if err != nil {
		return nil, err
	}
	return &userPage{form: v.userForm(c, u, u.EditableFields), User: u, Catalog: c, IsOwn: u.Id == v.viewer.Id}, nil
}

// showUser also shows what was typed into a form that was not saved.
func showUser(v *visit) error {
	p, err := v.readUserPage()
	if err != nil {
		return v.showLostEdits(err)
	}
	_, errs := v.readChanges(p)
	return v.showUserPage(p, errs)
}

// showUserWith shows the user as it is, and why something was not done.
func (v *visit) showUserWith(errs []userError) error {
	p, err := v.readUserPage()
	if err != nil {
		return err
	}
	for _, e := range errs {
		p.problems = append(p.problems, v.explain(e))
	}
	v.form = nil // It holds nothing that is not saved.
	return v.showUserPage(p, nil)
}

func (v *visit) showUserPage(p *userPage, errs []userError) error {
	u := p.User
	v.report(p.form, errs)
	if isDeleted(u.Status) {
		p.Fields = slices.DeleteFunc(p.Fields, func(shown *field) bool { return shown.Name == "accountState" }) // The badge says it.
	}
	p.StoppedRequest = v.stoppedRequest(u)
	if v.formPath != "" {
		v.formPath = "/users/" + u.Id // An action's own address would lead here too, but without the drafts.
	}
	history, err := v.entries(p.Catalog, u.History.Nodes, u)
	if err != nil {
		return err
	}
	p.History = history
	return v.show(page{
		Template: "user", Title: v.name(u.FriendlyName), Section: v.sectionOf(u), Content: p,
		Problems: p.problems, IsOvertaken: contradicts(u, v.query("done")),
	})
}

func (v *visit) sectionOf(u *api.User) string {
	if u.Id == v.viewer.Id {
		return "profile"
	}
	return "users"
}
