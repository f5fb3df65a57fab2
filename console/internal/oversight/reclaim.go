package oversight

import (
	"strings"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

// reclaimForm takes the account back. It says beforehand what that will do.
type reclaimForm struct {
	page.Form
	Steps []string
	// IsRefused is set if it has just been sent in vain.
	IsRefused bool
	// Earlier is the last time that anyone has taken the account back since the date, if there is one.
	Earlier []page.Entry
}

// mayReclaim only decides whether to offer it.
func mayReclaim(user *api.Person) bool {
	return user.CanDelete || user.CanRestore
}

func readReclaimForm(v *page.Visit, m *misuse, errs []page.UserError) (*reclaimForm, error) {
	tried, err := api.ReclaimAccount(v, m.User.Id, *m.Since, "", nil, true)
	if err != nil {
		return nil, err
	}
	if len(tried.ReclaimAccount.UserErrors) > 0 {
		return nil, page.ErrForbidden
	}
	f := &reclaimForm{Steps: stepsOfReclaiming(v, m, &tried.ReclaimAccount.User), IsRefused: len(errs) > 0}
	f.Earlier, err = lastEntries(v, 1, page.Input{"userId": m.User.Id, "kinds": []string{"ACCOUNT_RECLAIMED"}, "since": *m.Since})
	if err != nil {
		return nil, err
	}
	f.Fields = append(m.Hidden(), v.UserNameField(v.Viewer.UserName), &page.Field{
		Name: "password", Label: v.T("Your own password"), Kind: page.PasswordKind, IsRequired: true, Autocomplete: "current-password",
	})
	if m.IsOwn {
		f.Fields = append(f.Fields, v.NewPasswordFields()...)
	}
	for i, e := range errs { // The API calls the password by another label than this form does.
		errs[i].Text = strings.TrimPrefix(e.Text, v.T("%s:", v.Texts.Label("password"))+" ")
	}
	v.Report(&f.Form, errs)
	return f, nil
}

// stepsOfReclaiming compares the account with what a dry run has made of it.
func stepsOfReclaiming(v *page.Visit, m *misuse, after *api.Person) []string {
	steps := []string{
		v.T("It is signed out everywhere, also at apps. Its API tokens and password links stop working."),
		v.T("Its password is replaced by one that nobody knows."),
	}
	if isDeleted(m.User) {
		steps = nil
	}
	if m.IsOwn {
		steps = []string{
			v.T("It is signed out everywhere but here, also at apps. Its API tokens and password links stop working."),
			v.T("It gets the new password that you choose."),
		}
	}
	if after.NotificationEmail != m.User.NotificationEmail {
		steps = append(steps, v.T("Its email goes back from “%s” to “%s”.", m.User.NotificationEmail, after.NotificationEmail))
	} else {
		steps = append(steps, v.T("Its email stays “%s”. If that is not the member's own, choose an earlier date.", after.NotificationEmail))
	}
	if m.User.EmailConfirmed && !after.EmailConfirmed {
		steps = append(steps, v.T("That email no longer counts as confirmed, so its reader cannot ask for a new password."))
	}
	switch {
	case m.User.HasSecondFactor && !after.HasSecondFactor:
		steps = append(steps, v.T("Its second factor is removed, because that was set up after the date."))
	case m.User.HasSecondFactor:
		steps = append(steps, v.T("Its second factor stays, because that is older. Recovery codes from after the date stop working."))
	}
	return steps
}

func (p Pages) reclaim(v *page.Visit) error {
	m, err := readPostedMisuse(v)
	if err != nil {
		return err
	}
	var newPassword *string
	if m.IsOwn {
		if errs := v.CheckRepetition(); errs != nil {
			return p.renderMisuse(v, m, errs)
		}
		newPassword = new(v.Form.Get("newPassword"))
	}
	answer, err := api.ReclaimAccount(v, m.User.Id, *m.Since, v.Form.Get("password"), newPassword, false)
	if err != nil {
		return err
	}
	if errs := answer.ReclaimAccount.UserErrors; len(errs) > 0 {
		return p.renderMisuse(v, m, errs)
	}
	return m.redirect(v, page.Result{Notice: v.T("The account is taken back. Now go through what it did, below.")})
}
