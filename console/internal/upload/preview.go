package upload

import (
	"maps"
	"slices"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
)

// preview is what that page shows.
type preview struct {
	Hidden, Main, Settings []*page.Field
	Doubts                 []doubt
	Reading                []remark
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

type shownRow struct {
	Name, Details string
	Notes         []string
	Tick          *tick
	Offer         *offer
	Answers       []shownAnswer
}

type shownAnswer struct {
	Label string
	Tick  *tick
	Offer *offer
}

// offer is what a row would change in a member.
type offer struct {
	Lines, AddressLines []page.Line
	AddressTick         *tick
	Note                string
}

func showPreview(v *page.Visit, p *sheetPlan) error {
	t := ticks{v.Form}
	if hasAnotherSheet(v.Form) {
		t = ticks{}
	}
	content := preview{Main: mainSettings(v, p), Settings: otherSettings(v, p), Doubts: doubtsAbout(v, p), Reading: remarksOn(v, p)}
	if content.Doubts == nil {
		content.Groups = groupsOf(v, p, t)
	}
	var offered []string
	for _, group := range content.Groups {
		for _, row := range group.Rows {
			content.CanSave = content.CanSave || row.Tick != nil || len(row.Answers) > 1
			if row.Tick != nil && row.Tick.Name == takeField {
				offered = append(offered, row.Tick.Value)
			}
		}
	}
	mayAddAnyone := slices.ContainsFunc(p.rows, func(row *sheetRow) bool { return row.newUserName != "" })
	content.CanInvite = mayAddAnyone && p.catalog.Service.SendsMail
	content.Hidden = []*page.Field{
		{Name: fileField, Kind: page.HiddenKind, Value: p.settings.Get(fileField)},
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
func groupsOf(v *page.Visit, p *sheetPlan, t ticks) []rowGroup {
	rows := func(wanted verdict) (shown []shownRow) {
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
			Hint: "Tick those who should get a new account. The former one can be restored from the list of deleted members instead.",
		},
		{Badge: page.Badge{Word: "Listed, but cannot sign in", Tone: "waiting"}, ID: "suspended", Rows: rows(suspendedRow)},
		{Badge: page.Badge{Word: "Unchanged", Tone: "quiet"}, ID: "same", Rows: rows(sameRow)},
	}
}

func leaverGroup(v *page.Visit, p *sheetPlan, t ticks) rowGroup {
	group := rowGroup{
		Badge: page.Badge{Word: "No longer listed", Tone: "waiting"}, ID: "leavers", TicksAll: true,
		Hint: "Tick those whose accounts should be disabled. The others stay as they are.",
	}
	numbered := 0
	for _, member := range p.members {
		if member.MemberNumber != "" && member.State == api.UserStateActive {
			numbered++
		}
	}
	if 2*len(p.leavers) > numbered {
		group.TicksAll = false
		group.Hint = "More than half of the members are missing, so this may be only a part of the list. Tick only those whose accounts should be disabled."
	}
	for _, leaver := range p.leavers {
		row := shownRow{Name: leaver.FriendlyName, Details: detailsOf(v, personOf(leaver)), Tick: t.disable(leaver)}
		if leads(leaver) {
			row.Tick, row.Notes = nil, []string{v.T("An administrator is disabled only on that member's page.")}
		}
		group.Rows = append(group.Rows, row)
	}
	return group
}

func detailsOf(v *page.Visit, p roster.Person, more ...string) string {
	remarks, _ := page.InBrief(p.Remarks, "")
	parts := append([]string{page.When(p.Number != "", v.T("no. %s", p.Number)), p.UserName, p.Email, remarks}, more...)
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

func showRow(v *page.Visit, row *sheetRow, t ticks) shownRow {
	shown := shownRow{Name: row.Name, Details: detailsOf(v, row.Person, v.T("Row %d", row.line)), Notes: row.notes}
	switch row.verdict {
	case newRow, deletedRow:
		added := row.Person
		added.UserName = row.newUserName
		shown.Details, shown.Tick = detailsOf(v, added), t.take(row)
		if row.verdict == deletedRow {
			shown.Tick = t.addAgain(row)
		}
	case changedRow, sameRow, suspendedRow:
		member := personOf(row.members[0])
		member.Remarks = ""
		shown.Name, shown.Details, shown.Offer = member.Name, detailsOf(v, member), offerTo(v, row, row.members[0], t)
		if shown.Offer.Lines != nil || shown.Offer.AddressTick != nil {
			shown.Tick = t.take(row)
		}
	case unsureRow:
		shown.Answers = answersFor(v, row, t)
	}
	return shown
}

func answersFor(v *page.Visit, row *sheetRow, t ticks) (answers []shownAnswer) {
	for _, m := range row.members {
		known := personOf(m)
		known.Remarks = ""
		label := v.T("This is %s (%s)", known.Name, detailsOf(v, known))
		answers = append(answers, shownAnswer{label, t.answer(row, m.Id), offerTo(v, row, m, t)})
	}
	if row.newUserName != "" {
		answers = append(answers, shownAnswer{Label: v.T("This is a new member (%s)", row.newUserName), Tick: t.answer(row, asNew)})
	}
	return append(answers, shownAnswer{Label: v.T("Leave this row out"), Tick: t.answer(row, "")})
}

func offerTo(v *page.Visit, row *sheetRow, m *api.Member, t ticks) *offer {
	changes, address := row.changesTo(m)
	offered := &offer{Lines: linesBetween(v, personOf(m), changes)}
	switch {
	case address != "" && leads(m):
		offered.Note = v.T("The list has the address %s. An administrator's is changed only on that member's page.", address)
	case address != "":
		offered.AddressLines, offered.AddressTick = linesBetween(v, personOf(m), roster.Person{Email: address}), t.newAddress(row, m)
	}
	if m.State != api.UserStateActive {
		offered.Note = strings.TrimSpace(offered.Note + " " + v.T("This account is disabled or locked, and stays so."))
	}
	return offered
}

func linesBetween(v *page.Visit, stored, changes roster.Person) (lines []page.Line) {
	for _, change := range []struct{ field, before, after string }{
		{"memberNumber", stored.Number, changes.Number},
		{"friendlyName", stored.Name, changes.Name},
		{"userName", stored.UserName, changes.UserName},
		{"notificationEmail", stored.Email, changes.Email},
		{"remarks", stored.Remarks, changes.Remarks},
	} {
		if change.after != "" {
			before, after := page.InBrief(change.before, change.after)
			lines = append(lines, page.Line{Label: v.Texts.Label(change.field), Before: page.Value{Text: before}, After: page.Value{Text: after}})
		}
	}
	return lines
}
