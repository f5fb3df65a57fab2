package console

import (
	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
)

func showAddressForm(v *visit) error {
	return v.showAddressForm(nil)
}

func (v *visit) showAddressForm(errs []userError) error {
	read, err := api.ReadService(v)
	if err != nil {
		return err
	}
	form := confirmedForm{Title: v.t("Change your email"), Button: v.t("Change the email"), Back: "/users/" + v.viewer.Id, Fields: []*field{
		{Name: "newAddress", Label: v.t("New email"), Kind: emailKind, Value: v.form.Get("newAddress"), IsRequired: true, Autocomplete: "email"},
	}}
	if read.Service.SendsMail {
		form.Lead = v.t("We will mail a link to the new address. Your present one stays until you have opened that link.")
		form.Button = v.t("Send the link")
	}
	return v.askForPassword(form, errs)
}

func requestAddressChange(v *visit) error {
	before, err := api.ReadUser(v, v.viewer.Id, "")
	if err != nil {
		return err
	}
	answer, err := api.RequestAddressChange(v, roster.Trimmed(v.form.Get("newAddress")), v.form.Get("password"))
	requested, profile := answer.RequestAddressChange, "/users/"+v.viewer.Id
	switch {
	case err != nil:
		return err
	case len(requested.UserErrors) > 0:
		return v.showAddressForm(requested.UserErrors)
	case requested.User.PendingAddress != "":
		return v.redirect(profile, "address")
	case requested.User.NotificationEmail != before.User.NotificationEmail:
		return v.redirect(profile, "saved")
	}
	return v.redirect(profile, "address-stays")
}

func requestAddressProof(v *visit) error {
	answer, err := api.RequestAddressProof(v)
	if err != nil {
		return err
	}
	done := result{Notice: v.t("A link is on its way to your address. Open it in this browser.")}
	if errs := answer.RequestAddressProof.UserErrors; len(errs) > 0 {
		done = result{Problems: []string{v.explain(errs[0])}}
	}
	return v.showSecret(done)
}
