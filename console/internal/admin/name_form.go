package admin

import (
	"slices"

	"flsusers/console/internal/page"
	"flsusers/internal/charset"
)

// nameForm adds a club or a role, or renames the one with the id.
type nameForm struct {
	ID, Name, Error string
	IsTyped         bool
	// Was is as in a page.Field.
	Was string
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
	typed.Was = page.Fingerprint(present)
	typed.Error = v.T("Meanwhile, someone else has set this to “%s”. Save again to replace that with yours.", present)
	return true
}

// showNames shows a page of name forms: an empty one, and then the stored ones, with one that was not saved in its place.
// The function content puts them into what the template needs.
func showNames(v *page.Visit, shown page.View, stored []nameForm, typed nameForm, content func([]nameForm) any) error {
	done, err := v.RecallResult()
	if err != nil {
		return err
	}
	forms := append([]nameForm{{}}, stored...)
	at := slices.IndexFunc(forms, func(form nameForm) bool { return form.ID == typed.ID })
	if at >= 0 {
		typed.Key = forms[at].Key
		forms[at] = typed
	}
	switch {
	case typed.Error == "":
	case at < 0: // It was deleted meanwhile, so there is no field to mark.
		shown.Problems = []string{typed.Error}
	default:
		shown.Problems = []string{v.T("Please check the marked fields.")}
	}
	shown.Notice, shown.Content = done.Notice, content(forms)
	return v.Show(templates, shown)
}

// lookingLike returns a test of whether a reader could take another name for this one.
func lookingLike(name string) func(other string) bool {
	key := page.SearchKey(name)
	return func(other string) bool { return name == other || key != "" && key == page.SearchKey(other) }
}
