package members

import (
	"cmp"
	"maps"
	"slices"
	"strings"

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
	c, err := withFormerNames(v, c, changes)
	if err != nil {
		return nil, err
	}
	entries := make([]entry, len(changes))
	for i, recorded := range changes {
		e := entry{Change: recorded, What: v.T(cmp.Or(actionWords[recorded.Action], "Changed")), Who: actorOf(v, recorded)}
		if recorded.Action == api.UserActionUpdated {
			e.Lines = linesOf(v, c, recorded)
			e.CanUndo = u != nil && offersUndo(recorded, u)
		}
		entries[i] = e
	}
	return entries, nil
}

// withFormerNames returns a catalog that also has the deleted clubs and roles that the changes name.
func withFormerNames(v *page.Visit, c *page.Catalog, changes []api.Change) (*page.Catalog, error) {
	const mostIDs = 500
	unlisted := clubsAndRolesIn(changes)
	for _, club := range c.Clubs {
		delete(unlisted, club.Id)
	}
	for _, role := range c.Roles {
		delete(unlisted, role.Id)
	}
	extended := *c
	for ids := range slices.Chunk(slices.Collect(maps.Keys(unlisted)), mostIDs) {
		former, err := api.ReadFormerNames(v, ids)
		if err != nil {
			return nil, err
		}
		extended.Clubs = slices.Concat(extended.Clubs, former.Clubs)
		extended.Roles = slices.Concat(extended.Roles, former.Roles)
	}
	return &extended, nil
}

func clubsAndRolesIn(changes []api.Change) map[string]bool {
	ids := map[string]bool{}
	for _, recorded := range changes {
		for _, changed := range recorded.Fields {
			if changed.Field != "clubId" && changed.Field != "roleIds" {
				continue
			}
			for id := range strings.FieldsSeq(page.AsText(changed.Before) + " " + page.AsText(changed.After)) {
				ids[id] = true
			}
		}
	}
	return ids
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

func linesOf(v *page.Visit, c *page.Catalog, recorded api.Change) (lines []page.Line) {
	for _, changed := range recorded.Fields {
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
