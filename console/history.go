package console

import (
	"cmp"
	"slices"
	"time"
)

const (
	changeFields     = ` nodeId userId userFriendlyName action at door actorName fields { field before after } `
	changePageFields = ` nodes {` + changeFields + `} pageInfo { hasNextPage hasPreviousPage endCursor } `
)

type changePage struct {
	Nodes    []change
	PageInfo struct {
		HasNextPage, HasPreviousPage bool
		EndCursor                    string
	}
}

// change is the schema's UserChange.
type change struct {
	NodeID, UserID, UserFriendlyName string
	Action, Door, ActorName          string
	At                               time.Time
	Fields                           []struct {
		Field         string
		Before, After any
	}
}

// entry is a change in words.
type entry struct {
	change
	What, Who string
	Lines     []line
	CanUndo   bool
}

type line struct {
	Label         string
	Before, After shownValue
}

// shownValue is a time if At is set. Its Text is empty for none.
type shownValue struct {
	Text string
	At   *time.Time
}

var actionWords = map[string]string{
	"CREATED": "Created", "UPDATED": "Changed", "PASSWORD_CHANGED": "New password", "DELETED": "Deleted",
	"UNBLOCKED": "Block lifted", "SIGNED_OUT": "Signed out everywhere", "RESTORED": "Restored", "ERASED": "Erased",
}

// entries puts changes into words. They can be undone only on the page of their user, which is nil elsewhere.
func (v *visit) entries(c catalog, changes []change, u *user) []entry {
	entries := make([]entry, len(changes))
	for i, recorded := range changes {
		e := entry{change: recorded, What: v.t(cmp.Or(actionWords[recorded.Action], "Changed")), Who: v.actor(recorded)}
		if recorded.Action == "UPDATED" {
			e.Lines = v.lines(c, recorded)
			e.CanUndo = u != nil && recorded.isEditableBy(u) && recorded.stillHolds(u)
		}
		entries[i] = e
	}
	return entries
}

func (v *visit) actor(recorded change) string {
	switch {
	case recorded.ActorName != "":
		return v.t("by %s", v.name(recorded.ActorName))
	case recorded.Door == "IMPORT":
		return v.t("by an import")
	}
	return v.t("on the command line")
}

// longestShown keeps long remarks from filling a list of changes.
const longestShown = 300

func (v *visit) lines(c catalog, recorded change) (lines []line) {
	inBrief := func(name string, value any) shownValue {
		words := []rune(v.inWords(c, name, value))
		if len(words) > longestShown {
			words = append(words[:longestShown], '…')
		}
		return shownValue{string(words), timeIn(name, value)}
	}
	for _, changed := range recorded.Fields {
		label := changed.Field
		if i := slices.IndexFunc(userFields, func(f field) bool { return f.Name == changed.Field }); i >= 0 {
			label = v.t(userFields[i].Label)
		}
		lines = append(lines, line{label, inBrief(changed.Field, changed.Before), inBrief(changed.Field, changed.After)})
	}
	return lines
}

func (recorded change) isEditableBy(u *user) bool {
	for _, changed := range recorded.Fields {
		if !slices.Contains(u.EditableFields, changed.Field) {
			return false
		}
	}
	return true
}

// stillHolds reports whether undoing the change would undo no later one.
func (recorded change) stillHolds(u *user) bool {
	for _, changed := range recorded.Fields {
		if asText(u.values[changed.Field]) != asText(changed.After) {
			return false
		}
	}
	return true
}

// isUndone reports whether the user is as before the change, as when another tab has undone it.
func (recorded change) isUndone(u *user) bool {
	for _, changed := range recorded.Fields {
		if asText(u.values[changed.Field]) != asText(changed.Before) {
			return false
		}
	}
	return true
}

func undoChange(v *visit) error {
	u, _, err := v.readUser()
	if err != nil {
		return err
	}
	var data struct{ Node change }
	err = v.run(`query($id: ID!) { node(nodeId: $id) { ... on UserChange {`+changeFields+`} } }`, variables{"id": v.form.Get("change")}, &data)
	if err != nil {
		return err
	}
	recorded := data.Node
	if recorded.UserID != u.ID || recorded.Action != "UPDATED" {
		return errBadRequest
	}
	overtaken := []userError{{Message: "The user was changed again meanwhile, so nothing was undone."}}
	if recorded.isUndone(u) {
		return v.redirectToUser("undone")
	}
	if !recorded.stillHolds(u) {
		return v.showUserWith(overtaken)
	}
	input := variables{}
	for _, changed := range recorded.Fields {
		input[changed.Field] = changed.Before
	}
	errs, err := v.update(u, input, false)
	switch {
	case err != nil:
		return err
	case isConflict(errs):
		return v.showUserWith(overtaken)
	case len(errs) > 0:
		return v.showUserWith(errs)
	}
	return v.redirectToUser("undone")
}
