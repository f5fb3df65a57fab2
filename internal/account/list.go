package account

import (
	"slices"

	"flsusers/internal/refusal"
)

// The most users that one request may create or change. MaxList applies to a list of ids or inputs,
// and MaxClubList to a club's whole member list and to an undo.
const (
	MaxList     = 500
	MaxClubList = 2000
)

// CheckList refuses a list that is too long.
func CheckList(field Field, length int, limit int32) Problems {
	if length > int(limit) {
		return RefuseAt(refusal.TooManyUsers, field, limit)
	}
	return nil
}

// ListProblems is the error that refuses a whole list. It holds the problems of each entry, at the entry's index.
type ListProblems []Problems

func (l ListProblems) Error() string {
	return slices.Concat(l...).Error()
}
