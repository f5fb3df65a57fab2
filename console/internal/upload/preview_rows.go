package upload

import (
	"slices"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
	"flsusers/console/internal/upload/roster"
)

// shownRow is one person in the preview.
type shownRow struct {
	Name, Details string
	Notes         []string
	Tick          *tick
	Offer         *offer
	Answers       []shownAnswer
}

// shownAnswer is one of those whom an unsure row may be.
type shownAnswer struct {
	Label string
	Tick  *tick
	Offer *offer
}

// offer is what a row would change in a member.
type offer struct {
	Lines  []page.Line
	Extras []extra
	Notes  []string
}

// extra is a change that needs a tick of its own.
type extra struct {
	Lines []page.Line
	Tick  *tick
	Label string
}

func showRow(v *page.Visit, row *listRow, t ticks) shownRow {
	shown := shownRow{Name: row.Name, Details: detailsOf(v, row.Person, v.T("Row %d", row.line)), Notes: row.notes}
	about := func(m *api.Member) {
		shown.Name, shown.Details, shown.Offer = m.FriendlyName, memberDetails(v, m), offerTo(v, row, m, t)
	}
	switch row.status {
	case newRow:
		added := row.Person
		added.UserName = row.newUserName
		shown.Details, shown.Tick = detailsOf(v, added), t.take(row)
	case deletedRow:
		about(row.deleted.Member)
		shown.Tick = t.restore(row)
	case changedRow:
		about(row.members[0])
		if shown.Offer.Lines != nil || shown.Offer.Extras != nil {
			shown.Tick = t.take(row)
		}
	case respelledRow: // The spelling is all there is, so its tick is the row's.
		about(row.members[0])
		spelling := shown.Offer.Extras[0]
		shown.Tick, shown.Offer = spelling.Tick, &offer{Lines: spelling.Lines}
	case sameRow, suspendedRow:
		about(row.members[0])
	case unsureRow:
		shown.Answers = answersFor(v, row, t)
	}
	return shown
}

// hasChoice reports whether anything about the row can be saved.
func (shown shownRow) hasChoice() bool {
	return shown.Tick != nil || len(shown.Answers) > 1 || shown.Offer != nil && shown.Offer.Extras != nil
}

func answersFor(v *page.Visit, row *listRow, t ticks) (answers []shownAnswer) {
	for _, m := range row.members {
		label := v.T("This is %s (%s)", m.FriendlyName, memberDetails(v, m))
		answers = append(answers, shownAnswer{label, t.answer(row, m.Id), offerTo(v, row, m, t)})
	}
	switch {
	case row.newUserName == "":
	case row.deleted != nil:
		m := row.deleted.Member
		label := v.T("Restore the deleted member %s (%s)", m.FriendlyName, memberDetails(v, m))
		answers = append(answers, shownAnswer{label, t.answer(row, asNew), offerTo(v, row, m, t)})
	default:
		answers = append(answers, shownAnswer{Label: v.T("This is a new member (%s)", row.newUserName), Tick: t.answer(row, asNew)})
	}
	return append(answers, shownAnswer{Label: v.T("Leave this row out"), Tick: t.answer(row, "")})
}

func offerTo(v *page.Visit, row *listRow, m *api.Member, t ticks) *offer {
	changed, stored := row.changesTo(m), personOf(m)
	offered := &offer{Lines: linesBetween(v, stored, changed.plain)}
	if changed.spelling != "" {
		offered.Extras = append(offered.Extras, extra{
			Lines: linesBetween(v, stored, roster.Person{Name: changed.spelling}), Tick: t.newSpelling(row, m),
			Label: v.T("Take the list's spelling."),
		})
	}
	if changed.address != "" {
		offered.Extras = append(offered.Extras, extra{
			Lines: linesBetween(v, stored, roster.Person{Email: changed.address}), Tick: t.newAddress(row, m),
			Label: v.T("Take the new address. Whoever reads it can replace this member's password."),
		})
	}
	if changed.refusedAddress != "" {
		note := v.T("The list has the address %s. An administrator's is changed only on that member's page.", changed.refusedAddress)
		offered.Notes = append(offered.Notes, note)
	}
	if row.isRestoring(m) {
		offered.Notes = append(offered.Notes, notesOnRestoring(v, row)...)
	}
	if m.State != api.UserStateActive {
		offered.Notes = append(offered.Notes, v.T("This account is disabled or locked, and stays so."))
	}
	return offered
}

func linesBetween(v *page.Visit, stored, changed roster.Person) (lines []page.Line) {
	for _, change := range []struct{ field, before, after string }{
		{"memberNumber", stored.Number, changed.Number},
		{"friendlyName", stored.Name, changed.Name},
		{"userName", stored.UserName, changed.UserName},
		{"notificationEmail", stored.Email, changed.Email},
		{"remarks", stored.Remarks, changed.Remarks},
	} {
		if change.after != "" {
			before, after := page.InBrief(change.before, change.after)
			label := v.Texts.Label(change.field)
			lines = append(lines, page.Line{Label: label, Before: page.Value{Text: before}, After: page.Value{Text: after}})
		}
	}
	return lines
}

func detailsOf(v *page.Visit, p roster.Person, more ...string) string {
	remarks, _ := page.InBrief(p.Remarks, "")
	parts := append([]string{page.When(p.Number != "", v.T("no. %s", p.Number)), p.UserName, p.Email, remarks}, more...)
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

func memberDetails(v *page.Visit, m *api.Member) string {
	member := personOf(m)
	member.Remarks = ""
	return detailsOf(v, member)
}
