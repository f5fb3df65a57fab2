package upload

import (
	"maps"
	"slices"
	"strings"

	"flsusers/console/internal/page"
)

// preview is what the page shows before anything is saved.
type preview struct {
	Hidden, Main, Settings []*page.Field
	Questions              []question
	Summary                []summaryLine
	Groups                 []rowGroup
	CanSave, CanInvite     bool
	// Typed names the ticks that have come with the form.
	Typed string
}

type rowGroup struct {
	page.Badge
	ID, Hint string
	TicksAll bool
	Rows     []shownRow
}

func showPreview(v *page.Visit, p *plan) error {
	t := ticks{v.Form}
	if hasAnotherSheet(v.Form) {
		t = ticks{}
	}
	content := preview{Main: mainSettings(v, p), Settings: otherSettings(v, p), Questions: columnQuestions(v, p), Summary: summaryOf(v, p)}
	if content.Questions == nil {
		content.Groups = groupsOf(v, p, t)
	}
	var offered []string
	for _, group := range content.Groups {
		for _, row := range group.Rows {
			content.CanSave = content.CanSave || row.hasChoice()
			if row.Tick != nil && row.Tick.Name == takeField {
				offered = append(offered, row.Tick.Value)
			}
		}
	}
	mayAddAnyone := slices.ContainsFunc(p.rows, func(row *listRow) bool { return row.newUserName != "" })
	content.CanInvite = mayAddAnyone && p.catalog.Service.SendsMail
	content.Hidden = []*page.Field{
		{Name: listField, Kind: page.HiddenKind, Value: p.settings.Get(listField)},
		{Name: "previewed", Kind: page.HiddenKind, Value: p.key()},
		{Name: offeredField, Kind: page.HiddenKind, Value: strings.Join(offered, " ")},
	}
	if t.form != nil {
		isAnswer := func(name string) bool { return strings.HasPrefix(name, "row") }
		answers := slices.DeleteFunc(slices.Sorted(maps.Keys(t.form)), func(name string) bool { return !isAnswer(name) })
		content.Typed = strings.Join(append(answers, takeField, alsoField), " ")
	}
	return v.Show(templates, page.View{
		Template: "preview", Title: v.T("Check the list"), Section: "users", Problems: p.problems, Reminder: p.reminder, Content: content,
	})
}

// groupsOf begins with what needs a decision.
func groupsOf(v *page.Visit, p *plan, t ticks) []rowGroup {
	rows := func(wanted rowStatus) (shown []shownRow) {
		for _, row := range p.rowsThatAre(wanted) {
			shown = append(shown, showRow(v, row, t))
		}
		return shown
	}
	return []rowGroup{
		{
			Badge: page.Badge{Word: "Unsure", Tone: "waiting"}, ID: "unsure", Rows: rows(unsureRow),
			Hint: "Families share addresses, and two people can have one name. These rows are left out until you say who they are.",
		},
		{
			Badge: page.Badge{Word: "Cannot be taken", Tone: "bad"}, ID: "wrong", Rows: rows(wrongRow),
			Hint: "These rows are left out. You can correct them in your list, and send it again.",
		},
		leaverGroup(v, p, t),
		{Badge: page.Badge{Word: "With changes", Tone: "good"}, ID: "changed", Rows: rows(changedRow)},
		{Badge: page.Badge{Word: "New members", Tone: "good"}, ID: "new", Rows: rows(newRow)},
		{
			Badge: page.Badge{Word: "Deleted earlier", Tone: "waiting"}, ID: "deleted", Rows: rows(deletedRow), TicksAll: true,
			Hint: "Those who are ticked get their accounts back, with their roles and remarks. They need new passwords.",
		},
		{
			Badge: page.Badge{Word: "Spelled differently", Tone: "waiting"}, ID: "respelled", Rows: rows(respelledRow), TicksAll: true,
			Hint: "These names differ only in letter case or order. Tick those that should be spelled as in the list.",
		},
		{Badge: page.Badge{Word: "Listed, but cannot sign in", Tone: "waiting"}, ID: "suspended", Rows: rows(suspendedRow)},
		{Badge: page.Badge{Word: "Unchanged", Tone: "quiet"}, ID: "same", Rows: rows(sameRow)},
	}
}
