package members

import (
	"cmp"
	"net/url"
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

var actionWords = map[string]string{
	"CREATED": "Created", "UPDATED": "Changed", "PASSWORD_CHANGED": "New password", "DELETED": "Deleted",
	"UNBLOCKED": "Block lifted", "SIGNED_OUT": "Signed out everywhere", "RESTORED": "Restored", "ERASED": "Erased",
}

// DescribeChanges puts entries of the history into words.
// Other areas get it from package console, since only this one knows a user's fields.
func DescribeChanges(v *page.Visit, c *page.Catalog, changes []page.Recorded) ([]page.Entry, error) {
	c, err := withFormerNames(v, c, clubsAndRolesIn(changes))
	if err != nil {
		return nil, err
	}
	entries := make([]page.Entry, len(changes))
	for i, recorded := range changes {
		e := page.Entry{
			At: recorded.At, What: v.T(cmp.Or(actionWords[recorded.Action], "Changed")), Actor: actorOf(v, recorded),
			User: &page.Person{ID: recorded.UserID, FriendlyName: recorded.UserFriendlyName},
		}
		fields := slices.Clone(recorded.Fields)
		switch recorded.Action {
		case "UPDATED":
			e.Lines = linesOf(v, c, fields)
			if recorded.UndoneVersion != 0 {
				e.What = v.T("Change undone")
			}
		case "CREATED":
			e.Lines = firstValues(v, c, fields)
		case "RESTORED", "DELETED", "PASSWORD_CHANGED":
			e.Lines = linesOf(v, c, slices.DeleteFunc(fields, isSaidByTheTitle))
		}
		entries[i] = e
	}
	return entries, v.LinkEntries(entries)
}

// historyEntry is an entry on the page of its user, where it can be undone.
type historyEntry struct {
	page.Entry
	Version int
	CanUndo bool
}

func historyOf(v *page.Visit, c *page.Catalog, u *api.User) ([]historyEntry, error) {
	entries, err := DescribeChanges(v, c, u.History.Nodes)
	history := make([]historyEntry, len(entries))
	for i, entry := range entries {
		recorded := u.History.Nodes[i]
		history[i] = historyEntry{entry, recorded.Version, offersUndo(recorded, u)}
	}
	return history, err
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

func actorOf(v *page.Visit, recorded page.Recorded) *page.Person {
	switch {
	case recorded.ActorID != "":
		return &page.Person{ID: recorded.ActorID, UserName: recorded.ActorUserName, FriendlyName: recorded.ActorName}
	case recorded.Door == "IMPORT":
		return &page.Person{Instead: v.T("by an import")}
	}
	return v.CommandLine()
}

func linesOf(v *page.Visit, c *page.Catalog, fields []page.FieldChange) (lines []page.Line) {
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
func firstValues(v *page.Visit, c *page.Catalog, fields []page.FieldChange) []page.Line {
	isUnticked := func(changed page.FieldChange) bool { return changed.After == false }
	lines := linesOf(v, c, slices.DeleteFunc(fields, isUnticked))
	for i := range lines {
		lines[i].IsFirst = true
	}
	return slices.DeleteFunc(lines, func(line page.Line) bool { return line.After.Text == "" })
}

// isSaidByTheTitle recognises what an entry's title says already, such as the time of the deletion.
func isSaidByTheTitle(changed page.FieldChange) bool {
	isInTheForm := slices.ContainsFunc(userFields, func(described userField) bool { return described.Name == changed.Field })
	return !isInTheForm || changed.Field == "lastPasswordChangeOn"
}
