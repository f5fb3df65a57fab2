package oversight

import (
	"maps"
	"slices"
	"strings"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
	"flsusers/graph"
)

// This file finds what still stands of the account's other deeds, which the security log has.

// lastingKinds are the events that no step can take back, each with the reason.
var lastingKinds = map[string]string{
	"APP_DELETED":        "A deleted app must be added again, and then gets a new id. “Activity” shows its former settings.",
	"WEBHOOK_DELETED":    "A deleted webhook must be added again. Its receiver has missed the changes since.",
	"MEMBERS_DOWNLOADED": downloadStays,
	"DATA_DOWNLOADED":    downloadStays,
	"ROLE_CREATED":       checkByHand,
	"ROLE_RENAMED":       checkByHand,
	"CLUB_CREATED":       checkByHand,
	"CLUB_RENAMED":       checkByHand,
	"ROLE_DELETED":       addAgain,
	"CLUB_DELETED":       addAgain,
}

const (
	downloadStays = "A download cannot be taken back. You may have to tell the members that the thief has their data."
	checkByHand   = "This opens no account. If it is still wrong, correct it under “Roles” or “Clubs”."
	addAgain      = "A deleted role or club must be added again. Then give it back to its members."
	// mostLasting events of each of those kinds are listed.
	mostLasting  = 5
	eventsAtOnce = 500
)

// readOthers asks for each lasting kind apart, so that many events of one kind cannot hide another.
func (d *deeds) readOthers(v *page.Visit, c *page.Catalog, m *misuse) (err error) {
	if v.Viewer.ManagesClubs() {
		if d.Others, err = readProgramDeeds(v, c, m); err != nil {
			return err
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(lastingKinds)) {
		filter := m.doneBy()
		filter["kinds"] = []string{kind}
		entries, err := lastEntries(v, mostLasting+1, filter)
		if err != nil {
			return err
		}
		d.HasMoreOthers = d.HasMoreOthers || len(entries) > mostLasting
		for _, entry := range entries[:min(len(entries), mostLasting)] {
			d.Others = append(d.Others, deed{Entry: entry, Reason: v.T(lastingKinds[kind])})
		}
	}
	return nil
}

// readProgramDeeds has one deed for each app and webhook that still exists, and that the account has added or changed.
func readProgramDeeds(v *page.Visit, c *page.Catalog, m *misuse) (found []deed, err error) {
	programs, err := api.ListPrograms(v)
	if err != nil {
		return nil, err
	}
	events, err := readProgramEvents(v, m, programs)
	if err != nil {
		return nil, err
	}
	entries, err := v.DescribeEvents(events)
	if err != nil {
		return nil, err
	}
	for i, event := range events {
		one := deed{Entry: entries[i]}
		switch event.Kind {
		case "APP_CREATED":
			one.Step = &step{remedy: deleteApp, id: event.SubjectID}
		case "WEBHOOK_CREATED":
			one.Step = &step{remedy: deleteWebhook, id: event.SubjectID}
		case "WEBHOOK_TAKEN_OVER":
			if err := offerNewSecret(v, event, &one); err != nil {
				return nil, err
			}
		default:
			if err := tryUndoingApp(v, c, m, event.SubjectID, &one); err != nil {
				return nil, err
			}
		}
		if one.Step != nil || one.Reason != "" {
			found = append(found, one)
		}
	}
	return found, nil
}

// readProgramEvents returns one of the account's events for each app and webhook that still exists: its creation, or else the newest.
// It reads them all, so that a thief cannot hide one behind many others.
func readProgramEvents(v *page.Visit, m *misuse, programs *api.ListProgramsResponse) (events []page.Event, err error) {
	exists := map[string]bool{}
	for _, app := range programs.Apps {
		exists[app.Id] = true
	}
	for _, hook := range programs.Webhooks {
		exists[hook.Id] = true
	}
	filter := m.doneBy()
	filter["kinds"] = []string{"APP_CREATED", "APP_UPDATED", "APP_SECRET_RENEWED", "WEBHOOK_CREATED", "WEBHOOK_TAKEN_OVER"}
	for after := ""; ; {
		read, err := api.ListEvents(v, eventsAtOnce, after, filter, false)
		if err != nil {
			return nil, err
		}
		for _, edge := range read.SecurityLog.Edges {
			known := slices.IndexFunc(events, func(event page.Event) bool { return event.SubjectID == edge.Node.SubjectID })
			if known < 0 && exists[edge.Node.SubjectID] {
				events = append(events, edge.Node)
			} else if known >= 0 && strings.HasSuffix(edge.Node.Kind, "_CREATED") {
				events[known] = edge.Node
			}
		}
		if !read.SecurityLog.PageInfo.HasNextPage {
			return events, nil
		}
		after = *read.SecurityLog.PageInfo.EndCursor
	}
}

// offerNewSecret gives the deed its step, unless someone has replaced the webhook's secret since the thief did.
func offerNewSecret(v *page.Visit, thiefs page.Event, one *deed) error {
	later, err := lastEvents(v, eventsAtOnce, page.Input{"kinds": []string{thiefs.Kind}, "since": thiefs.At})
	isReplaced := func(event page.Event) bool { return event.SubjectID == thiefs.SubjectID && event.At.After(thiefs.At) }
	if !slices.ContainsFunc(later, isReplaced) {
		one.Step = &step{remedy: renewWebhook, id: thiefs.SubjectID}
	}
	return err
}

// tryUndoingApp fills in the deed with what a dry run would take back. If that is nothing, the deed gets neither a step nor a reason.
func tryUndoingApp(v *page.Visit, c *page.Catalog, m *misuse, id string, one *deed) error {
	answer, err := api.UndoAppChanges(v, id, m.User.Id, *m.Since, m.until, true)
	tried := answer.UndoAppChanges
	switch {
	case graph.CodeOf(err) == graph.CodeLimitExceeded:
		one.Reason = v.T(checkTheApp)
		return nil
	case err != nil:
		return err
	case len(tried.UserErrors) > 0:
		one.Reason = v.Explain(tried.UserErrors[0]) + " " + v.T(checkTheApp)
		return nil
	case len(tried.Fields) == 0 && !tried.ReplacesSecret && tried.EndedSignIns == 0:
		return nil
	}
	for i, undone := range tried.Fields { // The list shows what was done, and not its undo.
		tried.Fields[i].Before, tried.Fields[i].After = undone.After, undone.Before
	}
	one.Step, one.Lines = &step{remedy: undoApp, id: id}, settingLines(v, c, tried.Fields)
	if tried.ReplacesSecret {
		one.Note = v.T("The app then gets a new secret, and nobody can sign in there until you have entered that in the app.") + " "
	}
	if tried.EndedSignIns > 0 {
		one.Note += v.N("%d sign-ins at the app went to another address, and are then ended.", tried.EndedSignIns)
	}
	return nil
}

const checkTheApp = "This cannot be undone here. Check the settings on the app's page, and give it a new secret."
