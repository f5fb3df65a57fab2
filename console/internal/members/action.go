package members

import (
	"net/url"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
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

func askBeforeAction(v *page.Visit) error {
	u, err := readUser(v)
	if err != nil {
		return err
	}
	name := v.Request.PathValue("action")
	asked, hasQuestion := finalQuestions[name]
	// After Back, the user may no longer be one to whom the action applies.
	applies := name == "delete" && !isDeleted(u.Status) || name == "erase" && u.Status == api.UserStatusDeleted
	if !hasQuestion || !applies {
		return v.Redirect((&url.URL{Path: "/users/" + u.Id, RawQuery: v.Request.URL.RawQuery}).String(), "")
	}
	if !u.CanDelete && !u.CanRestore {
		return page.ErrForbidden
	}
	return v.Show(templates, page.View{Template: "ask", Title: v.T(asked.Question, u.FriendlyName), Section: "users", Content: struct {
		Name, Consequence, Button string
		User                      *api.User
	}{name, asked.Consequence, asked.Button, u}})
}

// goOn serves the buttons that lead from a user's page to another.
func goOn(v *page.Visit) error {
	if to := v.Form.Get("to"); to == "password" || to == "address" {
		return v.Redirect("/"+to, savedNotice(v))
	}
	if to := v.Form.Get("to"); to == "security" || to == "misuse" {
		return v.Redirect("/users/"+url.PathEscape(v.Request.PathValue("id"))+"/"+to, savedNotice(v))
	}
	return v.Redirect("/users/"+v.Request.PathValue("id")+"/delete", savedNotice(v))
}

// actOnUser serves the buttons whose notices have their names.
func actOnUser(v *page.Visit) error {
	u, err := readUser(v)
	if err != nil {
		return err
	}
	name := v.Request.PathValue("action")
	isDoneAlready := name == "delete" && isDeleted(u.Status) || name == "restore" && u.CanDelete
	if isDoneAlready {
		return redirectToUser(v, name)
	}
	errs, err := act(v, name, u)
	switch {
	case err != nil:
		return err
	case slices.ContainsFunc(errs, isConflict):
		return actOnUser(v)
	case len(errs) > 0:
		return showUserWith(v, errs)
	case u.Id == v.Viewer.Id && (name == "sign-out" || name == "delete"):
		return v.EndSession("signed-out")
	case name == "restore" && u.MemberNumber != "":
		return redirectToRestored(v)
	}
	return redirectToUser(v, name)
}

// redirectToRestored says so if the user has come back without the member number.
func redirectToRestored(v *page.Visit) error {
	restored, err := readUser(v)
	if err != nil {
		return err
	}
	if restored.MemberNumber == "" {
		return redirectToUserWith(v, v.T(notices["restore"])+" "+v.T(numberIsTaken))
	}
	return redirectToUser(v, "restore")
}

const numberIsTaken = "The member number is not restored, because someone else has it now."

func act(v *page.Visit, name string, u *api.User) ([]page.UserError, error) {
	switch name {
	case "disable":
		return setState(v, u, "DISABLED")
	case "enable":
		return setState(v, u, "ACTIVE")
	case "invite":
		done, err := api.InviteUser(v, u.Id)
		return done.InviteUser.UserErrors, err
	case "reset":
		return mailReset(v, u)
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
	return nil, page.ErrNoPage
}

func setState(v *page.Visit, u *api.User, state string) ([]page.UserError, error) {
	_, errs, err := update(v, u, page.Input{"state": state}, u.Version)
	return errs, err
}

// handOverLink answers with the link itself, which a redirect would put into an address.
func handOverLink(v *page.Visit) error {
	made, err := api.CreatePasswordLink(v, v.Request.PathValue("id"))
	if err != nil {
		return err
	}
	if errs := made.CreatePasswordLink.UserErrors; len(errs) > 0 {
		return showUserWith(v, errs)
	}
	v.KeepSecret(made.CreatePasswordLink.Link)
	return showLink(v, made.CreatePasswordLink.Link)
}

func showLink(v *page.Visit, link string) error {
	u, err := readUser(v)
	if err != nil {
		return err
	}
	content := struct {
		User *api.User
		Link string
	}{u, link}
	title := v.T("A password link for %s", u.FriendlyName)
	return v.Show(templates, page.View{Template: "link", Title: title, Section: "users", Content: content})
}
