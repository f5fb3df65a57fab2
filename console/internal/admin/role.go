package admin

import (
	"slices"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
)

func showRoles(v *page.Visit) error {
	return renderRoles(v, postedName(v))
}

func renderRoles(v *page.Visit, typed nameForm) error {
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	var stored []nameForm
	for _, role := range c.Roles {
		if role.IsCustom && role.Club == nil {
			stored = append(stored, nameForm{ID: role.Id, Name: role.Name, Was: page.Fingerprint(role.Name), Key: role.Key})
		}
	}
	return showNames(v, page.View{Template: "roles", Title: v.T("Roles"), Section: "roles"}, stored, typed)
}

func saveRole(v *page.Visit) error {
	typed := postedName(v)
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	at := slices.IndexFunc(c.Roles, func(role page.Role) bool { return role.Id == typed.ID })
	if at >= 0 && meetsOthersName(v, &typed, c.Roles[at].Name) {
		return renderRoles(v, typed)
	}
	errs, err := storeRole(v, typed)
	if err != nil {
		return err
	}
	if len(errs) > 0 {
		typed.Error = v.Explain(errs[0])
		return renderRoles(v, typed)
	}
	return v.Redirect("/roles", "saved")
}

func storeRole(v *page.Visit, role nameForm) ([]page.UserError, error) {
	if role.ID == "" {
		created, err := api.CreateRole(v, role.Name)
		return created.CreateRole.UserErrors, err
	}
	renamed, err := api.UpdateRole(v, role.ID, role.Name)
	return renamed.UpdateRole.UserErrors, err
}
