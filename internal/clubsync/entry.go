package clubsync

import (
	"cmp"
	"maps"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

// Entry is one member. One that names no user by its Number or its ID is new.
type Entry struct {
	Number *string
	ID     *uuid.UUID
	// ExpectedVersion is 0 for one who must be new.
	ExpectedVersion *int32
	Values          account.Patch
	// Restores lets the ID name a deleted user. ReleasesNumber takes away the present number of the user with the ID.
	Restores, ReleasesNumber bool
}

// check takes nil for a new member.
func (e Entry) check(user *account.User) account.Problems {
	for _, field := range []account.Field{account.ClubID, account.MemberNumber} {
		if _, isSent := e.Values[field]; isSent {
			return account.Refuse(refusal.NotAmongValues, field)
		}
	}
	present := cmp.Or(user, &account.User{})
	if e.ExpectedVersion != nil && *e.ExpectedVersion != present.Version {
		return account.Stale(present)
	}
	return nil
}

func (l *List) decideOn(caller account.Caller, entry Entry, members *finder) (_ account.Change, keepsAddress bool) {
	user, problems := members.find(entry)
	if problems == nil {
		problems = entry.check(user)
	}
	if problems != nil {
		return account.Change{Problems: problems}, false
	}
	patch := account.Patch{}
	maps.Copy(patch, entry.Values)
	if user == nil || user.MemberNumber == nil || entry.ID != nil && entry.ReleasesNumber {
		patch[account.MemberNumber] = entry.Number
	}
	switch {
	case user == nil:
		return l.create(caller, patch), false
	case user.DeletedAt != nil:
		return l.restore(caller, user, patch)
	}
	return l.update(caller, user, patch)
}

func (l *List) create(caller account.Caller, patch account.Patch) account.Change {
	patch[account.ClubID] = l.ClubID
	change := l.Rules.Create(caller, uuid.New(), patch)
	if l.Invites {
		l.Rules.AddInvitation(&change, "", "")
	}
	return change
}

// restore is one change with the entry's values, since a commit has room for only one about a user.
func (l *List) restore(caller account.Caller, user *account.User, patch account.Patch) (_ account.Change, keepsAddress bool) {
	restoring := account.Restore(caller, user)
	if restoring.Problems != nil {
		return restoring, false
	}
	change, keepsAddress := l.update(caller, &restoring.After, patch)
	change.Action, change.Before = account.Restored, user
	if l.Invites && change.After.AccountState == account.Active {
		l.Rules.AddInvitation(&change, "", "")
	}
	return change, keepsAddress
}

// update leaves out a new address that the user is guarded from.
func (l *List) update(caller account.Caller, user *account.User, patch account.Patch) (_ account.Change, keepsAddress bool) {
	change := l.Rules.Update(caller, user, patch)
	guard := GuardOf(user)
	isGuarded := guard == GuardsAccount || guard == GuardsAddress && !l.OverwritesAddresses
	if listed := change.After.NotificationEmail; isGuarded && listed != user.NotificationEmail {
		keepsAddress = account.NameIdentity(listed) != account.NameIdentity(user.NotificationEmail)
		delete(patch, account.NotificationEmail)
		delete(patch, account.EmailConfirmed) // It is about the listed address.
		change = l.Rules.Update(caller, user, patch)
	}
	// A club's list holds its administrators too, which must not stop a token that cannot change them.
	if problems := caller.CheckTokenReaches(user); problems != nil && !change.Empty() {
		return account.Change{Problems: problems}, false
	}
	return change, keepsAddress
}
