package members

import (
	"cmp"
	"net/url"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// entry is a change in words.
type entry struct {
	api.Change
	What, Who string
	Lines     []page.Line
	CanUndo   bool
}

var actionWords = map[api.UserAction]string{
	"CREATED": "Created", "UPDATED": "Changed", "PASSWORD_CHANGED": "New password", "DELETED": "Deleted",
	"UNBLOCKED": "Block lifted", "SIGNED_OUT": "Signed out everywhere", "RESTORED": "Restored", "ERASED": "Erased",
}

// entriesOf puts changes into words. They can be undone only on the page of their user, which is nil elsewhere.
func entriesOf(v *page.Visit, c *page.Catalog, changes []api.Change, u *api.User) ([]entry, error) {
	c, err := withFormerNames(v, c, clubsAndRolesIn(changes))
	if err != nil {
		return nil, err
	}
	entries := make([]entry, len(changes))
	for i, recorded := range changes {
		e := entry{Change: recorded, What: v.T(cmp.Or(actionWords[recorded.Action], "Changed")), Who: actorOf(v, recorded)}
		switch recorded.Action {
		case api.UserActionUpdated:
			e.Lines = linesOf(v, c, recorded.Fields)
			e.CanUndo = u != nil && offersUndo(recorded, u)
			if recorded.UndoneVersion != 0 {
				e.What = v.T("Change undone")
			}
		case api.UserActionCreated:
			e.Lines = firstValues(v, c, recorded.Fields)
		case api.UserActionRestored, api.UserActionDeleted:
			e.Lines = linesOf(v, c, slices.DeleteFunc(recorded.Fields, isNoFieldOfTheForm))
		}
		entries[i] = e
	}
	return entries, nil
}

// turnHistoryPage serves "Older" and "Newest". They send the form, so that what was typed comes along without being saved.
func turnHistoryPage(v *page.Visit) error {
	path := "/users/" + url.PathEscape(v.Request.PathValue("id"))
	if after := v.Query("after"); after != "" {
		path += "?" + url.Values{"after": {after}}.Encode()
	}
	if hasEdits(v) {
		return v.ReturnToForm(path, v.Form)
	}
	return v.Redirect(path, "")
}

func actorOf(v *page.Visit, recorded api.Change) string {
	switch {
	case recorded.ActorName != "":
		return v.T("by %s", v.Name(recorded.ActorName))
	case recorded.Door == api.DoorImport:
		return v.T("by an import")
	}
	return v.T("on the command line")
}

func linesOf(v *page.Visit, c *page.Catalog, fields []fieldChange) (lines []page.Line) {
	for _, changed := range fields {
		if changed.Before == nil && changed.After == nil { // Only an erasure leaves that.
			changed.Before, changed.After = page.ErasedText, page.ErasedText
		}
		described := userFieldNamed(changed.Field)
		before, after := page.AsText(changed.Before), page.AsText(changed.After)
		wordsBefore, wordsAfter := page.InBrief(inWords(v, c, described, before), inWords(v, c, described, after))
		lines = append(lines, page.Line{
			Label:  labelOf(v.Language, described),
			Before: page.Value{Text: wordsBefore, At: described.timeIn(before)},
			After:  page.Value{Text: wordsAfter, At: described.timeIn(after)},
		})
	}
	return lines
}

// firstValues are those with which a user was created. Boxes that were not ticked are left out.
func firstValues(v *page.Visit, c *page.Catalog, fields []fieldChange) []page.Line {
	isUnticked := func(changed fieldChange) bool { return changed.After == false }
	lines := linesOf(v, c, slices.DeleteFunc(fields, isUnticked))
	for i := range lines {
		lines[i].IsFirst = true
	}
	return slices.DeleteFunc(lines, func(line page.Line) bool { return line.After.Text == "" })
}

// isNoFieldOfTheForm recognises what an entry's title says already, such as the time of the deletion.
func isNoFieldOfTheForm(changed fieldChange) bool {
	return !slices.ContainsFunc(userFields, func(described userField) bool { return described.Name == changed.Field })
}
