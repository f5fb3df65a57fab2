package signin

import (
	"net/url"

	"flsusers/console/internal/page"
	"flsusers/console/internal/signin/api"
)

func showStart(v *page.Visit) error {
	if v.Viewer.IsAdministrator {
		return v.Redirect("/users", "")
	}
	return v.Redirect("/users/"+v.Viewer.Id, "")
}

func signInForm(v *page.Visit, userName string, next *page.Field) *page.Form {
	return &page.Form{Fields: []*page.Field{
		{
			Name: "userName", Label: v.T("User name"), Hint: v.T("Or your email address, unless others use it too."),
			Kind: page.TextKind, Value: userName, IsTyped: userName != "", IsRequired: true, Autocomplete: "username",
		},
		{Name: "password", Label: v.T("Password"), Kind: page.PasswordKind, IsRequired: true, Autocomplete: "current-password"},
		next,
	}}
}

func (p Pages) showSignIn(v *page.Visit) error {
	var reminder string
	if v.Query("ended") != "" {
		reminder = v.T("Your session has ended. Please sign in again.")
	}
	return p.showSignInForm(v, signInForm(v, v.Query("name"), page.NextField(v.Query("next"))), reminder)
}

func (p Pages) showSignInForm(v *page.Visit, f *page.Form, reminder string) error {
	read, err := api.ReadService(v)
	if err != nil {
		return err
	}
	if read.Service.IsEmpty {
		return v.Show(templates, page.View{Template: "empty", Title: v.T("Create the first administrator")})
	}
	var reload string
	if v.Form.Has("next") || v.Query("name") != "" { // The browser's history must not keep a name for the next person.
		reload = v.Root + "/sign-in" + v.NextQuery()
	}
	content := struct {
		*page.Form
		Action, DemoPassword string
	}{f, v.OwnAddress(), p.DemoPassword}
	return v.Show(templates, page.View{
		Template: "sign-in", Title: v.T("Sign in"), Problems: f.Problems, Reminder: reminder, Reload: reload, Content: content,
	})
}

func (p Pages) signIn(v *page.Visit) error {
	errs, err := startSession(v, v.Form, "")
	if err != nil {
		return err
	}
	if needsCode(v, errs) {
		return askForCode(v)
	}
	if len(errs) > 0 {
		f := signInForm(v, v.Form.Get("userName"), page.NextField(v.Form.Get("next")))
		v.Report(f, errs)
		return p.showSignInForm(v, f, "")
	}
	return v.Redirect(page.OwnPage(v.Form.Get("next")), "")
}

// startSession signs in with the form's name and password. It ends the browser's former token, which nobody could sign out afterwards.
func startSession(v *page.Visit, form url.Values, code string) ([]page.UserError, error) {
	answer, err := api.SignIn(v, form.Get("userName"), form.Get("password"), code, v.Token != "")
	signedIn := answer.SignIn
	if err != nil || len(signedIn.UserErrors) > 0 {
		return signedIn.UserErrors, err
	}
	v.SetSession(signedIn.Token)
	if request := v.WaitingRequest(); request != nil {
		_ = request.NotePassword(v.Request.Context(), v.Token) // At worst, the user is asked to confirm the account.
	}
	return nil, nil
}

func signOut(v *page.Visit) error {
	return v.EndSession("signed-out")
}
