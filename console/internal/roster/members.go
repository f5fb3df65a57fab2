package roster

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Members recognises people. Any two of name, email and user name make the same person, so a family can share an address.
type Members struct {
	pairs     map[[3]string]bool
	names     map[string]bool
	userNames map[string]bool
}

// NewMembers has none yet.
func NewMembers() *Members {
	return &Members{map[[3]string]bool{}, map[string]bool{}, map[string]bool{}}
}

func pairsOf(p Person) [][3]string {
	name, email, userName := nameKey(p.Name), textKey(p.Email), textKey(p.UserName)
	if userName == "" {
		return [][3]string{{name, email, ""}}
	}
	return [][3]string{{name, email, ""}, {name, "", userName}, {"", email, userName}}
}

// Add makes the person known, and the user name taken.
func (m *Members) Add(p Person) {
	for _, pair := range pairsOf(p) {
		m.pairs[pair] = true
	}
	m.names[nameKey(p.Name)] = true
	m.Reserve(p.UserName)
}

// Reserve keeps a user name from being proposed.
func (m *Members) Reserve(userName string) {
	m.userNames[textKey(userName)] = true
}

// Has reports whether the person is known. That includes one who got the proposed user name, and was renamed since.
func (m *Members) Has(p Person) bool {
	if p.UserName == "" && m.pairs[[3]string{"", textKey(p.Email), plainUserName(p)}] {
		return true
	}
	return slices.ContainsFunc(pairsOf(p), func(pair [3]string) bool { return m.pairs[pair] })
}

// HasNamesake reports whether someone has the person's name.
func (m *Members) HasNamesake(p Person) bool {
	return m.names[nameKey(p.Name)]
}

func plainUserName(p Person) string {
	return cmp.Or(strings.Join(nameWords(p.Name), "."), "member")
}

// Propose returns a user name such as tow.pilot or tow.pilot2, and reserves it.
func (m *Members) Propose(p Person) string {
	base := plainUserName(p)
	proposed := base
	for number := 2; m.userNames[textKey(proposed)]; number++ {
		proposed = base + strconv.Itoa(number)
	}
	m.Reserve(proposed)
	return proposed
}
