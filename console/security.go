package console

import (
	"errors"
	"net/url"
	"strconv"
	"strings"
	"time"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
	"flsusers/internal/device"
)

func securityPage(userID string) string {
	return "/users/" + userID + "/security"
}

func (v *visit) readSecurity() (*api.Security, error) {
	read, err := api.ReadSecurity(v, v.r.PathValue("id"))
	switch {
	case errors.Is(err, errBadRequest) || err == nil && read.User == nil:
		return nil, errNoUser
	case err == nil && !read.User.CanUpdate:
		return nil, errForbidden
	}
	return read.User, err
}

func showSecurity(v *visit) error {
	u, err := v.readSecurity()
	if err != nil {
		return err
	}
	done, err := v.recallResult()
	if err != nil {
		return err
	}
	shown := page{Template: "security", Title: v.t("Security of %s", u.FriendlyName), Section: "users", Notice: done.Notice, Problems: done.Problems}
	isOwn := u.Id == v.viewer.Id
	if isOwn {
		shown.Title, shown.Section = v.t("Security"), "security"
	}
	var recoveryCodes string
	if isOwn && u.HasSecondFactor {
		recoveryCodes = v.unsavedRecoveryCodes(done.RecoveryCodes)
	}
	shown.Content = struct {
		*api.Security
		IsOwn, MayProveAddress bool
		Token, RecoveryCodes   string
	}{u, isOwn, isOwn && v.Provider != nil && v.Graph.Rules.HasMail, done.Token, recoveryCodes}
	return v.show(shown)
}

// deviceName is the API's, with our word between the program and the system.
func (l *language) deviceName(described string) string {
	if program, system, hasBoth := strings.Cut(described, device.Joint); hasBoth {
		return l.t("%s on %s", program, system)
	}
	return described
}

// showSecret leads to the viewer's own page, which then shows the result, such as a secret that cannot be read again later.
func (v *visit) showSecret(done result) error {
	query := url.Values{"result": {v.keep(done)}}
	if next := v.waitingApp(); next != "" {
		query.Set("next", next)
	}
	return v.redirect(securityPage(v.viewer.Id)+"?"+query.Encode(), "")
}

// endOneSession takes one that is not found for ended, since another tab may have done it.
func endOneSession(v *visit) error {
	u, err := v.readSecurity()
	if err != nil {
		return err
	}
	if _, err := api.EndSession(v, v.form.Get("session")); err != nil {
		return err
	}
	return v.redirect(securityPage(u.Id), "ended")
}

func showTokenForm(v *visit) error {
	return v.showTokenForm(nil)
}

func (v *visit) showTokenForm(errs []userError) error {
	return v.askForPassword(confirmedForm{
		Title: v.t("Make an API token"), Button: v.t("Make the token"), Back: securityPage(v.viewer.Id),
		Lead: v.t("A token lets a script act with your rights, without your password."),
		Fields: []*field{
			{Name: "name", Label: v.t("What it is for"), Kind: textKind, Value: v.form.Get("name"), IsRequired: true, Autocomplete: "off"},
			{Name: "months", Label: v.t("Valid for"), Kind: selectKind, Value: v.form.Get("months"), Options: []option{
				{"12", v.t("One year")}, {"1", v.t("One month")},
			}},
			{Name: "readOnly", Label: v.t("It may only read"), Kind: checkboxKind, Value: strconv.FormatBool(v.form.Has("readOnly"))},
			{
				Name: "membersOnly", Label: v.t("It may change only ordinary members"), Kind: checkboxKind,
				Hint:  v.t("It can then neither change an administrator nor appoint one, and does not work in the flight log."),
				Value: strconv.FormatBool(v.form == nil || v.form.Has("membersOnly")),
			},
		},
	}, errs)
}

func createToken(v *visit) error {
	months, err := strconv.Atoi(v.form.Get("months"))
	if err != nil {
		return errBadRequest
	}
	name := roster.Trimmed(v.form.Get("name"))
	expiresAt := time.Now().AddDate(0, months, 0)
	made, err := api.CreateApiToken(v, name, v.form.Get("password"), v.form.Has("readOnly"), v.form.Has("membersOnly"), expiresAt)
	if err != nil {
		return err
	}
	if errs := made.CreateApiToken.UserErrors; len(errs) > 0 {
		return v.showTokenForm(errs)
	}
	notice := v.t("Here is your token. Copy it now, because it cannot be shown later.")
	return v.showSecret(result{Notice: notice, Token: made.CreateApiToken.Token})
}
