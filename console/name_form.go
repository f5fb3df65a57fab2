package console

import "flsusers/console/internal/roster"

// nameForm adds a club or a role, or renames the one with the id.
type nameForm struct {
	ID, Name, Error string
	IsTyped         bool
	// Was and Began are as in a field.
	Was, Began string
	// Key is a role's.
	Key string
}

func (v *visit) postedName() nameForm {
	return nameForm{ID: v.form.Get("id"), Name: roster.Trimmed(v.form.Get("name")), IsTyped: v.form != nil, Was: v.form.Get("was.name")}
}

// meetsOthersName reports whether someone else has saved a third name meanwhile. The form then says so, and its next save wins.
func (v *visit) meetsOthersName(typed *nameForm, present string) bool {
	if typed.Was == "" || typed.Was == fingerprint(present) || typed.Name == present {
		return false
	}
	typed.Was, typed.Began = fingerprint(present), typed.Was
	typed.Error = v.t("Meanwhile, someone else has set this to “%s”. Save again to replace that with yours.", present)
	return true
}

// showNames shows an empty form and the stored ones, with one that was not saved in its place.
func (v *visit) showNames(shown page, stored []nameForm, typed nameForm) error {
	if !v.viewer.ManagesClubs() {
		return errForbidden
	}
	if typed.Error != "" {
		shown.Problems = []string{v.t("Please check the marked fields.")}
	}
	forms := append([]nameForm{{}}, stored...)
	for i := range forms {
		if forms[i].ID == typed.ID {
			typed.Key = forms[i].Key
			forms[i] = typed
		}
	}
	shown.Content = forms
	return v.show(shown)
}
