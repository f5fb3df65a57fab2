package admin

import (
	"errors"
	"net/http"
	"slices"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
	"flsusers/internal/refusal"
)

// readRole returns the role that the path names, also if it is deleted.
func readRole(v *page.Visit) (page.Role, error) {
	found, err := api.FindRoles(v, []string{v.Request.PathValue("id")})
	switch {
	case errors.Is(err, page.ErrBadRequest) || err == nil && len(found.Roles) == 0:
		return page.Role{}, page.Fail(http.StatusNotFound, "There is no role with this id.")
	case err != nil:
		return page.Role{}, err
	}
	return found.Roles[0], nil
}

func hasReason(errs []page.UserError, reason refusal.Reason) bool {
	return slices.ContainsFunc(errs, func(e page.UserError) bool { return page.ReasonOf(e) == reason })
}

func showRoleDeletion(v *page.Visit) error {
	role, err := readRole(v)
	if err != nil {
		return err
	}
	tried, err := api.DeleteRole(v, role.Id, true)
	if err != nil {
		return err
	}
	if hasReason(tried.DeleteRole.UserErrors, refusal.NoSuchRole) { // After Back, or in a second tab.
		return v.Redirect(rolesPath(v, clubIDOf(role)), "")
	}
	return renderRoleDeletion(v, role, tried.DeleteRole)
}

// renderRoleDeletion asks whether to delete the role, or else says what is in the way.
func renderRoleDeletion(v *page.Visit, role page.Role, outcome api.RoleDeletion) error {
	content := struct {
		Role      page.Role
		Back      string
		Obstacles []string
		Holders   api.Holders
		AppNames  []string
	}{Role: role, Back: rolesPath(v, clubIDOf(role)), AppNames: outcome.AppNames}
	for _, e := range outcome.UserErrors {
		content.Obstacles = append(content.Obstacles, v.Explain(e))
	}
	if hasReason(outcome.UserErrors, refusal.RoleHasHolders) {
		holders, err := api.ListHolders(v, role.Id, clubIDOf(role))
		if err != nil {
			return err
		}
		content.Holders = holders.Users
	}
	name := v.RoleName(role)
	shown := page.View{Template: "delete-role", Title: v.T("Delete the role “%s”?", name), Section: "roles", Content: content}
	if content.Obstacles != nil {
		shown.Title = v.T("The role “%s” cannot be deleted", name)
	}
	if v.Request.Method == http.MethodPost {
		shown.Problems = []string{v.T("Nothing was changed.")}
	}
	return v.Show(templates, shown)
}

// deleteRole takes one that is gone for deleted, since another tab may have done it.
func deleteRole(v *page.Visit) error {
	role, err := readRole(v)
	if err != nil {
		return err
	}
	deleted, err := api.DeleteRole(v, role.Id, false)
	if err != nil {
		return err
	}
	if errs := deleted.DeleteRole.UserErrors; len(errs) > 0 && !hasReason(errs, refusal.NoSuchRole) {
		return renderRoleDeletion(v, role, deleted.DeleteRole)
	}
	done := page.Result{Notice: v.T("The role “%s” was deleted.", role.Name)}
	return v.RedirectWithResult(rolesPath(v, clubIDOf(role)), done)
}
