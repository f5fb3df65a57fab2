package account

import "flsusers/internal/refusal"

// A member number is unique within one club, among the users who are not deleted.

const maxNumber = 64

// NumberKey returns the key by which a member number is stored and compared, which is the same for all of its spellings.
// It is empty for a nil number.
func NumberKey(number *string) string {
	return NameIdentity(orZero(number))
}

func checkNumber(_ Rules, field Field, number string) Problems {
	if NumberKey(&number) == "" {
		return required(field)
	}
	return CheckText(field, number, maxNumber)
}

// TakesNumber reports whether the change claims a member number: by setting it, taking it to another club, or restoring its user.
// No other user of the club may then have that number.
func (c *Change) TakesNumber() bool {
	takesItAlong := c.Sets(ClubID) && !c.Problems.Names(MemberNumber)
	holdsOne := c.After.MemberNumber != nil && c.After.DeletedAt == nil
	return holdsOne && (c.Sets(MemberNumber) || takesItAlong || c.Action == Restored)
}

// FreesNumber reports whether the user held a member number before the change, and holds none afterwards.
// Another change in the same list can then take that number.
func (c *Change) FreesNumber() bool {
	holdsNumber := func(user *User) bool { return user != nil && user.MemberNumber != nil && user.DeletedAt == nil }
	return holdsNumber(c.Before) && !holdsNumber(&c.After)
}

// MeetTakenNumber handles a change that claims a member number which another user has. A restored user comes back without
// the former number, and an undo with skipsTakenNumber goes ahead without it. Any other change is refused.
func (c *Change) MeetTakenNumber() {
	switch {
	case c.Action == Restored && !c.Sets(MemberNumber), c.skipsTakenNumber && c.Sets(ClubID):
		c.dropNumber()
	case c.skipsTakenNumber:
		c.After.MemberNumber = c.Before.MemberNumber
		c.recomputeFields()
	default:
		c.Problems = append(c.Problems, NumberTaken()...)
	}
}

// NumberTaken refuses a number that another user of the club has.
func NumberTaken() Problems {
	return Refuse(refusal.NumberTaken, MemberNumber)
}

// dropNumberOfFormerClub clears the member number of a user who moves to another club, unless the patch sends a new number.
// A number is new if it differs from the number in seen, the profile as the caller last saw it.
func (c *Change) dropNumberOfFormerClub(patch Patch, seen *Profile) {
	_, isSent := patch[MemberNumber]
	isNew := isSent && NumberKey(c.After.MemberNumber) != NumberKey(seen.MemberNumber)
	if c.Sets(ClubID) && !isNew {
		c.dropNumber()
	}
}

func (c *Change) dropNumber() {
	c.After.MemberNumber = nil
	c.recomputeFields()
}
