package roster

import "slices"

// deletedKeys are the pairs of traits by which a row is known as a deleted member, the surest first.
// Number and address alone are not enough, since a relative may have got both.
var deletedKeys = []func(traits) [2]string{
	func(t traits) [2]string { return [2]string{t.name, t.userName} },
	func(t traits) [2]string { return [2]string{t.name, t.number} },
	func(t traits) [2]string { return [2]string{t.name, t.email} },
	func(t traits) [2]string { return [2]string{t.userName, t.email} },
}

// FindDeleted returns for each row the position of the deleted member whom it is, or -1.
// One person may have been deleted several times, and then the first of those accounts is taken.
func FindDeleted(rows, deleted []Person) []int {
	rowTraits, deletedTraits := traitsOf(rows), traitsOf(deleted)
	found := slices.Repeat([]int{-1}, len(rows))
	isTaken := make([]bool, len(deleted))
	for _, keyOf := range deletedKeys {
		free := map[[2]string][]int{}
		for i, member := range deletedTraits {
			if key := keyOf(member); !isTaken[i] && key[0] != "" && key[1] != "" {
				free[key] = append(free[key], i)
			}
		}
		for i, row := range rowTraits {
			key := keyOf(row)
			if found[i] < 0 && len(free[key]) > 0 {
				found[i], free[key] = free[key][0], free[key][1:]
				isTaken[found[i]] = true
			}
		}
	}
	return found
}

// Numbers is a set of member numbers.
type Numbers map[string]bool

// NumbersOf collects the people's numbers.
func NumbersOf(people []Person) Numbers {
	numbers := Numbers{}
	for _, person := range people {
		numbers[textKey(person.Number)] = person.Number != ""
	}
	return numbers
}

// Has ignores letter case.
func (n Numbers) Has(number string) bool {
	return n[textKey(number)]
}

// HaveOtherNumbers reports whether both have a number, and these differ in more than their format.
func HaveOtherNumbers(row, member Person) bool {
	both := traitsOf([]Person{row, member})
	return hasAnotherNumber(both[0], both[1])
}
