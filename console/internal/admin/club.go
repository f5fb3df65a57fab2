package admin

import (
	"slices"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
)

func showClubs(v *page.Visit) error {
	return renderClubs(v, postedName(v))
}

func renderClubs(v *page.Visit, typed nameForm) error {
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	var stored []nameForm
	for _, club := range c.Clubs {
		stored = append(stored, nameForm{ID: club.Id, Name: club.Name, Was: page.Fingerprint(club.Name)})
	}
	return showNames(v, page.View{Template: "clubs", Title: v.T("Clubs"), Section: "clubs"}, stored, typed)
}

func saveClub(v *page.Visit) error {
	club := postedName(v)
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	var present string
	if i := slices.IndexFunc(c.Clubs, func(stored page.Club) bool { return stored.Id == club.ID }); i >= 0 {
		present = c.Clubs[i].Name
	}
	if meetsOthersName(v, &club, present) {
		return renderClubs(v, club)
	}
	q := page.Question{
		Title:        v.T("A second club named “%s”?", club.Name),
		Consequences: []string{v.T("Another club already has this name. In lists and forms, nobody could tell the two apart.")},
		Button:       v.T("Use the name anyway"),
	}
	if v.Viewer.ManagesClubs() && club.hasNamesakeIn(c.Clubs) && !v.HasConfirmed(q) {
		return v.Ask(q, "clubs")
	}

	errs, err := storeClub(v, club, present)
	if err != nil {
		return err
	}
	if len(errs) > 0 {
		club.Error = v.Explain(errs[0])
		return renderClubs(v, club)
	}
	return v.Redirect("/clubs", "saved")
}

func storeClub(v *page.Visit, club nameForm, presentName string) ([]page.UserError, error) {
	if club.ID == "" {
		created, err := api.CreateClub(v, club.Name)
		return created.CreateClub.UserErrors, err
	}
	renamed, err := api.UpdateClub(v, club.ID, club.Name, presentName)
	return renamed.UpdateClub.UserErrors, err
}

// hasNamesakeIn reports whether a reader would take another club's name for this one.
func (f nameForm) hasNamesakeIn(clubs []page.Club) bool {
	return slices.ContainsFunc(clubs, func(other page.Club) bool {
		return other.Id != f.ID && page.SearchKey(other.Name) == page.SearchKey(f.Name)
	})
}
