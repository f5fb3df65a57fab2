package page

import "strconv"

// WithoutRefused is never nil, since the API takes no null for a list.
func WithoutRefused[T any](entries []T, refusals map[int][]UserError) []T {
	remaining := []T{}
	for i, entry := range entries {
		if refusals[i] == nil {
			remaining = append(remaining, entry)
		}
	}
	return remaining
}

// ByPosition sorts a list's errors by the entries that they are about.
func ByPosition(errs []UserError) map[int][]UserError {
	sorted := map[int][]UserError{}
	for _, e := range errs {
		if len(e.Field) > 1 {
			position, _ := strconv.Atoi(e.Field[1]) // The API has written it.
			sorted[position] = append(sorted[position], e)
		}
	}
	return sorted
}
