package console

// clubForm adds a club, or renames the one with the id.
type clubForm struct {
	ID, Name, Error string
}

func showClubs(v *visit) error {
	return v.showClubs(clubForm{})
}

// showClubs shows a form that was refused in its place.
func (v *visit) showClubs(refused clubForm) error {
	if !v.viewer.ManagesClubs() {
		return errForbidden
	}
	c, err := v.readCatalog()
	if err != nil {
		return err
	}
	shown := page{Template: "clubs", Title: v.t("Clubs"), Section: "clubs"}
	if refused.Error != "" {
		shown.Problems = []string{v.t("Please check the marked fields.")}
	}
	forms := []clubForm{{}}
	for _, club := range optionsOf(c.Clubs) {
		forms = append(forms, clubForm{ID: club.Value, Name: club.Label})
	}
	for i := range forms {
		if forms[i].ID == refused.ID {
			forms[i] = refused
		}
	}
	shown.Content = forms
	return v.show(shown)
}

func saveClub(v *visit) error {
	club := clubForm{ID: v.form.Get("id"), Name: v.form.Get("name")}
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
