package roster

import "slices"

// crowd is how many people with the same trait are compared with one person. That keeps matching linear,
// also in a club where everyone has one name or one address.
const crowd = 50

// index finds people by their traits.
type index struct {
	// with has the positions of those who have a name, an address, a user name, or a pair of name and address.
	with map[string][]int
}

// pair is empty unless the person has both a name and an address.
func (t traits) pair() string {
	if t.name == "" || t.email == "" {
		return ""
	}
	return t.name + "\x00" + t.email
}

func (t traits) has(text string) bool {
	return agree(text, t.name) || agree(text, t.email) || agree(text, t.userName)
}

// newIndex lists those without a number first, since any row may be one of them.
func newIndex(people []traits, isLeftOut []bool) *index {
	with := make(map[string][]int, 4*len(people))
	for _, hasNumber := range []bool{false, true} {
		for i, person := range people {
			if isLeftOut[i] || (person.number != "") != hasNumber {
				continue
			}
			for _, key := range slices.Compact([]string{person.name, person.email, person.userName, person.pair()}) {
				with[key] = append(with[key], i)
			}
		}
	}
	delete(with, "")
	return &index{with}
}

func (x *index) isCrowd(key string) bool {
	return len(x.with[key]) > crowd
}

// near lists, in order, those who share a trait with the person. Of a crowd it has only the first.
func (x *index) near(person traits) (positions []int) {
	for _, key := range []string{person.name, person.email, person.userName, person.plainUserName, person.pair()} {
		sharing := x.with[key]
		positions = append(positions, sharing[:min(len(sharing), crowd)]...)
	}
	slices.Sort(positions)
	return slices.Compact(positions)
}
