// Package clubsync decides how a club comes to match its own list of members, under the rules of package account.
package clubsync

import (
	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

const maxAlsoListed = 20_000

// List is a club's members as they should be.
type List struct {
	ClubID  uuid.UUID
	Entries []Entry
	// AlsoListed are users who are no leavers, although no entry names them.
	AlsoListed []uuid.UUID
	Rules      account.Rules

	DisablesLeavers, OverwritesAddresses, Invites bool
	MaxLeavers                                    int
}

// Club is what is stored of the list's club.
type Club struct {
	// Named are the users whose number or id is in an entry. A deleted user is among them only if an entry restores that user.
	Named []*account.User
	// Leavers are the other active users who have a number. Of more than account.MaxClubList, one more is enough.
	Leavers []*account.User
	// Numbered counts all active users who have one.
	Numbered int
}

// Plan is what a list does.
type Plan struct {
	// Entries has a change for each, which may be empty or refused.
	Entries    []*account.Change
	Disablings []*account.Change
	// Leavers and AddressesKept are as they will be afterwards.
	Leavers, AddressesKept []*account.User
}

// Check refuses a list before anything is read for it.
func (l *List) Check(caller account.Caller) account.Problems {
	if !caller.Manages(&account.User{Profile: account.Profile{ClubID: l.ClubID}}) {
		return account.Refuse(refusal.MayNotSync, "")
	}
	if problems := account.CheckList("alsoListed", len(l.AlsoListed), maxAlsoListed); problems != nil {
		return problems
	}
	return account.CheckList("members", len(l.Entries), account.MaxClubList)
}

// Names returns what Club.Named is found by.
func (l *List) Names() (numberKeys []string, ids []uuid.UUID) {
	numberKeys, ids = []string{}, []uuid.UUID{}
	for _, entry := range l.Entries {
		if key := account.NumberKey(entry.Number); account.Storable(key) {
			numberKeys = append(numberKeys, key)
		}
		if entry.ID != nil {
			ids = append(ids, *entry.ID)
		}
	}
	return numberKeys, ids
}

// RestoredIDs returns the ids that may name deleted users.
func (l *List) RestoredIDs() (ids []uuid.UUID) {
	for _, entry := range l.Entries {
		if entry.ID != nil && entry.Restores {
			ids = append(ids, *entry.ID)
		}
	}
	return ids
}

// Decide has no effects. Its problems are about the list as a whole.
func (l *List) Decide(caller account.Caller, club Club) (*Plan, account.Problems) {
	// A file that was cut off must not lock out a club.
	mostLeavers := max(min(l.MaxLeavers, club.Numbered/2, account.MaxClubList), 0)
	if l.DisablesLeavers && len(club.Leavers) > mostLeavers {
		return nil, account.RefuseAt(refusal.TooManyLeavers, "leavers", int32(mostLeavers))
	}
	plan := &Plan{}
	members := newFinder(club.Named, l.Entries)
	for _, entry := range l.Entries {
		plan.add(l.decideOn(caller, entry, members))
	}
	for _, leaver := range club.Leavers[:min(len(club.Leavers), account.MaxClubList)] {
		if l.DisablesLeavers && GuardOf(leaver) != GuardsAccount {
			change := l.Rules.Update(caller, leaver, account.Patch{account.AccountState: account.Disabled})
			plan.Disablings, leaver = append(plan.Disablings, &change), &change.After
		}
		plan.Leavers = append(plan.Leavers, leaver)
	}
	return plan, nil
}

func (p *Plan) add(change account.Change, keepsAddress bool) {
	p.Entries = append(p.Entries, &change)
	if keepsAddress {
		p.AddressesKept = append(p.AddressesKept, &change.After)
	}
}

// Changes leaves out the empty ones.
func (p *Plan) Changes() (changes []*account.Change) {
	for _, change := range p.Entries {
		if !change.Empty() {
			changes = append(changes, change)
		}
	}
	return append(changes, p.Disablings...)
}

// Outcome is what a caller is told. Once the changes are stored, its users have their new versions.
type Outcome struct {
	Created, Updated, Leavers, AddressesKept []*account.User
	// Suspended are those in the list who are disabled or locked.
	Suspended []*account.User
	Unchanged int
}

// Outcome sorts the users by what the plan does to them.
func (p *Plan) Outcome() Outcome {
	outcome := Outcome{Leavers: p.Leavers, AddressesKept: p.AddressesKept}
	for _, change := range p.Entries {
		switch {
		case change.Empty():
			outcome.Unchanged++
		case change.Action == account.Created:
			outcome.Created = append(outcome.Created, &change.After)
		default:
			outcome.Updated = append(outcome.Updated, &change.After)
		}
		if change.After.AccountState != account.Active {
			outcome.Suspended = append(outcome.Suspended, &change.After)
		}
	}
	return outcome
}

// Groups are the outcome's lists, always in one order.
func (o *Outcome) Groups() []*[]*account.User {
	return []*[]*account.User{&o.Created, &o.Updated, &o.Leavers, &o.AddressesKept, &o.Suspended}
}
