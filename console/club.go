package console

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// clubForm adds a club, or renames the one with the id.
type clubForm struct {
	ID, Name, Error string
}

func (v *visit) postedClub() clubForm {
	return clubForm{ID: v.form.Get("id"), Name: trimmed(v.form.Get("name"))}
}

func showClubs(v *visit) error {
	return v.showClubs(v.postedClub())
}

// showClubs shows a form that was not saved in its place.
func (v *visit) showClubs(typed clubForm) error {
	if !v.viewer.ManagesClubs() {
		return errForbidden
	}
	c, err := v.readCatalog()
	if err != nil {
		return err
	}
	shown := page{Template: "clubs", Title: v.t("Clubs"), Section: "clubs"}
	if typed.Error != "" {
		shown.Problems = []string{v.t("Please check the marked fields.")}
	}
	forms := []clubForm{{}}
	for _, club := range optionsOf(c.Clubs) {
		forms = append(forms, clubForm{ID: club.Value, Name: club.Label})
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
	c, err := v.readCatalog()
	if err != nil {
		return err
	}
	q := question{
		Title:        v.t("A second club named “%s”?", club.Name),
		Consequences: []string{v.t("Another club already has this name. In lists and forms, nobody could tell the two apart.")},
		Button:       v.t("Use the name anyway"),
	}
	if v.viewer.ManagesClubs() && club.hasNamesakeIn(optionsOf(c.Clubs)) && !v.hasConfirmed(q) {
		return v.ask(q, "clubs")
	}

	mutation := `mutation($name: String!) { result: createClub(name: $name) {` + userErrors + `} }`
	if club.ID != "" {
		mutation = `mutation($id: UUID!, $name: String!) { result: updateClub(id: $id, name: $name) {` + userErrors + `} }`
	}
	saved, err := v.mutate(mutation, variables{"id": club.ID, "name": club.Name})
	if err != nil {
		return err
	}
	if len(saved.UserErrors) > 0 {
		club.Error = v.explain(saved.UserErrors[0])
		return v.showClubs(club)
	}
	return v.redirect("/clubs", "saved")
}

// hasNamesakeIn reports whether a reader would take another club's name for this one.
func (f clubForm) hasNamesakeIn(clubs []option) bool {
	plain := func(name string) string { return norm.NFC.String(strings.Join(strings.Fields(name), " ")) }
	return slices.ContainsFunc(clubs, func(other option) bool {
		return other.Value != f.ID && strings.EqualFold(plain(other.Label), plain(f.Name))
	})
}
