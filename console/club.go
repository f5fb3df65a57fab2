package console

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"flsusers/console/internal/api"
)

func showClubs(v *visit) error {
	return v.showClubs(v.postedName())
}

func (v *visit) showClubs(typed nameForm) error {
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	var stored []nameForm
	for _, club := range c.Clubs {
		stored = append(stored, nameForm{ID: club.Id, Name: club.Name, Was: fingerprint(club.Name)})
	}
	return v.showNames(page{Template: "clubs", Title: v.t("Clubs"), Section: "clubs"}, stored, typed)
}

func saveClub(v *visit) error {
	club := v.postedName()
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	var present string
	if i := slices.IndexFunc(c.Clubs, func(stored api.Club) bool { return stored.Id == club.ID }); i >= 0 {
		present = c.Clubs[i].Name
	}
	if v.meetsOthersName(&club, present) {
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

func (v *visit) storeClub(club nameForm, presentName string) ([]userError, error) {
	if club.ID == "" {
		created, err := api.CreateClub(v, club.Name)
		return created.CreateClub.UserErrors, err
	}
	renamed, err := api.UpdateClub(v, club.ID, club.Name, presentName)
	return renamed.UpdateClub.UserErrors, err
}

// hasNamesakeIn reports whether a reader would take another club's name for this one.
func (f nameForm) hasNamesakeIn(clubs []api.Club) bool {
	return slices.ContainsFunc(clubs, func(other api.Club) bool { return other.Id != f.ID && asSearched(other.Name) == asSearched(f.Name) })
}

var plainLetters = strings.NewReplacer("ae", "a", "oe", "o", "ue", "u", "æ", "a", "œ", "o", "ø", "o", "ł", "l", "đ", "d")

// asSearched drops what the search ignores: case, accents, punctuation, and the way to write an umlaut.
func asSearched(name string) string {
	isIgnored := func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.So) }
	return plainLetters.Replace(strings.Join(strings.FieldsFunc(norm.NFD.String(cases.Fold().String(name)), isIgnored), ""))
}
