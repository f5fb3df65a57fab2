package console

import (
	"slices"

	"flsusers/console/internal/api"
	"flsusers/internal/refusal"
)

// newUserForm asks only for what a new member needs. The rest can be edited afterwards. It shows what was posted, if anything.
func (v *visit) newUserForm(c *catalog) *form {
	asked := []string{"friendlyName", "userName", "notificationEmail", "memberNumber", "locale", "roleIds", "remarks"}
	if v.viewer.ManagesClubs() {
		asked = append(asked, "clubId")
	}
	f := v.userForm(c, &api.User{ClubId: v.viewer.ClubId, Locale: v.localeForNewUsers()}, asked)
	f.Fields = slices.DeleteFunc(f.Fields, func(control *field) bool { return control.Kind == fixedKind })
	if v.form != nil {
		for _, control := range f.Fields {
			control.Value, control.IsTyped = v.posted(control), true
		}
	}
	return f
}

func (v *visit) showNewUser(c *catalog, f *form) error {
	return v.show(page{Template: "new-user", Title: v.t("Add a member"), Section: "users", Problems: f.problems, Content: struct {
		*form
		SendsMail bool
	}{f, c.Service.SendsMail}})
}

func showNewUser(v *visit) error {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	return v.showNewUser(c, v.newUserForm(c))
}

func createUser(v *visit) error {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	f := v.newUserForm(c)
	values := input{}
	var mistakes []userError
	for _, control := range f.Fields {
		value, mistake := control.input()
		if mistake != nil {
			mistakes = append(mistakes, *mistake)
		}
		values[control.Name] = value
	}
	if mistakes != nil {
		v.report(f, mistakes)
		return v.showNewUser(c, f)
	}
	invite := v.form.Has("invite")
	answer, err := api.CreateUser(v, values, invite)
	created := answer.CreateUser
	switch {
	case err != nil:
		return err
	case len(created.UserErrors) > 0:
		v.report(f, besideTheEmail(created.UserErrors))
		return v.showNewUser(c, f)
	case invite:
		return v.redirect("/users/"+created.User.Id, "invite")
	}
	return v.redirect("/users/"+created.User.Id, "created")
}

// besideTheEmail moves the refusal of an invitation to the field that can mend it.
func besideTheEmail(errs []userError) []userError {
	for i, e := range errs {
		if reasonOf(e) == refusal.InvitationNeedsAddress {
			errs[i].Field = []string{"notificationEmail"}
		}
	}
	return errs
}
