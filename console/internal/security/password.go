package security

import (
	"flsusers/console/internal/page"
	"flsusers/console/internal/security/api"
)

func presentPasswordFields(v *page.Visit, name string) []*page.Field {
	return []*page.Field{
		v.UserNameField(v.Viewer.UserName),
		{Name: name, Label: v.T("Present password"), Kind: page.PasswordKind, IsRequired: true, Autocomplete: "current-password"},
	}
}

// confirmedForm is one that needs the viewer's present password. Its texts are translated.
type confirmedForm struct {
	Title, Lead, Button, Reminder string
	// Warning stands out under the Lead.
	Warning string
	// Back is the path to which Cancel leads.
	Back   string
	Fields []*page.Field
}

func askForPassword(v *page.Visit, asked confirmedForm, errs []page.UserError) error {
	for _, control := range asked.Fields {
		control.IsTyped = v.Form != nil
	}
	f := &page.Form{Fields: append(asked.Fields, presentPasswordFields(v, "password")...)}
	v.Report(f, errs)
	asked.Fields = f.Fields
	content := struct {
		confirmedForm
		Action, TypedNames string
	}{asked, v.OwnAddress(), f.TypedNames()}
	return v.Show(templates, page.View{
		Template: "with-password", Title: asked.Title, Section: "profile", Problems: f.Problems, Reminder: asked.Reminder, Content: content,
	})
}

func showPasswordForm(v *page.Visit) error {
	if v.WaitingApp() != "" && !v.Viewer.ForcePasswordChangeNextLogon { // Another tab has changed it.
		return v.Redirect(v.WaitingApp(), "")
	}
	return renderPasswordForm(v, nil)
}

func renderPasswordForm(v *page.Visit, errs []page.UserError) error {
	f := &page.Form{Fields: append(presentPasswordFields(v, "oldPassword"), v.NewPasswordFields()...)}
	f.Fields = append(f.Fields, page.NextField(v.WaitingApp()))
	v.Report(f, errs)
	return v.Show(templates, page.View{
		Template: "password", Title: v.T("Change your password"), Section: "profile", Problems: f.Problems, Content: f,
	})
}

func changePassword(v *page.Visit) error {
	if errs := v.CheckRepetition(); errs != nil {
		return renderPasswordForm(v, errs)
	}
	changed, err := api.ChangePassword(v, v.Form.Get("oldPassword"), v.Form.Get("newPassword"))
	if err != nil {
		return err
	}
	if errs := changed.ChangePassword.UserErrors; len(errs) > 0 {
		return renderPasswordForm(v, errs)
	}
	return v.RedirectOrResume("/users/"+v.Viewer.Id, "password")
}
