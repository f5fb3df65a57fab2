package members

import (
	"errors"
	"slices"
	"strconv"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

var badges = map[api.UserStatus]page.Badge{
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
func readUser(v *page.Visit) (*api.User, error) {
	read, err := api.ReadUser(v, v.Request.PathValue("id"), v.Query("after"))
	if errors.Is(err, page.ErrBadRequest) || err == nil && read.User == nil {
		return nil, page.ErrNoUser
	}
	return read.User, err
}

// versionOfUser is that of the user whom the path names. It is 0 if it cannot be read.
func versionOfUser(v *page.Visit) string {
	read, _ := api.ReadVersion(v, v.Request.PathValue("id"))
	return strconv.Itoa(read.User.Version)
}

// userPage is a user, and the form that shows it.
type userPage struct {
	*page.Form
	User       *api.User
	Catalog    *page.Catalog
	History    []historyEntry
	Deliveries []delivery
	obstacles
	IsOwn bool
	// StoppedRequest is a sentence, or empty.
	StoppedRequest string
	// CanHaveApps is false for a service without an issuer, where a proof of the address is of no use.
	CanHaveApps bool
	// MyApps are listed only on the viewer's own page.
	MyApps []api.MyApp
}

func readUserPage(v *page.Visit) (*userPage, error) {
	u, err := readUser(v)
	if err != nil {
		return nil, err
	}
	c, err := v.ReadCatalog()
	if err != nil {
		return nil, err
	}
	if u.Status == api.UserStatusErased { // Only such a user can be in a deleted club.
		if c, err = withFormerNames(v, c, []string{u.ClubId}); err != nil {
			return nil, err
		}
	}
	return &userPage{Form: userForm(v, c, u, u.EditableFields), User: u, Catalog: c, IsOwn: u.Id == v.Viewer.Id}, nil
}

func showUser(v *page.Visit) error {
	return showUserAsTyped(v, nil)
}

// showUserAsTyped shows what is stored now, what was typed and not saved, and the refusals of a save, if there was one.
func showUserAsTyped(v *page.Visit, refusals []page.UserError) error {
	p, err := readUserPage(v)
	if err != nil {
		return showLostEdits(v, err)
	}
	mistakes := p.readEdits(v)
	conflicts, err := p.catchUp(v)
	if err != nil {
		return err
	}
	if len(conflicts) > 0 { // These say the same, and name the other person's values.
		refusals = slices.DeleteFunc(refusals, isConflict)
	}
	return showUserPage(v, p, slices.Concat(mistakes, refusals, conflicts))
}

// showUserWith shows the user as it is, and why something was not done.
func showUserWith(v *page.Visit, errs []page.UserError) error {
	p, err := readUserPage(v)
	if err != nil {
		return err
	}
	for _, e := range errs {
		p.Problems = append(p.Problems, v.Explain(e))
	}
	v.Form = nil // It holds nothing that is not saved.
	return showUserPage(v, p, nil)
}

func showUserPage(v *page.Visit, p *userPage, errs []page.UserError) error {
	u := p.User
	v.Report(p.Form, errs)
	if isDeleted(u.Status) {
		p.Fields = slices.DeleteFunc(p.Fields, func(shown *page.Field) bool { return shown.Name == "accountState" }) // The badge says it.
	}
	p.StoppedRequest = stoppedRequest(v, u)
	if v.FormPath != "" {
		v.FormPath = "/users/" + u.Id // An action's own address would lead here too, but without the drafts.
	}
	var err error
	if p.History, err = historyOf(v, p.Catalog, u); err != nil {
		return err
	}
	if p.Deliveries, err = deliveriesOf(v, u); err != nil {
		return err
	}
	if p.obstacles, err = readObstacles(v, u); err != nil {
		return err
	}
	p.CanHaveApps = v.Provider != nil
	if p.IsOwn && p.CanHaveApps {
		listed, err := api.ListMyApps(v)
		if err != nil {
			return err
		}
		p.MyApps = listed.MyApps
	}
	done, err := v.RecallResult()
	if err != nil {
		return err
	}
	return v.Show(templates, page.View{
		Template: "user", Title: v.Name(u.FriendlyName), Section: sectionOf(v, u), Content: p,
		Notice: done.Notice, Problems: p.Problems, IsOvertaken: contradicts(u, v.Query("done")),
	})
}

func sectionOf(v *page.Visit, u *api.User) string {
	if u.Id == v.Viewer.Id {
		return "profile"
	}
	return "users"
}
