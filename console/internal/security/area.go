// Package security is the console's area for what protects an account: its password, address, second factor, sessions and tokens.
package security

import (
	"embed"

	"flsusers/console/internal/page"
)

// Area lists the addresses of these pages.
func Area() page.Area {
	return page.Area{Notices: notices, Routes: []page.Route{
		{Pattern: "GET /console/password", Access: page.AnyMember, Serve: showPasswordForm},
		{Pattern: "POST /console/password", Access: page.AnyMember, Serve: changePassword, FormPage: "/password"},
		{Pattern: "GET /console/address", Access: page.Members, Serve: showAddressForm},
		{Pattern: "POST /console/address", Access: page.Members, Serve: requestAddressChange, FormPage: "/address"},
		{Pattern: "GET /console/second-factor", Access: page.WithoutFactor, Serve: showSetUp},
		{Pattern: "POST /console/second-factor", Access: page.WithoutFactor, Serve: setUpSecondFactor, FormPage: page.SetUpPage},
		{Pattern: "POST /console/recovery-codes", Access: page.Members, Serve: forgetRecoveryCodes},
		{Pattern: "GET /console/new-recovery-codes", Access: page.Members, Serve: showRenewal},
		{Pattern: "POST /console/new-recovery-codes", Access: page.Members, Serve: renewRecoveryCodes, FormPage: "/new-recovery-codes"},
		{Pattern: "GET /console/address-proof", Access: page.Members, Serve: showProofStep},
		{Pattern: "POST /console/address-proof", Access: page.Members, Serve: requestAddressProof},
		{Pattern: "GET /console/token", Access: page.Members, Serve: showTokenForm},
		{Pattern: "POST /console/token", Access: page.Members, Serve: createToken, FormPage: "/token"},
		{Pattern: "GET /console/users/{id}/security", Access: page.Members, Serve: showSecurity},
		{Pattern: "POST /console/users/{id}/security", Access: page.Members, Serve: endHolder, FormPage: "/users/{id}/security"},
		{Pattern: "GET /console/users/{id}/second-factor", Access: page.Members, Serve: showRemoval},
		{
			Pattern: "POST /console/users/{id}/second-factor", Access: page.Members, Serve: removeSecondFactor,
			FormPage: "/users/{id}/second-factor",
		},
	}}
}

var notices = map[string]string{
	"codes-saved":   "Your recovery codes are no longer shown.",
	"address":       "A link is on its way to your new address. Open it to make the change.",
	"address-stays": "Your address stays as it is. No link to another one works any more.",
	"ended":         "The session has ended.",
	"removed":       "The second factor was removed.",
	"password":      "Your password was changed.",
}

//go:embed templates
var templateFiles embed.FS

var templates = page.NewTemplates(templateFiles, nil)
