package page

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"flsusers/internal/web"
)

// A draft is a form as it was typed. It is too long for an address, so it is kept as the outcome of the session's last form,
// until the next one. Anyone can have many sessions, so each user has room for only one long draft.

const (
	shortDraft = 16 << 10
	// LongestDraft has room for any form that a browser can send.
	LongestDraft = web.MaxBody + shortDraft
	// pointerToLongDraft is kept for the session in a long draft's place.
	pointerToLongDraft = cancelField + "=long"
)

// keepTyped returns the address of the form as it was typed.
func (v *Visit) keepTyped(formPage string, typed url.Values) (string, error) {
	typed = maps.Clone(typed)
	maps.DeleteFunc(typed, func(name string, _ []string) bool { return name == confirmedField || slices.Contains(neverKept, name) })
	typed.Set(cancelField, "") // So that it is never empty.
	draft := typed.Encode()
	key := Fingerprint(v.Token + draft) // The same for two clicks, so that neither replaces the other's.
	if len(draft) > LongestDraft {
		return v.Root + formPage, nil
	}
	if len(draft) > shortDraft {
		if err := v.keepLongDraft(key, draft); err != nil {
			return v.Root + formPage, err
		}
		draft = pointerToLongDraft
	}
	separator := "?"
	if strings.Contains(formPage, "?") {
		separator = "&"
	}
	return v.Root + formPage + separator + "typed=" + key, v.Store(v.Token, key, draft)
}

func (v *Visit) keepLongDraft(key, draft string) error {
	viewer, err := v.ReadViewer() // After a sign-in, the visit has no viewer yet.
	if err != nil {
		return err
	}
	return v.Store(longDraftOf(viewer.Id), key, draft)
}

func longDraftOf(userID string) string {
	return "draft " + userID
}

// reloadAddress is for a page that answers a form with a refusal or a question. Its script makes that the page's own address.
func (v *Visit) reloadAddress() string {
	switch {
	case v.FormPath == "" || v.Viewer == nil:
		return ""
	case v.isSaved || v.secret != "" || v.Form == nil:
		return v.Root + v.FormPath
	}
	address, _ := v.keepTyped(v.FormPath, v.Form) // At worst, the form comes back empty.
	return address
}

// recallTyped gives the page what keepTyped has kept for it, if that is still there.
func (v *Visit) recallTyped() error {
	kept, err := v.Recall(v.Token, v.Query("typed"))
	if kept == pointerToLongDraft {
		kept, err = v.Recall(longDraftOf(v.Viewer.Id), v.Query("typed"))
	}
	if kept != "" {
		v.Form, err = url.ParseQuery(kept)
		v.isDraft = true
	}
	return err
}
