package console

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
)

// clubForm adds a club, or renames the one with the id.
type clubForm struct {
	ID, Name, Error string
	IsTyped         bool
	// Was and Began are as in a field.
	Was, Began string
}

func (v *visit) postedClub() clubForm {
	return clubForm{ID: v.form.Get("id"), Name: roster.Trimmed(v.form.Get("name")), IsTyped: v.form != nil, Was: v.form.Get("was.name")}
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
		forms = append(forms, clubForm{ID: club.Id, Name: club.Name, Was: fingerprint(club.Name)})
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
	var present string
	if i := slices.IndexFunc(c.Clubs, func(stored api.Club) bool { return stored.Id == club.ID }); i >= 0 {
		present = c.Clubs[i].Name
	}
	if club.Was != "" && club.Was != fingerprint(present) && club.Name != present {
		club.Was, club.Began = fingerprint(present), club.Was
		club.Error = v.t("Meanwhile, someone else has set this to “%s”. Save again to replace that with yours.", present)
		return v.showClubs(club)
	}
	q := question{
		Title:        v.t("A second club named “%s”?", club.Name),
		Consequences: []string{v.t("Another club already has this name. In lists and forms, nobody could tell the two apart.")},
		Button:       v.t("Use the name anyway"),
	}
	if v.viewer.ManagesClubs() && club.hasNamesakeIn(c.Clubs) && !v.hasConfirmed(q) {
		return v.ask(q, "clubs")
	}

	errs, err := v.storeClub(club, present)
	if err != nil {
		return err
	}
	if len(errs) > 0 {
		club.Error = v.explain(errs[0])
		return v.showClubs(club)
	}
	return v.redirect("/clubs", "saved")
}

func (v *visit) storeClub(club clubForm, presentName string) ([]userError, error) {
	if club.ID == "" {
		created, err := api.CreateClub(v, club.Name)
		return created.CreateClub.UserErrors, err
	}
	renamed, err := api.UpdateClub(v, club.ID, club.Name, presentName)
	return renamed.UpdateClub.UserErrors, err
}

// hasNamesakeIn reports whether a reader would take another club's name for this one.
func (f clubForm) hasNamesakeIn(clubs []api.Club) bool {
	return slices.ContainsFunc(clubs, func(other api.Club) bool { return other.Id != f.ID && asSearched(other.Name) == asSearched(f.Name) })
}

var plainLetters = strings.NewReplacer("ae", "a", "oe", "o", "ue", "u", "æ", "a", "œ", "o", "ø", "o", "ł", "l", "đ", "d")

// asSearched drops what the search ignores: case, accents, punctuation, and the way to write an umlaut.
func asSearched(name string) string {
	isIgnored := func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.So) }
	return plainLetters.Replace(strings.Join(strings.FieldsFunc(norm.NFD.String(cases.Fold().String(name)), isIgnored), ""))
}
