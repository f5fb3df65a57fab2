package console

import (
	"fmt"
	"net/url"
	"strconv"
)

// action is a button on a user's page.
type action struct {
	// call is the mutation's field, with $id.
	call string
	// Question is asked first, with the user's name, if the action cannot wholly be undone.
	Question, Consequence, Button string
}

func setState(state int) string {
	return "updateUser(id: $id, input: {accountState: " + strconv.Itoa(state) + "})"
}

// actions have the keys of their notices.
var actions = map[string]action{
	"invite":   {call: "inviteUser(id: $id)"},
	"unblock":  {call: "unblockUser(id: $id)"},
	"sign-out": {call: "signOutEverywhere(id: $id)"},
	"disable":  {call: setState(disabledState)},
	"enable":   {call: setState(activeState)},
	"restore":  {call: "restoreUser(id: $id)"},
	"delete": {
		call: "deleteUser(id: $id)", Question: "Delete %s?", Button: "Delete",
		Consequence: "The user can no longer sign in, and the user name becomes free. You can restore the account later, but not its password.",
	},
	"erase": {
		call: "eraseUser(id: $id)", Question: "Erase %s for good?", Button: "Erase for good",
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
	if !u.CanDelete && !u.CanRestore {
		return errForbidden
	}
	return v.show(page{Template: "ask", Title: v.t(asked.Question, u.FriendlyName), Section: "users", Content: struct {
		action
		Name string
		User *user
	}{asked, name, u}})
}

func actOnUser(v *visit) error {
	name, id := v.r.PathValue("action"), v.r.PathValue("id")
	chosen, isKnown := actions[name]
	if !isKnown {
		return errNoPage
	}
	done, err := v.mutate(fmt.Sprintf(`mutation($id: UUID!) { result: %s {`+userErrors+`} }`, chosen.call), variables{"id": id})
	switch {
	case err != nil:
		return err
	case len(done.UserErrors) > 0:
		return v.showUserWith(done.UserErrors)
	case name == "sign-out" && id == v.viewer.ID:
		return v.endSession()
	}
	return v.redirect("/users/"+id, name)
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
