package oversight

import (
	"fmt"

	"flsusers/console/internal/page"
)

// deed is something that the account did, and that still stands. It has either a Step or a Reason.
type deed struct {
	page.Entry
	// Step takes it back.
	Step *step
	// Note says what the step will do, if its button does not.
	Note string
	// Reason says why no step can.
	Reason string
	// member names whom a change is about, for a question.
	member string
}

// step is one of the remedies in take_back.go, for one user, app or webhook.
type step struct {
	remedy, id string
	// version names the change, for an undo.
	version int
}

// Value is what the step's button sends.
func (s step) Value() string {
	return fmt.Sprint(s.remedy, " ", s.id, " ", s.version)
}

// Button is the English text of the step's button.
func (s step) Button() string {
	return remedies[s.remedy].Button
}

// deeds is all that the page lists.
type deeds struct {
	// Others are about apps, webhooks, roles, clubs and downloads. They come first, since they are few.
	Others  []deed
	Members []deed
	// HasMoreOthers is set if some of those that cannot be taken back are left out.
	HasMoreOthers bool
	// Newest and Older lead to other pages of Members. Each is empty if there is no such page.
	Newest, Older string
}

// HasSeveralSteps reports whether a button for all changes to members is of use.
func (d *deeds) HasSeveralSteps() bool {
	count := 0
	for _, one := range d.Members {
		if one.Step != nil {
			count++
		}
	}
	return count > 1
}

func (p Pages) readDeeds(v *page.Visit, m *misuse, exposed exposedAccounts) (*deeds, error) {
	c, err := v.ReadCatalog()
	if err != nil {
		return nil, err
	}
	found := &deeds{Newest: page.When(m.after != "", v.Root+m.ownPath("after", ""))}
	if err := found.readOthers(v, c, m); err != nil {
		return nil, err
	}
	standing, err := readStanding(v, m, exposed)
	if err != nil {
		return nil, err
	}
	found.Older = page.When(standing.next != "", v.Root+m.ownPath("after", standing.next))
	entries, err := p.DescribeChanges(v, c, standing.changes)
	for i, entry := range entries {
		one := standing.deeds[i]
		one.Entry = entry
		found.Members = append(found.Members, one)
	}
	return found, err
}
