package console

import "flsusers/console/internal/api"

func showAddressForm(v *visit) error {
	return v.showAddressForm(nil)
}

func (v *visit) showAddressForm(errs []userError) error {
	f := &form{Fields: []*field{
		{Name: "newAddress", Label: v.t("New email"), Kind: textKind, Value: v.form.Get("newAddress"), IsRequired: true, Autocomplete: "email"},
		v.userNameField(v.viewer.UserName),
		{Name: "password", Label: v.t("Present password"), Kind: passwordKind, IsRequired: true, Autocomplete: "current-password"},
	}}
	v.report(f, errs)
	return v.show(page{Template: "address", Title: v.t("Change your email"), Section: "profile", Problems: f.problems, Content: f})
}

func requestAddressChange(v *visit) error {
	requested, err := api.RequestAddressChange(v, trimmed(v.form.Get("newAddress")), v.form.Get("password"))
	if err != nil {
		return err
	}
	if errs := requested.RequestAddressChange.UserErrors; len(errs) > 0 {
		return v.showAddressForm(errs)
	}
	if requested.RequestAddressChange.User.PendingAddress == "" {
		return v.redirect("/users/"+v.viewer.Id, "address-stays")
	}
	return v.redirect("/users/"+v.viewer.Id, "address")
}
