package security

import (
	"flsusers/console/internal/page"
	"flsusers/console/internal/security/api"
	"flsusers/internal/charset"
)

func showAddressForm(v *page.Visit) error {
	return renderAddressForm(v, nil)
}

func renderAddressForm(v *page.Visit, errs []page.UserError) error {
	read, err := api.SendsMail(v)
	if err != nil {
		return err
	}
	form := confirmedForm{Title: v.T("Change your email"), Button: v.T("Change the email"), Back: "/users/" + v.Viewer.Id}
	form.Fields = []*page.Field{
		{
			Name: "newAddress", Label: v.T("New email"), Kind: page.EmailKind,
			Value: v.Form.Get("newAddress"), IsRequired: true, Autocomplete: "email",
		},
	}
	if read.Service.SendsMail {
		form.Lead = v.T("We will mail a link to the new address. Your present one stays until you have opened that link.")
		form.Button = v.T("Send the link")
	}
	return askForPassword(v, form, errs)
}

func requestAddressChange(v *page.Visit) error {
	before, err := api.ReadSecurity(v, v.Viewer.Id)
	if err != nil {
		return err
	}
	answer, err := api.RequestAddressChange(v, charset.Trimmed(v.Form.Get("newAddress")), v.Form.Get("password"))
	requested, profile := answer.RequestAddressChange, "/users/"+v.Viewer.Id
	switch {
	case err != nil:
		return err
	case len(requested.UserErrors) > 0:
		return renderAddressForm(v, requested.UserErrors)
	case requested.User.PendingAddress != "":
		return v.Redirect(profile, "address")
	case requested.User.NotificationEmail != before.User.NotificationEmail:
		return v.Redirect(profile, "saved")
	}
	return v.Redirect(profile, "address-stays")
}
