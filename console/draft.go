package console

import (
	"maps"
	"net/url"
	"slices"

	"flsusers/console/internal/api"
	"flsusers/internal/web"
)

// A draft is a form as it was typed. It is too long for an address, so it is kept as the outcome of the session's last form,
// until the next one. Anyone can have many sessions, so each user has room for only one long draft.

const (
	shortDraft = 16 << 10
	// longestDraft has room for any form that a browser can send.
	longestDraft = web.MaxBody + shortDraft
	// pointerToLongDraft is kept for the session in a long draft's place.
	pointerToLongDraft = cancelField + "=long"
)

// keepTyped returns the address of the form as it was typed.
func (v *visit) keepTyped(formPage string, typed url.Values) (string, error) {
	typed = maps.Clone(typed)
	maps.DeleteFunc(typed, func(name string, _ []string) bool { return name == confirmedField || slices.Contains(neverKept, name) })
	typed.Set(cancelField, "") // So that it is never empty.
	draft := typed.Encode()
	key := fingerprint(v.token + draft) // The same for two clicks, so that neither replaces the other's.
	if len(draft) > longestDraft {
		return v.root + formPage, nil
	}
	if len(draft) > shortDraft {
		if err := v.keepLongDraft(key, draft); err != nil {
			return v.root + formPage, err
		}
		draft = pointerToLongDraft
	}
	return v.root + formPage + "?typed=" + key, v.store(v.token, key, draft)
}

func (v *visit) keepLongDraft(key, draft string) error {
	read, err := api.ReadViewer(v) // After a sign-in, the visit has no viewer yet.
	if err != nil {
		return err
	}
	return v.store(longDraftOf(read.Viewer.Id), key, draft)
}

func longDraftOf(userID string) string {
	return "draft " + userID
}

// reloadAddress is for a page that answers a form with a refusal or a question. Its script makes that the page's own address.
func (v *visit) reloadAddress() string {
	switch {
	case v.formPath == "" || v.viewer == nil:
		return ""
	case v.hasSaved || v.secret != "" || v.form == nil:
		return v.root + v.formPath
	}
	address, _ := v.keepTyped(v.formPath, v.form) // At worst, the form comes back empty.
	return address
}

// recallTyped gives the page what keepTyped has kept for it, if that is still there.
func (v *visit) recallTyped() error {
	kept, err := v.recall(v.token, v.query("typed"))
	if kept == pointerToLongDraft {
		kept, err = v.recall(longDraftOf(v.viewer.Id), v.query("typed"))
	}
	if kept != "" {
		v.form, err = url.ParseQuery(kept)
		v.reminder = v.t("Nothing has been saved yet.")
	}
	return err
}
