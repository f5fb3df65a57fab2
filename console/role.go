package console

import (
	"slices"

	"flsusers/console/internal/api"
)

func showRoles(v *visit) error {
	return v.showRoles(v.postedName())
}

func (v *visit) showRoles(typed nameForm) error {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	var stored []nameForm
	for _, role := range c.Roles {
		if role.IsCustom && role.Club == nil {
			stored = append(stored, nameForm{ID: role.Id, Name: role.Name, Was: fingerprint(role.Name), Key: role.Key})
		}
	}
	return v.showNames(page{Template: "roles", Title: v.t("Roles"), Section: "roles"}, stored, typed)
}

func saveRole(v *visit) error {
	typed := v.postedName()
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	at := slices.IndexFunc(c.Roles, func(role api.Role) bool { return role.Id == typed.ID })
	if at >= 0 && v.meetsOthersName(&typed, c.Roles[at].Name) {
		return v.showRoles(typed)
	}
	errs, err := v.storeRole(typed)
	if err != nil {
		return err
	}
	if len(errs) > 0 {
		typed.Error = v.explain(errs[0])
		return v.showRoles(typed)
	}
	return v.redirect("/roles", "saved")
}

func (v *visit) storeRole(role nameForm) ([]userError, error) {
	if role.ID == "" {
		created, err := api.CreateRole(v, role.Name)
		return created.CreateRole.UserErrors, err
	}
	renamed, err := api.UpdateRole(v, role.ID, role.Name)
	return renamed.UpdateRole.UserErrors, err
}
