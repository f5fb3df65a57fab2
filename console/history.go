package console

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"flsusers/console/internal/api"
)

// entry is a change in words.
type entry struct {
	api.Change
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

var actionWords = map[api.UserAction]string{
	"CREATED": "Created", "UPDATED": "Changed", "PASSWORD_CHANGED": "New password", "DELETED": "Deleted",
	"UNBLOCKED": "Block lifted", "SIGNED_OUT": "Signed out everywhere", "RESTORED": "Restored", "ERASED": "Erased",
}

// entries puts changes into words. They can be undone only on the page of their user, which is nil elsewhere.
func (v *visit) entries(c *catalog, changes []api.Change, u *api.User) ([]entry, error) {
	c, err := v.withFormerNames(c, changes)
	if err != nil {
		return nil, err
	}
	entries := make([]entry, len(changes))
	for i, recorded := range changes {
		e := entry{Change: recorded, What: v.t(cmp.Or(actionWords[recorded.Action], "Changed")), Who: v.actor(recorded)}
		if recorded.Action == api.UserActionUpdated {
			e.Lines = v.lines(c, recorded)
			e.CanUndo = u != nil && offersUndo(recorded, u)
		}
		entries[i] = e
	}
	return entries, nil
}

// withFormerNames returns a catalog that also has the deleted clubs and roles that the changes name.
func (v *visit) withFormerNames(c *catalog, changes []api.Change) (*catalog, error) {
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
			for id := range strings.FieldsSeq(asText(changed.Before) + " " + asText(changed.After)) {
				ids[id] = true
			}
		}
	}
	return ids
}

func (v *visit) actor(recorded api.Change) string {
	switch {
	case recorded.ActorName != "":
		return v.t("by %s", v.name(recorded.ActorName))
	case recorded.Door == api.DoorImport:
		return v.t("by an import")
	}
	return v.t("on the command line")
}

func (v *visit) lines(c *catalog, recorded api.Change) (lines []line) {
	for _, changed := range recorded.Fields {
		if changed.Before == nil && changed.After == nil { // Only an erasure leaves that.
			changed.Before, changed.After = erasedText, erasedText
		}
		described := userFieldNamed(changed.Field)
		before, after := asText(changed.Before), asText(changed.After)
		wordsBefore, wordsAfter := inBrief(v.inWords(c, described, before), v.inWords(c, described, after))
		lines = append(lines, line{
			v.labelOf(described), shownValue{wordsBefore, described.timeIn(before)}, shownValue{wordsAfter, described.timeIn(after)},
		})
	}
	return lines
}

// inBrief keeps long remarks from filling a list of changes. It shows them from shortly before their first difference.
func inBrief(before, after string) (string, string) {
	const longest, lead = 300, 40
	a, b := []rune(before), []rune(after)
	start := 0
	for max(len(a), len(b)) > longest && start < min(len(a), len(b)) && a[start] == b[start] {
		start++
	}
	start = max(start-lead, 0)
	excerpt := func(text []rune) string {
		end := min(start+longest, len(text))
		return when(start > 0, "…") + string(text[start:end]) + when(end < len(text), "…")
	}
	return excerpt(a), excerpt(b)
}
