package app

import (
	"encoding/json"
	"reflect"

	"flsusers/internal/account"
)

// This file treats an app's settings as named JSON values, which is how the security log records them.

// setting is one field of AppInput, and the place of its value.
type setting struct {
	name account.Field
	at   any
}

func (a *App) settings() []setting {
	return []setting{
		{"name", &a.Name},
		{"redirectUris", &a.RedirectURIs},
		{"signedOutUris", &a.SignedOutURIs},
		{"isPublic", &a.IsPublic},
		{"mayUseApi", &a.MayUseAPI},
		{"mayAdminister", &a.MayAdminister},
		{"clubId", &a.ClubID},
		{"roleId", &a.RoleID},
		{"confirmsAccount", &a.ConfirmsAccount},
		{"backchannelLogoutUri", &a.BackchannelLogoutURI},
		{"needsProvedAddress", &a.NeedsProvedAddress},
		{"homeUrl", &a.HomeURL},
	}
}

// get returns the value as JSON would give it back. An empty text or list is nil.
func (s setting) get() (value any) {
	written, _ := json.Marshal(s.at) //nolint:errchkjson // A setting is a text, a list of texts, a boolean or an id.
	if string(written) != `""` && string(written) != "[]" {
		_ = json.Unmarshal(written, &value) // It has just been written.
	}
	return value
}

// set takes a value as get returns it.
func (s setting) set(value any) error {
	written, err := json.Marshal(value)
	if err != nil {
		return err
	}
	reflect.ValueOf(s.at).Elem().SetZero() // Otherwise null would keep a text, and a list would overwrite that of a copy of the app.
	return json.Unmarshal(written, s.at)
}

// Diff lists the settings that differ. An empty App stands for one that does not exist.
func Diff(before, after *App) (changes []account.FieldChange) {
	former := before.settings()
	for i, present := range after.settings() {
		change := account.FieldChange{Field: present.name, Before: former[i].get(), After: present.get()}
		if !reflect.DeepEqual(change.Before, change.After) {
			changes = append(changes, change)
		}
	}
	return changes
}
