package console

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
)

// clubForm adds a club, or renames the one with the id.
type clubForm struct {
	ID, Name, Error string
	IsTyped         bool
}

func (v *visit) postedClub() clubForm {
	return clubForm{ID: v.form.Get("id"), Name: roster.Trimmed(v.form.Get("name")), IsTyped: v.form != nil}
}

func showClubs(v *visit) error {
	return v.showClubs(v.postedClub())
}

// showClubs shows a form that was not saved in its place.
func (v *visit) showClubs(typed clubForm) error {
	if !v.viewer.ManagesClubs() {
		return errForbidden
	}
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	shown := page{Template: "clubs", Title: v.t("Clubs"), Section: "clubs"}
	if typed.Error != "" {
		shown.Problems = []string{v.t("Please check the marked fields.")}
	}
	forms := []clubForm{{}}
	for _, club := range c.Clubs {
		forms = append(forms, clubForm{ID: club.Id, Name: club.Name})
	}
	for i := range forms {
		if forms[i].ID == typed.ID {
			forms[i] = typed
		}
	}
	shown.Content = forms
	return v.show(shown)
}

func saveClub(v *visit) error {
	club := v.postedClub()
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	q := question{
		Title:        v.t("A second club named “%s”?", club.Name),
		Consequences: []string{v.t("Another club already has this name. In lists and forms, nobody could tell the two apart.")},
		Button:       v.t("Use the name anyway"),
	}
	if v.viewer.ManagesClubs() && club.hasNamesakeIn(c.Clubs) && !v.hasConfirmed(q) {
		return v.ask(q, "clubs")
	}

	errs, err := v.storeClub(club)
	if err != nil {
		return err
	}
	if len(errs) > 0 {
		club.Error = v.explain(errs[0])
		return v.showClubs(club)
	}
	return v.redirect("/clubs", "saved")
}

func (v *visit) storeClub(club clubForm) ([]userError, error) {
	if club.ID == "" {
		created, err := api.CreateClub(v, club.Name)
		return created.CreateClub.UserErrors, err
	}
	renamed, err := api.UpdateClub(v, club.ID, club.Name)
	return renamed.UpdateClub.UserErrors, err
}

// hasNamesakeIn reports whether a reader would take another club's name for this one.
func (f clubForm) hasNamesakeIn(clubs []api.Club) bool {
	plain := func(name string) string { return norm.NFC.String(strings.Join(strings.Fields(name), " ")) }
	return slices.ContainsFunc(clubs, func(other api.Club) bool {
		return other.Id != f.ID && strings.EqualFold(plain(other.Name), plain(f.Name))
	})
}
