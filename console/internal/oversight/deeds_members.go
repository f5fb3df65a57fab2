package oversight

import (
	"maps"
	"slices"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

// This file finds which of the account's changes to members still stand. It asks the API in dry runs.

const (
	changesAtOnce = 100
	// mostReads bounds how far one request looks for a change that still stands.
	mostReads = 5
)

// standing is one page of changes that still stand.
type standing struct {
	// changes and deeds go together. The deeds are not yet put into words.
	changes []page.Recorded
	deeds   []deed
	// updates are all that were read, also those that a later one hides for now. They are newest first.
	updates []page.Change
	// next is the cursor of the next page, or empty.
	next string
}

// readStanding passes over pages in which nothing stands any more.
func readStanding(v *page.Visit, m *misuse, exposed exposedAccounts) (*standing, error) {
	found := &standing{next: m.after}
	for range mostReads {
		read, err := api.ListChanges(v, changesAtOnce, found.next, m.doneBy())
		if err != nil {
			return nil, err
		}
		found = &standing{}
		if info := read.Changes.PageInfo; info.HasNextPage {
			found.next = *info.EndCursor
		}
		if err := found.sift(v, m, read.Changes.Edges, exposed); err != nil {
			return nil, err
		}
		if len(found.deeds) > 0 || found.next == "" {
			break
		}
	}
	return found, nil
}

// sift keeps those of the changes that still stand.
func (s *standing) sift(v *page.Visit, m *misuse, edges []api.ChangeEdge, exposed exposedAccounts) error {
	people, err := readPeople(v, edges)
	if err != nil {
		return err
	}
	for _, edge := range edges {
		if person := people[edge.Node.UserID]; person != nil && !isDeleted(person) && edge.Node.Action == "UPDATED" {
			s.updates = append(s.updates, page.Change{UserID: edge.Node.UserID, Version: edge.Node.Version})
		}
	}
	outcomes, err := undoInTurn(v, m, s.updates, true)
	if err != nil {
		return err
	}
	firstOfLife := firstLifeChanges(edges)
	for _, edge := range edges {
		change, person := edge.Node, people[edge.Node.UserID]
		// The member may just have moved out of sight.
		if person == nil || isAboutLife(change) && change.Version != firstOfLife[change.UserID] {
			continue
		}
		exposure := exposed.find(person.Id)
		if person.Id == m.User.Id {
			exposure.IsReclaimed = m.ReclaimedAt != nil
		}
		one := judge(v, change, person, outcomes[page.Change{UserID: change.UserID, Version: change.Version}], exposure)
		if one.Step == nil && one.Reason == "" {
			continue
		}
		one.member = bothNames(person)
		s.changes, s.deeds = append(s.changes, change), append(s.deeds, one)
	}
	return nil
}

func isAboutLife(change page.Recorded) bool {
	return change.Action == "CREATED" || change.Action == "DELETED" || change.Action == "RESTORED"
}

// firstLifeChanges returns the version of each user's first creation, deletion or restore. Only that one tells how things were before.
func firstLifeChanges(edges []api.ChangeEdge) map[string]int {
	versions := map[string]int{}
	for _, edge := range edges { // The oldest comes last.
		if isAboutLife(edge.Node) {
			versions[edge.Node.UserID] = edge.Node.Version
		}
	}
	return versions
}

// readPeople reads the changes' users as they are now, by id.
func readPeople(v *page.Visit, edges []api.ChangeEdge) (map[string]*api.Person, error) {
	people := map[string]*api.Person{}
	for _, edge := range edges {
		people[edge.Node.UserID] = nil
	}
	if len(people) == 0 {
		return nil, nil
	}
	read, err := api.ReadPeople(v, slices.Collect(maps.Keys(people)))
	if err != nil {
		return nil, err
	}
	for _, person := range slices.Concat(read.Present.Nodes, read.Deleted.Nodes) {
		people[person.Id] = &person
	}
	return people, nil
}

// judge returns a change's step, or the reason why it has none. It returns neither for a change that no longer stands.
func judge(v *page.Visit, change page.Recorded, now *api.Person, tried outcome, exposure api.Exposed) deed {
	switch {
	case change.Action == "ERASED":
		return deed{Reason: v.T("An erasure cannot be undone. Only a backup still has the data.")}
	case change.Action == "DELETED" && now.CanRestore && slices.Contains(exposure.Exposures, "DELETED") && !exposure.IsReclaimed:
		return deed{Reason: v.T("Restoring this account could let the thief back in. First take it back, under 4.")}
	case change.Action == "DELETED" && now.CanRestore:
		return deed{Step: &step{remedy: restoreUser, id: now.Id}, Note: v.T("A restored member needs a new password.")}
	case isDeleted(now):
		return deed{}
	case (change.Action == "CREATED" || change.Action == "RESTORED") && now.CanDelete:
		return deed{Step: &step{remedy: deleteUser, id: now.Id}}
	case change.Action == "CREATED" || change.Action == "RESTORED":
		return deed{Reason: v.T("Only a system administrator can delete this account.")}
	case change.Action == "PASSWORD_CHANGED" && !exposure.IsReclaimed:
		return deed{Reason: v.T("The thief may know this password. Taking the account “%s” back replaces it.", now.UserName)}
	case tried.isUndone:
		return deed{Step: &step{remedy: undoChange, id: now.Id, version: change.Version}}
	case tried.refusal != "":
		return deed{Reason: tried.refusal}
	case tried.stillStands:
		return deed{Reason: v.T("It was changed again later, or undoing it might help the thief. Check it on the member's page.")}
	}
	return judgeSecondFactor(v, change, now)
}

func judgeSecondFactor(v *page.Visit, change page.Recorded, now *api.Person) deed {
	stands := func(changed page.FieldChange) bool {
		return changed.Field == "hasSecondFactor" && changed.After == now.HasSecondFactor
	}
	switch {
	case change.Action != "UPDATED" || !slices.ContainsFunc(change.Fields, stands):
		return deed{}
	case now.HasSecondFactor:
		return deed{Reason: v.T("Taking the account back removes this second factor.")}
	}
	return deed{Reason: v.T("Only the member can set up a second factor again.")}
}
