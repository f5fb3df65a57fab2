package account

import (
	"slices"

	"flsusers/internal/refusal"
)

// The most users whom one request may create or change: in a list of ids or inputs, and in a club's whole list or its undo.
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

// ListProblems refuses a whole list. It holds the problems of each entry, at the entry's position.
type ListProblems []Problems

func (l ListProblems) Error() string {
	return slices.Concat(l...).Error()
}
