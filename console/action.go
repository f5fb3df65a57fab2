package console

import (
	"net/url"

	"flsusers/console/internal/api"
)

// finalQuestions come before the actions that cannot wholly be undone. Their titles take the user's name.
var finalQuestions = map[string]struct{ Question, Consequence, Button string }{
	"delete": {
		Question: "Delete %s?", Button: "Delete",
		Consequence: "The user can no longer sign in, and the user name becomes free. You can restore the account later, but not its password.",
	},
	"erase": {
		Question: "Erase %s for good?", Button: "Erase for good",
		Consequence: "The names, the email, the remarks and all else that is personal are removed from the account and its history. This cannot be undone.",
	},
}

func askBeforeAction(v *visit) error {
	u, err := v.readUser()
	if err != nil {
		return err
	}
	name := v.r.PathValue("action")
	asked, hasQuestion := finalQuestions[name]
	// After Back, the user may no longer be one to whom the action applies.
	applies := name == "delete" && !isDeleted(u.Status) || name == "erase" && u.Status == api.UserStatusDeleted
	if !hasQuestion || !applies {
		return v.redirect((&url.URL{Path: "/users/" + u.Id, RawQuery: v.r.URL.RawQuery}).String(), "")
	}
	if !u.CanDelete && !u.CanRestore {
		return errForbidden
	}
	return v.show(page{Template: "ask", Title: v.t(asked.Question, u.FriendlyName), Section: "users", Content: struct {
		Name, Consequence, Button string
		User                      *api.User
	}{name, asked.Consequence, asked.Button, u}})
}

// goOn serves the buttons that lead from a user's page to another.
func goOn(v *visit) error {
	if to := v.form.Get("to"); to == "password" || to == "address" {
		return v.redirect("/"+to, v.savedNotice())
	}
	if v.form.Get("to") == "security" {
		return v.redirect(securityPage(url.PathEscape(v.r.PathValue("id"))), v.savedNotice())
	}
	return v.redirect("/users/"+v.r.PathValue("id")+"/delete", v.savedNotice())
}

// actOnUser serves the buttons whose notices have their names.
func actOnUser(v *visit) error {
	u, err := v.readUser()
	if err != nil {
		return err
	}
	name := v.r.PathValue("action")
	isDoneAlready := name == "delete" && isDeleted(u.Status) || name == "restore" && u.CanDelete
	if isDoneAlready {
		return v.redirectToUser(name)
	}
	errs, err := v.act(name, u)
	switch {
	case err != nil:
		return err
	case isConflict(errs):
		return actOnUser(v)
	case len(errs) > 0:
		return v.showUserWith(errs)
	case u.Id == v.viewer.Id && (name == "sign-out" || name == "delete"):
		return v.endSession("signed-out")
	}
	return v.redirectToUser(name)
}

func (v *visit) act(name string, u *api.User) ([]userError, error) {
	switch name {
	case "disable":
		return v.setState(u, api.UserStatusDisabled)
	case "enable":
		return v.setState(u, api.UserStatusActive)
	case "invite":
		done, err := api.InviteUser(v, u.Id)
		return done.InviteUser.UserErrors, err
	case "reset":
		return v.mailReset(u)
	case "unblock":
		done, err := api.UnblockUser(v, u.Id)
		return done.UnblockUser.UserErrors, err
	case "sign-out":
		done, err := api.SignOutEverywhere(v, u.Id)
		return done.SignOutEverywhere.UserErrors, err
	case "delete":
		done, err := api.DeleteUser(v, u.Id)
		return done.DeleteUser.UserErrors, err
	case "restore":
		done, err := api.RestoreUser(v, u.Id)
		return done.RestoreUser.UserErrors, err
	case "erase":
		done, err := api.EraseUser(v, u.Id)
		return done.EraseUser.UserErrors, err
	}
	return nil, errNoPage
}

func (v *visit) setState(u *api.User, meaning api.UserStatus) ([]userError, error) {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return nil, err
	}
	return v.update(u, stateInput(c, meaning), false)
}

func stateInput(c *catalog, meaning api.UserStatus) input {
	for _, state := range c.AccountStates {
		if state.Status == meaning {
			return input{"accountState": state.Id}
		}
	}
	return input{}
}

// handOverLink answers with the link itself, which a redirect would put into an address.
func handOverLink(v *visit) error {
	made, err := api.CreatePasswordLink(v, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	if errs := made.CreatePasswordLink.UserErrors; len(errs) > 0 {
		return v.showUserWith(errs)
	}
	v.secret = made.CreatePasswordLink.Link
	return showLink(v)
}

func showLink(v *visit) error {
	u, err := v.readUser()
	if err != nil {
		return err
	}
	return v.show(page{Template: "link", Title: v.t("A password link for %s", u.FriendlyName), Section: "users", Content: struct {
		User *api.User
		Link string
	}{u, v.secret}})
}
