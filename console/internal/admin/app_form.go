package admin

import (
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
)

// appForm shows what was typed in place of what is stored.
func appForm(v *page.Visit, stored api.App) (*page.Form, error) {
	listed, err := api.ListClubs(v)
	if err != nil {
		return nil, err
	}
	club := &page.Field{Name: "clubId", Kind: page.OptionalSelectKind, Value: stored.ClubId, Options: clubsOrAll(v, listed.Clubs)}
	role := &page.Field{Name: "roleId", Kind: page.OptionalSelectKind, Value: stored.RoleId}
	f := &page.Form{Fields: []*page.Field{
		{
			Name: "name", Kind: page.NameKind, Value: stored.Name, IsRequired: true, Autocomplete: "off",
			Hint: "Members see it when they sign in.",
		},
		{
			Name: "redirectUris", Kind: page.LinesKind, Value: strings.Join(stored.RedirectUris, "\n"),
			Hint: "One to a line. The app calls this its redirect URI or callback URL. A phone app's looks like org.example.app:/back.",
		},
		{
			Name: "signedOutUris", Kind: page.LinesKind, Value: strings.Join(stored.SignedOutUris, "\n"),
			Hint: "One to a line, if the app has any.",
		},
		{
			Name: "backchannelLogoutUri", Kind: page.URLKind, Value: stored.BackchannelLogoutUri, Autocomplete: "off",
			Hint: "If the app has a back-channel logout URL, we tell it there when a member signs out or loses access.",
		},
		{
			Name: "homeUrl", Kind: page.URLKind, Value: stored.HomeUrl, Autocomplete: "off",
			Hint: "If you fill this in, members who may use the app find a link to it on their profile.",
		},
		{
			Name: "confirmsAccount", Kind: page.CheckboxKind, Value: strconv.FormatBool(stored.ConfirmsAccount),
			Hint: "A member who is already signed in is asked first, so that the next person at a shared computer sees whose account it is.",
		},
		club,
		role,
		{
			Name: "needsProvedAddress", Kind: page.CheckboxKind, Value: strconv.FormatBool(stored.NeedsProvedAddress),
			Hint: "Tick this if the app finds its accounts by email, so that nobody gets into another member's account there.",
		},
		{Name: "isPublic", Kind: page.CheckboxKind, Value: strconv.FormatBool(stored.IsPublic), Hint: "Tick this for a phone app too."},
		{
			Name: "mayUseApi", Kind: page.CheckboxKind, Value: strconv.FormatBool(stored.MayUseApi),
			Hint: "A wiki or a forum does not need this.",
		},
		{Name: "mayAdminister", Kind: page.CheckboxKind, Value: strconv.FormatBool(stored.MayAdminister)},
	}}
	for _, control := range f.Fields {
		control.Label, control.Hint, control.Was = v.Texts.Label(control.Name), v.T(control.Hint), page.Fingerprint(control.Value)
		if typed, was, isEdited := v.Edited(control); isEdited {
			control.Value, control.Was, control.IsTyped = typed, was, true
		}
	}
	return f, offerRoles(v, role, club.Value)
}

// offerRoles fills the choice with the shared roles, and those of the app's club.
// A chosen role of another club stays in it. Otherwise the next save would open the app to all members without a word.
func offerRoles(v *page.Visit, choice *page.Field, clubID string) error {
	roles, err := readRolesSeenBy(v, clubID)
	if err != nil {
		return err
	}
	isChosen := func(role page.Role) bool { return role.Id == choice.Value }
	if choice.Value != "" && !slices.ContainsFunc(roles, isChosen) {
		chosen, err := api.FindRoles(v, []string{choice.Value})
		if err != nil {
			return err
		}
		roles = append(roles, chosen.Roles...)
	}
	choice.Options = append([]page.Option{{Value: "", Label: v.T("All")}}, v.RoleOptions(roles)...)
	choice.Hint = v.T("Only members of this club, and with this role, can sign in.") + " " +
		v.T("A role that club administrators can give needs a club. After choosing another club, press “Show this club's roles”.")
	return nil
}
