package console

import (
	"fmt"
	"net/url"
)

// action is a button on a user's page.
type action struct {
	// mutation takes the user's id. Without one, the action sets the account's state.
	mutation string
	state    int
	// Question is asked first, with the user's name, if the action cannot wholly be undone.
	Question, Consequence, Button string
}

const (
	activeState   = 1
	disabledState = 10
)

// actions have the keys of their notices.
var actions = map[string]action{
	"invite":   {mutation: "inviteUser"},
	"unblock":  {mutation: "unblockUser"},
	"sign-out": {mutation: "signOutEverywhere"},
	"disable":  {state: disabledState},
	"enable":   {state: activeState},
	"restore":  {mutation: "restoreUser"},
	"delete": {
		mutation: "deleteUser", Question: "Delete %s?", Button: "Delete",
		Consequence: "The user can no longer sign in, and the user name becomes free. You can restore the account later, but not its password.",
	},
	"erase": {
		mutation: "eraseUser", Question: "Erase %s for good?", Button: "Erase for good",
		Consequence: "The names, the email and the remarks are removed from the account and its history. This cannot be undone.",
	},
}

func askBeforeAction(v *visit) error {
	name := v.r.PathValue("action")
	asked := actions[name]
	if asked.Question == "" {
		return v.redirect("/users/"+url.PathEscape(v.r.PathValue("id")), "")
	}
	u, _, err := v.readUser()
	if err != nil {
		return err
	}
	if u.Status == "ERASED" || name == "delete" && u.IsDeleted() {
		return v.redirect("/users/"+u.ID, "") // As after Back.
	}
	if !u.CanDelete && !u.CanRestore {
		return errForbidden
	}
	return v.show(page{Template: "ask", Title: v.t(asked.Question, u.FriendlyName), Section: "users", Content: struct {
		action
		Name string
		User *user
	}{asked, name, u}})
}

// showActionAgain shows the page that holds the action's button.
func showActionAgain(v *visit) error {
	if actions[v.r.PathValue("action")].Question != "" {
		return askBeforeAction(v)
	}
	return showUser(v)
}

func actOnUser(v *visit) error {
	name := v.r.PathValue("action")
	chosen, isKnown := actions[name]
	if !isKnown {
		return errNoPage
	}
	u, _, err := v.readUser()
	if err != nil {
		return err
	}
	isDoneAlready := name == "delete" && u.IsDeleted()
	if isDoneAlready {
		return v.redirectToUser(name)
	}
	errs, err := v.act(chosen, u)
	switch {
	case err != nil:
		return err
	case isConflict(errs):
		return actOnUser(v)
	case len(errs) > 0:
		return v.showUserWith(errs)
	case u.ID == v.viewer.ID && (name == "sign-out" || name == "delete"):
		return v.endSession("signed-out")
	}
	return v.redirectToUser(name)
}

func (v *visit) act(chosen action, u *user) ([]userError, error) {
	if chosen.mutation == "" {
		return v.update(u, variables{"accountState": chosen.state}, false)
	}
	done, err := v.mutate(fmt.Sprintf(`mutation($id: UUID!) { result: %s(id: $id) {`+userErrors+`} }`, chosen.mutation), variables{"id": u.ID})
	return done.UserErrors, err
}

// handOverLink answers with the link itself, which a redirect would put into an address.
func handOverLink(v *visit) error {
	u, _, err := v.readUser()
	if err != nil {
		return err
	}
	made, err := v.mutate(`mutation($id: UUID!) { result: createPasswordLink(id: $id) { link`+userErrors+`} }`, variables{"id": u.ID})
	if err != nil {
		return err
	}
	if len(made.UserErrors) > 0 {
		return v.showUserWith(made.UserErrors)
	}
	return v.show(page{Template: "link", Title: v.t("A password link for %s", u.FriendlyName), Section: "users", Content: struct {
		User *user
		Link string
	}{u, made.Link}})
}
