package admin

import (
	"flsusers/console/internal/page"
	"flsusers/internal/charset"
)

// nameForm adds a club or a role, or renames the one with the id.
type nameForm struct {
	ID, Name, Error string
	IsTyped         bool
	// Was and Began are as in a field.
	Was, Began string
	// Key is a role's.
	Key string
}

func postedName(v *page.Visit) nameForm {
	return nameForm{ID: v.Form.Get("id"), Name: charset.Trimmed(v.Form.Get("name")), IsTyped: v.Form != nil, Was: v.Form.Get("was.name")}
}

// meetsOthersName reports whether someone else has saved a third name meanwhile. The form then says so, and its next save wins.
func meetsOthersName(v *page.Visit, typed *nameForm, present string) bool {
	if typed.Was == "" || typed.Was == page.Fingerprint(present) || typed.Name == present {
		return false
	}
	typed.Was, typed.Began = page.Fingerprint(present), typed.Was
	typed.Error = v.T("Meanwhile, someone else has set this to “%s”. Save again to replace that with yours.", present)
	return true
}

// showNames shows an empty form and the stored ones, with one that was not saved in its place.
func showNames(v *page.Visit, shown page.View, stored []nameForm, typed nameForm) error {
	if !v.Viewer.ManagesClubs() {
		return page.ErrForbidden
	}
	if typed.Error != "" {
		shown.Problems = []string{v.T("Please check the marked fields.")}
	}
	forms := append([]nameForm{{}}, stored...)
	for i := range forms {
		if forms[i].ID == typed.ID {
			typed.Key = forms[i].Key
			forms[i] = typed
		}
	}
	shown.Content = forms
	return v.Show(templates, shown)
}
