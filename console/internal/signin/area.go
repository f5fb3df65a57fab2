// Package signin is the console's area for signing in and out, the links from mails, and the pages on the way to an app.
package signin

import (
	"embed"

	"flsusers/console/internal/page"
	"flsusers/internal/mail"
	"flsusers/internal/oidc"
)

// Pages holds what only the demo has.
type Pages struct {
	Mailbox      *mail.Box
	DemoPassword string
}

// Area lists the addresses of these pages.
func (p Pages) Area() page.Area {
	return page.Area{Notices: notices, Routes: []page.Route{
		{Pattern: "GET /console/{$}", Access: page.Members, Serve: showStart},
		{Pattern: "GET /console/sign-in", Access: page.Anyone, Serve: p.showSignIn},
		{Pattern: "POST /console/sign-in", Access: page.Anyone, Serve: p.signIn},
		{Pattern: "GET /console/sign-in/code", Access: page.Anyone, Serve: showCodeForm},
		{
			Pattern: "POST /console/sign-in/code", Access: page.Anyone, Serve: signInWithCode,
			ShowSecret: repeatSignIn, SecretCookie: firstStepCookie,
		},
		{Pattern: "POST /console/sign-out", Access: page.Anyone, Serve: signOut},
		{Pattern: "GET /console" + oidc.AuthorizePage, Access: page.Anyone, Serve: authorizeApp},
		{Pattern: "POST /console" + oidc.AuthorizePage, Access: page.Anyone, Serve: confirmAccount},
		{Pattern: "GET /console" + oidc.SignOutPage, Access: page.Anyone, Serve: signOutOfApp},
		{Pattern: "POST /console" + oidc.SignOutPage, Access: page.Anyone, Serve: signOutOfApp},
		{Pattern: "GET /console/lost-password", Access: page.Anyone, Serve: showLostPassword},
		{Pattern: "POST /console/lost-password", Access: page.Anyone, Serve: requestLink},
		{Pattern: "GET /console/choose-password", Access: page.LinkHolders, Serve: openLink},
		{Pattern: "POST /console/choose-password", Access: page.LinkHolders, Serve: choosePassword},
		{Pattern: "GET /console/confirm", Access: page.LinkHolders, Serve: openLink},
		{Pattern: "POST /console/confirm", Access: page.LinkHolders, Serve: confirmAddress},
		{Pattern: "GET /console/mailbox", Access: page.Anyone, Serve: p.showMailbox},
	}}
}

var notices = map[string]string{
	"link-waits":        "Sign in first, so that we know that the address is yours.",
	"address-confirmed": "Your address is confirmed.",
	"address-shared":    "Your address is stored, but apps do not count it as yours, because another member has proved it first.",
	"signed-out-here":   "You are signed out. We cannot send you back to the app, because its request was faulty.",
	"chosen":            "Your password is set. Sign in with it.",
	"confirmed":         "Your address is confirmed. Sign in with your password.",
	"requested":         "If there is such an account, a mail with a link is on its way.",
}

//go:embed templates
var templateFiles embed.FS

var templates = page.NewTemplates(templateFiles, nil)
