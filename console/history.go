package console

import (
	"cmp"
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
func (v *visit) entries(c *catalog, changes []api.Change, u *api.User) []entry {
	entries := make([]entry, len(changes))
	for i, recorded := range changes {
		e := entry{Change: recorded, What: v.t(cmp.Or(actionWords[recorded.Action], "Changed")), Who: v.actor(recorded)}
		if recorded.Action == api.UserActionUpdated {
			e.Lines = v.lines(c, recorded)
			e.CanUndo = u != nil && offersUndo(recorded, u)
		}
		entries[i] = e
	}
	return entries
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
