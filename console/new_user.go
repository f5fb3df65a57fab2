package console

import "slices"

// newUserForm asks only for what a new member needs. The rest can be edited afterwards. It shows what was posted, if anything.
func (v *visit) newUserForm(c catalog) *form {
	asked := []string{"friendlyName", "userName", "notificationEmail", "roleIds", "remarks"}
	if v.viewer.ManagesClubs() {
		asked = append(asked, "clubId")
	}
	f := v.userForm(c, map[string]any{"clubId": v.viewer.ClubID}, asked)
	f.Fields = slices.DeleteFunc(f.Fields, func(control *field) bool { return control.Kind == fixedKind })
	if v.form != nil {
		for _, control := range f.Fields {
			control.Value = v.posted(control)
		}
	}
	return f
}

func (v *visit) showNewUser(c catalog, f *form) error {
	return v.show(page{Template: "new-user", Title: v.t("Add a member"), Section: "users", Problems: f.problems, Content: struct {
		*form
		SendsMail bool
	}{f, c.Service.SendsMail}})
}

func showNewUser(v *visit) error {
	c, err := v.readCatalog()
	if err != nil {
		return err
	}
	return v.showNewUser(c, v.newUserForm(c))
}

func createUser(v *visit) error {
	c, err := v.readCatalog()
	if err != nil {
		return err
	}
	f := v.newUserForm(c)
	input := variables{}
	for _, control := range f.Fields {
		input[control.Name], _ = control.input() // Only a person's id can be refused there.
	}
	invite := v.form.Has("invite")
	created, err := v.mutate(`mutation($input: CreateUserInput!, $invite: Boolean!) {
		result: createUser(input: $input, invite: $invite, checkAddress: true) { user { id }`+userErrors+`}
	}`, variables{"input": input, "invite": invite})
	switch {
	case err != nil:
		return err
	case len(created.UserErrors) > 0:
		v.report(f, besideTheEmail(created.UserErrors))
		return v.showNewUser(c, f)
	case invite:
		return v.redirect("/users/"+created.User.ID, "invite")
	}
	return v.redirect("/users/"+created.User.ID, "created")
}

// besideTheEmail moves the refusal of an invitation to the field that can mend it.
func besideTheEmail(errs []userError) []userError {
	for i, e := range errs {
		if e.Code == "INVALID" && e.argument() == "invite" {
			errs[i].Field = []string{"notificationEmail"}
		}
	}
	return errs
}
