package admin

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/google/uuid"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
	"flsusers/internal/texts"
)

// A page of roles manages either those that all clubs share, or one club's own. So it stays short, however many clubs there are.

// rolesPage is one such page.
type rolesPage struct {
	// Club is empty for the shared roles.
	Club page.Club
	// Clubs are those that the viewer sees.
	Clubs []page.Club
	// Path is under the console.
	Path string
}

// readRolesPage finds the page of the address. Without a club in it, a club's administrator gets that club's.
func readRolesPage(v *page.Visit) (rolesPage, error) {
	listed, err := api.ListClubs(v)
	if err != nil {
		return rolesPage{}, err
	}
	clubID := v.Request.PathValue("id")
	if !v.Viewer.ManagesClubs() {
		clubID = cmp.Or(clubID, v.Viewer.ClubId)
	}
	shown := rolesPage{Clubs: listed.Clubs, Path: rolesPath(v, clubID)}
	if clubID != "" {
		club := findClub(listed.Clubs, clubID)
		if club == nil {
			return rolesPage{}, errNoClub
		}
		shown.Club = *club
	}
	return shown, nil
}

// rolesPath leads to a club's own roles, or without a club to the shared ones.
func rolesPath(v *page.Visit, clubID string) string {
	if clubID == "" || !v.Viewer.ManagesClubs() {
		return "/roles"
	}
	return "/clubs/" + url.PathEscape(clubID) + "/roles"
}

// readRolesSeenBy returns the shared roles and the club's own, by name. Without a club, it returns only the shared ones.
func readRolesSeenBy(v *page.Visit, clubID string) ([]page.Role, error) {
	listed, err := api.ListRoles(v, cmp.Or(clubID, uuid.Nil.String())) // No club has that id.
	slices.SortFunc(listed.Roles, func(a, b page.Role) int { return page.CompareNames(v.RoleName(a), v.RoleName(b)) })
	return listed.Roles, err
}

// clubIDOf is empty for a shared role.
func clubIDOf(role page.Role) string {
	if role.Club == nil {
		return ""
	}
	return role.Club.Id
}

func showRoles(v *page.Visit) error {
	if v.Request.URL.Query().Has("club") { // From the page's choice of a club.
		return v.Redirect(rolesPath(v, v.Query("club")), "")
	}
	shown, err := readRolesPage(v)
	if err != nil {
		return err
	}
	return shown.render(v, postedName(v))
}

func (p rolesPage) render(v *page.Visit, typed nameForm) error {
	roles, err := readRolesSeenBy(v, p.Club.Id)
	if err != nil {
		return err
	}
	var stored []nameForm
	var others []page.Role
	for _, role := range roles {
		if role.IsCustom && clubIDOf(role) == p.Club.Id {
			stored = append(stored, nameForm{ID: role.Id, Name: role.Name, Was: page.Fingerprint(role.Name), Key: role.Key})
		} else {
			others = append(others, role)
		}
	}
	choice := &page.Field{Name: "club", Label: v.T("Club"), Kind: page.SelectKind, Value: p.Club.Id, Options: clubsOrAll(v, p.Clubs)}
	shown := page.View{Template: "roles", Title: v.T("Roles that all clubs share"), Section: "roles"}
	if p.Club.Id != "" {
		shown.Title = v.T("Roles of “%s”", p.Club.Name)
	}
	return showNames(v, shown, stored, typed, func(forms []nameForm) any {
		return struct {
			Path, ClubID, OtherRoles string
			Choice                   *page.Field
			Forms                    []nameForm
		}{p.Path, p.Club.Id, v.RoleNames(others), choice, forms}
	})
}

func saveRole(v *page.Visit) error {
	typed := postedName(v)
	shown, err := readRolesPage(v)
	if err != nil {
		return err
	}
	// Every club sees a shared role, so for one of those this reads the roles of all clubs.
	neighbours, err := api.ListRoles(v, shown.Club.Id)
	if err != nil {
		return err
	}
	var present string
	if at := slices.IndexFunc(neighbours.Roles, func(role page.Role) bool { return role.Id == typed.ID }); at >= 0 {
		present = neighbours.Roles[at].Name
		if meetsOthersName(v, &typed, present) {
			return shown.render(v, typed)
		}
	}

	q, hasLookalike := askAboutLookalike(v, typed, neighbours.Roles)
	mustAsk := hasLookalike && typed.Name != present && !v.HasConfirmed(q)
	errs, err := storeRole(v, typed, shown.Club.Id, mustAsk) // A name that would be refused anyway needs no question.
	switch {
	case err != nil:
		return err
	case len(errs) > 0:
		typed.Error = v.Explain(errs[0])
		return shown.render(v, typed)
	case mustAsk:
		return v.Ask(q, "roles")
	}
	return v.Redirect(shown.Path, "saved")
}

func storeRole(v *page.Visit, role nameForm, clubID string, dryRun bool) ([]page.UserError, error) {
	if role.ID == "" {
		created, err := api.CreateRole(v, role.Name, clubID, dryRun)
		return created.CreateRole.UserErrors, err
	}
	renamed, err := api.UpdateRole(v, role.ID, role.Name, dryRun)
	return renamed.UpdateRole.UserErrors, err
}

// askAboutLookalike words the question about another role that a reader could take for the typed one, in any language.
func askAboutLookalike(v *page.Visit, typed nameForm, roles []page.Role) (q page.Question, hasLookalike bool) {
	isAlike := lookingLike(typed.Name)
	for _, role := range roles {
		names := namesOf(role)
		at := slices.IndexFunc(names, isAlike)
		if at < 0 || role.Id == typed.ID {
			continue
		}
		found := v.T("All clubs already have the role “%s”.", names[at])
		if role.Club != nil {
			found = v.T("The club “%s” already has the role “%s”.", role.Club.Name, names[at])
		}
		return page.Question{
			Title:        v.T("A second role named “%s”?", typed.Name),
			Consequences: []string{found, v.T("In lists and forms, the two would be hard to tell apart.")},
			Button:       v.T("Use the name anyway"),
		}, true
	}
	return page.Question{}, false
}

// namesOf returns each name under which a role is shown to someone.
func namesOf(role page.Role) []string {
	names := []string{role.Name}
	for _, language := range texts.All {
		names = append(names, language.RoleName(role.Key, role.Name))
	}
	return slices.Compact(names)
}
