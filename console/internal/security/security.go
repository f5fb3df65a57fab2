package security

import (
	"errors"
	"net/url"

	"flsusers/console/internal/page"
	"flsusers/console/internal/security/api"
)

func readSecurity(v *page.Visit) (*api.Security, error) {
	read, err := api.ReadSecurity(v, v.Request.PathValue("id"))
	switch {
	case errors.Is(err, page.ErrBadRequest) || err == nil && read.User == nil:
		return nil, page.ErrNoUser
	case err == nil && !read.User.CanUpdate:
		return nil, page.ErrForbidden
	}
	return read.User, err
}

func showSecurity(v *page.Visit) error {
	u, err := readSecurity(v)
	if err != nil {
		return err
	}
	done, err := v.RecallSecret()
	if err != nil {
		return err
	}
	shown := page.View{
		Template: "security", Title: v.T("Security of %s", u.FriendlyName), Section: "users", Notice: done.Notice, Problems: done.Problems,
	}
	isOwn := u.Id == v.Viewer.Id
	if isOwn {
		shown.Title, shown.Section = v.T("Security"), "security"
	}
	var recoveryCodes string
	if unsaved := unsavedRecoveryCodes(v, done.RecoveryCodes); isOwn && unsaved != "" {
		if recoveryCodes, err = unusedAmong(v, unsaved); err != nil {
			return err
		}
		if recoveryCodes == "" {
			v.SetCookie(recoveryCookie, "")
			shown.Problems = []string{v.T(deadCodes)}
		}
	}
	if done.RecoveryCodes != "" && recoveryCodes == "" { // The notice is about those codes.
		shown.Notice = ""
	}
	events, err := recentEvents(v, u.Id)
	if err != nil {
		return err
	}
	shown.Content = struct {
		*api.Security
		IsOwn, MayProveAddress bool
		Token, RecoveryCodes   string
		Holders                holders
		Events                 []page.Entry
	}{u, isOwn, isOwn && v.Provider != nil && v.Graph.Rules.HasMail, done.Token, recoveryCodes, holdersOf(u.Sessions), events}
	return v.Show(templates, shown)
}

// recentEvents are those of the security log that the user has caused, or that are about the user.
func recentEvents(v *page.Visit, userID string) ([]page.Entry, error) {
	read, err := api.ReadRecentEvents(v, userID)
	if err != nil {
		return nil, err
	}
	return v.DescribeEvents(read.SecurityLog.Nodes)
}

// redirectToOwnSecurity leads to the viewer's own page, which then shows the result, such as a secret that cannot be read again later.
func redirectToOwnSecurity(v *page.Visit, done page.Result) error {
	query := url.Values{"result": {v.KeepResult(done)}}
	if next := v.WaitingApp(); next != "" {
		query.Set("next", next)
	}
	return v.Redirect(page.SecurityPage(v.Viewer.Id)+"?"+query.Encode(), "")
}
