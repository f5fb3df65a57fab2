package console

import (
	"maps"
	"slices"
	"strings"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
)

// preview is what that page shows.
type preview struct {
	Hidden, Main, Settings []*field
	Doubts                 []doubt
	Reading                []remark
	Groups                 []rowGroup
	CanSave, CanInvite     bool
	// Typed names the ticks that have come with the form.
	Typed string
}

type rowGroup struct {
	badge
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
	Lines, AddressLines []line
	AddressTick         *tick
	Note                string
}

func (v *visit) showPreview(p *sheetPlan) error {
	t := ticks{v.form}
	if hasAnotherSheet(v.form) {
		t = ticks{}
	}
	content := preview{Main: v.mainSettings(p), Settings: v.otherSettings(p), Doubts: v.doubtsAbout(p), Reading: v.remarksOn(p)}
	if content.Doubts == nil {
		content.Groups = v.groups(p, t)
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
	content.Hidden = []*field{
		{Name: fileField, Kind: hiddenKind, Value: p.settings.Get(fileField)},
		{Name: "previewed", Kind: hiddenKind, Value: p.key()},
		{Name: offeredField, Kind: hiddenKind, Value: strings.Join(offered, " ")},
	}
	if t.form != nil {
		isAnswer := func(name string) bool { return strings.HasPrefix(name, "row") }
		answers := slices.DeleteFunc(slices.Sorted(maps.Keys(t.form)), func(name string) bool { return !isAnswer(name) })
		content.Typed = strings.Join(append(answers, takeField, alsoField), " ")
	}
	return v.show(page{Template: "preview", Title: v.t("Check the list"), Section: "users", Problems: p.problems, Content: content})
}

// groups begins with what needs a decision.
func (v *visit) groups(p *sheetPlan, t ticks) []rowGroup {
	rows := func(wanted verdict) (shown []shownRow) {
		for _, row := range p.rowsThatAre(wanted) {
			shown = append(shown, v.showRow(row, t))
		}
		return shown
	}
	return []rowGroup{
		{
			badge: badge{Word: "Unsure", Tone: "waiting"}, ID: "unsure", Rows: rows(unsureRow),
			Hint: "Families share addresses, and two people can have one name. These rows are left out until you say who they are.",
		},
		{
			badge: badge{Word: "Cannot be taken", Tone: "bad"}, ID: "wrong", Rows: rows(wrongRow),
			Hint: "These rows are left out. You can correct them in your list, and send it again.",
		},
		v.leaverGroup(p, t),
		{badge: badge{Word: "With changes", Tone: "good"}, ID: "changed", Rows: rows(changedRow)},
		{badge: badge{Word: "New members", Tone: "good"}, ID: "new", Rows: rows(newRow)},
		{
			badge: badge{Word: "Deleted earlier", Tone: "waiting"}, ID: "deleted", Rows: rows(deletedRow), TicksAll: true,
			Hint: "Tick those who should get a new account. The former one can be restored from the list of deleted members instead.",
		},
		{badge: badge{Word: "Listed, but cannot sign in", Tone: "waiting"}, ID: "suspended", Rows: rows(suspendedRow)},
		{badge: badge{Word: "Unchanged", Tone: "quiet"}, ID: "same", Rows: rows(sameRow)},
	}
}

func (v *visit) leaverGroup(p *sheetPlan, t ticks) rowGroup {
	group := rowGroup{
		badge: badge{Word: "No longer listed", Tone: "waiting"}, ID: "leavers", TicksAll: true,
		Hint: "Tick those whose accounts should be disabled. The others stay as they are.",
	}
	numbered := 0
	for _, member := range p.members {
		if member.MemberNumber != "" && !isSuspended(member.Status) {
			numbered++
		}
	}
	if 2*len(p.leavers) > numbered {
		group.TicksAll = false
		group.Hint = "More than half of the members are missing, so this may be only a part of the list. Tick only those whose accounts should be disabled."
	}
	for _, leaver := range p.leavers {
		row := shownRow{Name: leaver.FriendlyName, Details: v.details(personOf(leaver)), Tick: t.disable(leaver)}
		if leads(leaver) {
			row.Tick, row.Notes = nil, []string{v.t("An administrator is disabled only on that member's page.")}
		}
		group.Rows = append(group.Rows, row)
	}
	return group
}

func (v *visit) details(p roster.Person, more ...string) string {
	remarks, _ := inBrief(p.Remarks, "")
	parts := append([]string{when(p.Number != "", v.t("no. %s", p.Number)), p.UserName, p.Email, remarks}, more...)
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

func (v *visit) showRow(row *sheetRow, t ticks) shownRow {
	shown := shownRow{Name: row.Name, Details: v.details(row.Person, v.t("Row %d", row.line)), Notes: row.notes}
	switch row.verdict {
	case newRow, deletedRow:
		added := row.Person
		added.UserName = row.newUserName
		shown.Details, shown.Tick = v.details(added), t.take(row)
		if row.verdict == deletedRow {
			shown.Tick = t.addAgain(row)
		}
	case changedRow, sameRow, suspendedRow:
		member := personOf(row.members[0])
		member.Remarks = ""
		shown.Name, shown.Details, shown.Offer = member.Name, v.details(member), v.offerTo(row, row.members[0], t)
		if shown.Offer.Lines != nil || shown.Offer.AddressTick != nil {
			shown.Tick = t.take(row)
		}
	case unsureRow:
		shown.Answers = v.answers(row, t)
	}
	return shown
}

func (v *visit) answers(row *sheetRow, t ticks) (answers []shownAnswer) {
	for _, m := range row.members {
		known := personOf(m)
		known.Remarks = ""
		label := v.t("This is %s (%s)", known.Name, v.details(known))
		answers = append(answers, shownAnswer{label, t.answer(row, m.Id), v.offerTo(row, m, t)})
	}
	if row.newUserName != "" {
		answers = append(answers, shownAnswer{Label: v.t("This is a new member (%s)", row.newUserName), Tick: t.answer(row, asNew)})
	}
	return append(answers, shownAnswer{Label: v.t("Leave this row out"), Tick: t.answer(row, "")})
}

func (v *visit) offerTo(row *sheetRow, m *api.Member, t ticks) *offer {
	changes, address := row.changesTo(m)
	offered := &offer{Lines: v.linesBetween(personOf(m), changes)}
	switch {
	case address != "" && leads(m):
		offered.Note = v.t("The list has the address %s. An administrator's is changed only on that member's page.", address)
	case address != "":
		offered.AddressLines, offered.AddressTick = v.linesBetween(personOf(m), roster.Person{Email: address}), t.newAddress(row, m)
	}
	if isSuspended(m.Status) {
		offered.Note = strings.TrimSpace(offered.Note + " " + v.t("This account is disabled or locked, and stays so."))
	}
	return offered
}

func (v *visit) linesBetween(stored, changes roster.Person) (lines []line) {
	for _, change := range []struct{ field, before, after string }{
		{"memberNumber", stored.Number, changes.Number},
		{"friendlyName", stored.Name, changes.Name},
		{"userName", stored.UserName, changes.UserName},
		{"notificationEmail", stored.Email, changes.Email},
		{"remarks", stored.Remarks, changes.Remarks},
	} {
		if change.after != "" {
			before, after := inBrief(change.before, change.after)
			lines = append(lines, line{v.texts.Label(change.field), shownValue{Text: before}, shownValue{Text: after}})
		}
	}
	return lines
}
