package admin

import (
	"net/http"
	"slices"
	"strings"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
)

func showClubs(v *page.Visit) error {
	return renderClubs(v, postedName(v))
}

func renderClubs(v *page.Visit, typed nameForm) error {
	if !v.Viewer.ManagesClubs() {
		return page.ErrForbidden
	}
	listed, err := api.ListClubs(v)
	if err != nil {
		return err
	}
	var stored []nameForm
	for _, club := range listed.Clubs {
		stored = append(stored, nameForm{ID: club.Id, Name: club.Name, Was: page.Fingerprint(club.Name)})
	}
	shown := page.View{Template: "clubs", Title: v.T("Clubs"), Section: "clubs"}
	return showNames(v, shown, stored, typed, func(forms []nameForm) any { return forms })
}

var errNoClub = page.Fail(http.StatusNotFound, "There is no club with this id.")

// findClub returns the club with this id, or nil if it is not among them.
func findClub(clubs []page.Club, id string) *page.Club {
	at := slices.IndexFunc(clubs, func(club page.Club) bool { return strings.EqualFold(club.Id, id) })
	if at < 0 {
		return nil
	}
	return &clubs[at]
}

func saveClub(v *page.Visit) error {
	club := postedName(v)
	listed, err := api.ListClubs(v)
	if err != nil {
		return err
	}
	var present string
	if stored := findClub(listed.Clubs, club.ID); stored != nil {
		present = stored.Name
		if meetsOthersName(v, &club, present) {
			return renderClubs(v, club)
		}
	}
	q := page.Question{
		Title:        v.T("A second club named “%s”?", club.Name),
		Consequences: []string{v.T("Another club already has this name. In lists and forms, nobody could tell the two apart.")},
		Button:       v.T("Use the name anyway"),
	}
	if v.Viewer.ManagesClubs() && hasNamesake(page.Club{Id: club.ID, Name: club.Name}, listed.Clubs) && !v.HasConfirmed(q) {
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

// hasNamesake reports whether a reader would take another club's name for this one.
func hasNamesake(club page.Club, clubs []page.Club) bool {
	isAlike := lookingLike(club.Name)
	return slices.ContainsFunc(clubs, func(other page.Club) bool { return other.Id != club.Id && isAlike(other.Name) })
}

func clubsOrAll(v *page.Visit, clubs []page.Club) []page.Option {
	return append([]page.Option{{Value: "", Label: v.T("All clubs")}}, page.ClubOptions(clubs)...)
}
