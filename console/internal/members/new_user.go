package members

import (
	"cmp"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
	"flsusers/internal/refusal"
)

// newUserForm asks only for what a new member needs. The rest can be edited afterwards. It shows what was posted, if anything.
func newUserForm(v *page.Visit, c *page.Catalog) *page.Form {
	asked := []string{"friendlyName", "userName", "notificationEmail", "memberNumber", "locale", "roleIds", "remarks"}
	if v.Viewer.ManagesClubs() {
		asked = append(asked, "clubId")
	}
	blank := &api.User{ClubId: cmp.Or(v.Form.Get("clubId"), v.Viewer.ClubId), Locale: v.LocaleForNewUsers()}
	f := userForm(v, c, blank, asked)
	f.Fields = slices.DeleteFunc(f.Fields, func(control *page.Field) bool { return control.Kind == page.FixedKind })
	if v.Form != nil {
		for _, control := range f.Fields {
			control.Value, control.IsTyped = v.Posted(control), true
		}
	}
	return f
}

func renderNewUser(v *page.Visit, c *page.Catalog, f *page.Form) error {
	content := struct {
		*page.Form
		SendsMail bool
	}{f, c.Service.SendsMail}
	return v.Show(templates, page.View{
		Template: "new-user", Title: v.T("Add a member"), Section: "users", Problems: f.Problems, Content: content,
	})
}

func showNewUser(v *page.Visit) error {
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	return renderNewUser(v, c, newUserForm(v, c))
}

func createUser(v *page.Visit) error {
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	f := newUserForm(v, c)
	values := page.Input{}
	var mistakes []page.UserError
	for _, control := range f.Fields {
		value, mistake := control.Input()
		if mistake != nil {
			mistakes = append(mistakes, *mistake)
		}
		values[control.Name] = value
	}
	if mistakes != nil {
		v.Report(f, mistakes)
		return renderNewUser(v, c, f)
	}
	invite := v.Form.Has("invite")
	answer, err := api.CreateUser(v, values, invite)
	created := answer.CreateUser
	switch {
	case err != nil:
		return err
	case len(created.UserErrors) > 0:
		v.Report(f, besideTheEmail(created.UserErrors))
		return renderNewUser(v, c, f)
	case invite:
		return v.Redirect("/users/"+created.User.Id, "invite")
	}
	return v.Redirect("/users/"+created.User.Id, "created")
}

// besideTheEmail moves the refusal of an invitation to the field that can mend it.
func besideTheEmail(errs []page.UserError) []page.UserError {
	for i, e := range errs {
		if page.ReasonOf(e) == refusal.InvitationNeedsAddress {
			errs[i].Field = []string{"notificationEmail"}
		}
	}
	return errs
}
