package console

import "flsusers/console/internal/api"

// userNameField tells the visitor, and a password manager, whose password it is.
func (v *visit) userNameField(userName string) *field {
	return &field{Name: "userName", Label: v.t("User name"), Kind: textKind, Value: userName, IsReadOnly: true, Autocomplete: "username"}
}

func (v *visit) presentPasswordFields(name string) []*field {
	return []*field{
		v.userNameField(v.viewer.UserName),
		{Name: name, Label: v.t("Present password"), Kind: passwordKind, IsRequired: true, Autocomplete: "current-password"},
	}
}

func (v *visit) newPasswordFields() []*field {
	return []*field{
		{
			Name: "newPassword", Label: v.t("New password"), Hint: v.t("At least 8 characters. A few unrelated words are easy to remember and hard to guess."),
			Kind: passwordKind, IsRequired: true, Autocomplete: "new-password",
		},
		{Name: "repeated", Label: v.t("The same again"), Kind: passwordKind, IsRequired: true, Autocomplete: "new-password"},
	}
}

// confirmedForm is one that needs the viewer's present password. Its texts are translated.
type confirmedForm struct {
	Title, Lead, Button string
	// Back is the path to which Cancel leads.
	Back   string
	Fields []*field
}

func (v *visit) askForPassword(asked confirmedForm, errs []userError) error {
	for _, control := range asked.Fields {
		control.IsTyped = v.form != nil
	}
	f := &form{Fields: append(asked.Fields, v.presentPasswordFields("password")...)}
	v.report(f, errs)
	asked.Fields = f.Fields
	return v.show(page{Template: "with-password", Title: asked.Title, Section: "profile", Problems: f.problems, Content: struct {
		confirmedForm
		Action, TypedNames string
	}{asked, v.ownAddress(), f.TypedNames()}})
}

// checkRepetition catches a slip of the finger, of which the API knows nothing.
func (v *visit) checkRepetition() []userError {
	if v.form.Get("newPassword") == v.form.Get("repeated") {
		return nil
	}
	return []userError{{Field: []string{"repeated"}, Message: "The two passwords differ."}}
}

func showPasswordForm(v *visit) error {
	if v.waitingApp() != "" && !v.viewer.ForcePasswordChangeNextLogon { // Another tab has changed it.
		return v.redirect(v.waitingApp(), "")
	}
	return v.showPasswordForm(nil)
}

func (v *visit) showPasswordForm(errs []userError) error {
	f := &form{Fields: append(v.presentPasswordFields("oldPassword"), v.newPasswordFields()...)}
	f.Fields = append(f.Fields, nextField(v.waitingApp()))
	v.report(f, errs)
	return v.show(page{Template: "password", Title: v.t("Change your password"), Section: "profile", Problems: f.problems, Content: f})
}

func changePassword(v *visit) error {
	if errs := v.checkRepetition(); errs != nil {
		return v.showPasswordForm(errs)
	}
	changed, err := api.ChangePassword(v, v.form.Get("oldPassword"), v.form.Get("newPassword"))
	if err != nil {
		return err
	}
	if errs := changed.ChangePassword.UserErrors; len(errs) > 0 {
		return v.showPasswordForm(errs)
	}
	return v.redirectOrResume("/users/"+v.viewer.Id, "password")
}
