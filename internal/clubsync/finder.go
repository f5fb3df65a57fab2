package clubsync

import (
	"cmp"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

// finder finds each entry's user, once.
type finder struct {
	byNumber    map[string]*account.User
	byID        map[uuid.UUID]*account.User
	seenNumbers map[string]bool
	seenUsers   map[*account.User]bool
}

func newFinder(users []*account.User, entries []Entry) *finder {
	f := &finder{map[string]*account.User{}, map[uuid.UUID]*account.User{}, map[string]bool{}, map[*account.User]bool{}}
	releasesNumber := map[uuid.UUID]bool{}
	for _, entry := range entries {
		if entry.ID != nil && entry.ReleasesNumber {
			releasesNumber[*entry.ID] = true
		}
	}
	for _, user := range users {
		f.byID[user.ID] = user
		if user.MemberNumber != nil && user.DeletedAt == nil && !releasesNumber[user.ID] {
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
	case entry.ID != nil && (named == nil || named.DeletedAt != nil && !entry.Restores):
		return nil, account.NoSuchUser()
	case isRepeated:
		return nil, account.Refuse(refusal.RepeatedInList, "")
	case named != nil && entry.contradictsNumberOf(named):
		return nil, account.Refuse(refusal.HasAnotherNumber, "id")
	case holder != nil && user != holder:
		return nil, account.NumberTaken()
	}
	return user, nil
}

func (e Entry) contradictsNumberOf(user *account.User) bool {
	if e.Number == nil || user.MemberNumber == nil || e.ReleasesNumber {
		return false
	}
	return account.NumberKey(e.Number) != account.NumberKey(user.MemberNumber)
}
