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
			e.CanUndo = u != nil && canUndo(recorded, u)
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

// longestShown keeps long remarks from filling a list of changes.
const longestShown = 300

func (v *visit) lines(c *catalog, recorded api.Change) (lines []line) {
	inBrief := func(described userField, value any) shownValue {
		words := []rune(v.inWords(c, described, asText(value)))
		if len(words) > longestShown {
			words = append(words[:longestShown], '…')
		}
		return shownValue{string(words), described.timeIn(asText(value))}
	}
	for _, changed := range recorded.Fields {
		if changed.Before == nil && changed.After == nil { // Only an erasure leaves that.
			changed.Before, changed.After = erasedText, erasedText
		}
		described := userFieldNamed(changed.Field)
		lines = append(lines, line{v.t(described.Label), inBrief(described, changed.Before), inBrief(described, changed.After)})
	}
	return lines
}
