package account

import "flsusers/internal/refusal"

// A member's number counts in one club, among the users who are not deleted.

const maxNumber = 64

// NumberKey is the stored form of a number, and the same for all of its spellings. It is empty for none.
func NumberKey(number *string) string {
	return NameIdentity(orZero(number))
}

func checkNumber(_ Rules, field Field, number string) Problems {
	if NumberKey(&number) == "" {
		return required(field)
	}
	return CheckText(field, number, maxNumber)
}

// TakesNumber reports whether the user's number must be free afterwards.
func (c *Change) TakesNumber() bool {
	takesItAlong := c.Sets(ClubID) && !c.Problems.Names(MemberNumber)
	holdsOne := c.After.MemberNumber != nil && c.After.DeletedAt == nil
	return holdsOne && (c.Sets(MemberNumber) || takesItAlong || c.Action == Restored)
}

// FreesNumber reports whether the user ends up holding no number, so that another change of the same list can take the former one.
func (c *Change) FreesNumber() bool {
	holdsNumber := func(user *User) bool { return user != nil && user.MemberNumber != nil && user.DeletedAt == nil }
	return holdsNumber(c.Before) && !holdsNumber(&c.After)
}

// MeetTakenNumber is for a change that takes a number which another user has. A restored user comes back without the former number.
func (c *Change) MeetTakenNumber() {
	switch {
	case c.Action == Restored && !c.Sets(MemberNumber), c.skipsTakenNumber && c.Sets(ClubID):
		c.dropNumber()
	case c.skipsTakenNumber:
		c.After.MemberNumber = c.Before.MemberNumber
		c.diffAgain()
	default:
		c.Problems = append(c.Problems, NumberTaken()...)
	}
}

// NumberTaken refuses a number that another user of the club has.
func NumberTaken() Problems {
	return Refuse(refusal.NumberTaken, MemberNumber)
}

// dropNumberOfFormerClub leaves a moved user only a number that the same change gives.
func (c *Change) dropNumberOfFormerClub(patch Patch, seen *Profile) {
	_, isSent := patch[MemberNumber]
	isNew := isSent && NumberKey(c.After.MemberNumber) != NumberKey(seen.MemberNumber)
	if c.Sets(ClubID) && !isNew {
		c.dropNumber()
	}
}

func (c *Change) dropNumber() {
	c.After.MemberNumber = nil
	c.diffAgain()
}
