package app

import (
	"bytes"
	"slices"

	"flsusers/internal/account"
	"flsusers/internal/security"
)

// EventsOf returns what the security log records of a change to an app.
func EventsOf(before, after *App) (events []security.Event) {
	if changed := Diff(before, after); changed != nil {
		events = append(events, security.AppUpdated.On(after.ID, after.Name, changed...))
	}
	if after.SecretHash != nil && !bytes.Equal(before.SecretHash, after.SecretHash) {
		events = append(events, security.AppSecretRenewed.On(after.ID, after.Name))
	}
	return events
}

// Undone is what taking back a user's changes does to an app.
type Undone struct {
	Fields []account.FieldChange
	// Secret is the app's new one, or empty.
	Secret string
	// EndedSignIns counts those that were sent to an address which the app no longer has.
	EndedSignIns int32
}

// Undo takes back what a thief has done in these events, which are all of the app's since the misuse began, oldest first.
// It reports whether the thief knows the present secret.
//
// A setting goes back to its value of that time, and not to the one before the thief's change.
// So two misused accounts cannot bring back each other's values, in whichever order they are undone.
func (a *App) Undo(misuse security.Misuse, events []*security.Entry) (knowsSecret bool, err error) {
	atFirst := map[account.Field]any{}
	byThief := map[account.Field][]account.FieldChange{}
	for _, event := range events {
		isThiefs := misuse.Includes(event)
		if event.Kind == security.AppSecretRenewed {
			knowsSecret = isThiefs
		}
		for _, change := range event.Fields {
			if _, isKnown := atFirst[change.Field]; !isKnown {
				atFirst[change.Field] = change.Before
			}
			if isThiefs {
				byThief[change.Field] = append(byThief[change.Field], change)
			}
		}
	}
	for _, s := range a.settings() {
		if err := s.undo(byThief[s.name], atFirst[s.name]); err != nil {
			return false, err
		}
	}
	// Another misused account may have built on the actor's change. That must not keep this one from being undone.
	a.MayAdminister = a.MayAdminister && a.MayUseAPI
	return knowsSecret && !a.IsPublic, nil
}

func (s setting) undo(changes []account.FieldChange, atFirst any) error {
	present := s.get()
	if _, isList := s.at.(*[]string); isList {
		return s.set(undoInList(changes, itemsOf(atFirst), itemsOf(present)))
	}
	if slices.ContainsFunc(changes, func(change account.FieldChange) bool { return change.After == present }) {
		return s.set(atFirst)
	}
	return nil
}

// undoInList takes out what the changes have added, and puts back what they have removed from the first list.
func undoInList(changes []account.FieldChange, atFirst, present []any) []any {
	var planted, removed []any
	for _, change := range changes {
		before, after := itemsOf(change.Before), itemsOf(change.After)
		planted = append(planted, without(after, before, atFirst)...)
		removed = append(removed, without(before, after)...)
	}
	missing := slices.DeleteFunc(without(atFirst, present), func(item any) bool { return !slices.Contains(removed, item) })
	undone := slices.Concat(missing, without(present, planted))
	if len(undone) == 0 && len(present) > 0 { // Another misused account has removed the first addresses.
		return atFirst
	}
	return undone
}

func itemsOf(list any) []any {
	items, _ := list.([]any)
	return items
}

// without returns the items that are in none of the other lists.
func without(items []any, others ...[]any) []any {
	unwanted := slices.Concat(others...)
	return slices.DeleteFunc(slices.Clone(items), func(item any) bool { return slices.Contains(unwanted, item) })
}
