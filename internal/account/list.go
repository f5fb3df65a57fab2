package account

import (
	"slices"

	"flsusers/internal/refusal"
)

// MaxList is the most users whom one request may create or change.
const MaxList = 500

// CheckList refuses a list that is too long.
func CheckList(field Field, length int) Problems {
	if length > MaxList {
		return RefuseAt(refusal.TooManyUsers, field, MaxList)
	}
	return nil
}

// ListProblems refuses a whole list. It holds the problems of each entry, at the entry's position.
type ListProblems []Problems

func (l ListProblems) Error() string {
	return slices.Concat(l...).Error()
}
