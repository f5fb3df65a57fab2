package roster

import (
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

// Has reports whether the person is known.
func (m *Members) Has(p Person) bool {
	for _, pair := range pairsOf(p) {
		if m.pairs[pair] {
			return true
		}
	}
	return false
}

// HasNamesake reports whether someone has the person's name.
func (m *Members) HasNamesake(p Person) bool {
	return m.names[nameKey(p.Name)]
}

// Propose returns a user name such as tow.pilot or tow.pilot2, and reserves it.
func (m *Members) Propose(p Person) string {
	parts := nameWords(p.Name)
	if len(parts) == 0 {
		parts = []string{"member"}
	}
	base := strings.Join(parts, ".")
	proposed := base
	for number := 2; m.userNames[textKey(proposed)]; number++ {
		proposed = base + strconv.Itoa(number)
	}
	m.Reserve(proposed)
	return proposed
}
