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
}

// finder finds each entry's user, once.
type finder struct {
	byNumber    map[string]*account.User
	byID        map[uuid.UUID]*account.User
	seenNumbers map[string]bool
	seenUsers   map[*account.User]bool
}

func newFinder(users []*account.User) *finder {
	f := &finder{map[string]*account.User{}, map[uuid.UUID]*account.User{}, map[string]bool{}, map[*account.User]bool{}}
	for _, user := range users {
		f.byID[user.ID] = user
		if user.MemberNumber != nil {
			f.byNumber[account.NumberKey(user.MemberNumber)] = user
		}
	}
	return f
}

// find is nil for a new member.
func (f *finder) find(entry Entry) (*account.User, account.Problems) {
	number := account.NumberKey(entry.Number)
	holder := f.byNumber[number]
	var named *account.User
	if entry.ID != nil {
		named = f.byID[*entry.ID]
	}
	user := cmp.Or(named, holder)
	isRepeated := number != "" && f.seenNumbers[number] || user != nil && f.seenUsers[user]
	f.seenNumbers[number], f.seenUsers[user] = true, true
	switch {
	case entry.Number != nil && number == "": // An export that has lost its numbers must not add everyone again.
		return nil, account.Refuse(refusal.ValueRequired, account.MemberNumber)
	case entry.ID != nil && named == nil:
		return nil, account.NoSuchUser()
	case isRepeated:
		return nil, account.Refuse(refusal.RepeatedInList, "")
	case number != "" && user != holder && user.MemberNumber != nil:
		return nil, account.Refuse(refusal.HasAnotherNumber, "id")
	case holder != nil && user != holder:
		return nil, account.NumberTaken()
	}
	return user, nil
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
	if user == nil || user.MemberNumber == nil {
		patch[account.MemberNumber] = entry.Number
	}
	if user == nil {
		return l.create(caller, patch), false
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

// update is wary of a new address, which hands an account to its reader. A reused number or a shifted column would do that.
func (l *List) update(caller account.Caller, user *account.User, patch account.Patch) (_ account.Change, keepsAddress bool) {
	change := l.Rules.Update(caller, user, patch)
	isGuarded := user.Leads() || user.HasPassword && !l.OverwritesAddresses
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
