package roster

import (
	"regexp"
	"slices"
	"strings"
)

// Finding is who a row is. Its numbers are positions among the members. With none of them, the row is someone new.
type Finding struct {
	// Member is -1 unless there is no doubt.
	Member int
	// Candidates are those whom a person must choose from.
	Candidates []int
	// Renumbered is someone alike who has another number, and so cannot be chosen. It is -1 for nobody.
	Renumbered int
	// IsRepeat means that another row has the same number, or is the same person.
	IsRepeat bool
}

// traits are what people are recognised by.
type traits struct{ name, email, userName, number, plainUserName string }

func traitsOf(people []Person) []traits {
	all := make([]traits, len(people))
	for i, p := range people {
		all[i] = traits{nameKey(p.Name), addressKey(p.Email), textKey(p.UserName), textKey(p.Number), plainUserName(p.Name)}
	}
	return all
}

func agree(a, b string) bool    { return a != "" && a == b }
func disagree(a, b string) bool { return a != "" && b != "" && a != b }

// likeness counts in how many of name, address and user name a row and a member agree.
// A member who was renamed still has the user name that was made of the former name.
func likeness(row, member traits) (count int) {
	hasFormerName := row.userName == "" && row.plainUserName == member.userName
	hasName := agree(row.name, member.name) || hasFormerName
	for _, isAlike := range []bool{hasName, agree(row.email, member.email), agree(row.userName, member.userName)} {
		if isAlike {
			count++
		}
	}
	return count
}

type matcher struct {
	rows, members []traits
	findings      []Finding
	isTaken       []bool
	// holders finds the members who have a trait, and listers the rows.
	holders, listers *index
	// byNumber has the member who has each.
	byNumber map[string]int
}

// Find goes by number, and then by any two of name, address and user name. Families share addresses and namesakes exist,
// so one of those alone only makes a candidate.
func Find(rows, members []Person) []Finding {
	m := &matcher{rows: traitsOf(rows), members: traitsOf(members), isTaken: make([]bool, len(members)), byNumber: map[string]int{}}
	m.findings = slices.Repeat([]Finding{{Member: -1, Renumbered: -1}}, len(rows))
	m.holders, m.listers = newIndex(m.members, m.isTaken), newIndex(m.rows, make([]bool, len(rows)))
	for i, member := range m.members {
		m.byNumber[member.number] = i
	}
	delete(m.byNumber, "")
	m.findByNumber()
	m.findRepeats()
	m.holders = newIndex(m.members, m.isTaken)
	m.findSure(func(row, member traits) bool { return likeness(row, member) == 3 })
	// Where a crowd shares the traits, only some of it is compared. So nobody in it can be known to be the only one who fits.
	m.findSure(func(row, member traits) bool { return likeness(row, member) == 2 && !m.holders.isCrowd(row.pair()) })
	m.findSure(func(row, member traits) bool { return hasCorrectedAddress(row, member) && !m.holders.isCrowd(row.name) })
	m.findCandidates()
	return m.findings
}

func (m *matcher) isOpen(row int) bool {
	found := m.findings[row]
	return found.Member < 0 && found.Candidates == nil && !found.IsRepeat
}

func (m *matcher) findByNumber() {
	bestRows := map[string]int{}
	for i, row := range m.rows {
		best, isListed := bestRows[row.number]
		if !isListed || m.likenessByNumber(row) > m.likenessByNumber(m.rows[best]) {
			bestRows[row.number] = i
		}
	}
	for i, row := range m.rows {
		switch holder, isKnown := m.byNumber[row.number]; {
		case row.number == "":
		case bestRows[row.number] != i:
			m.findings[i].IsRepeat = true
		case isKnown && m.hasKeptNumber(row, holder):
			m.findings[i].Member, m.isTaken[holder] = holder, true
		case isKnown:
			m.findings[i].Candidates = []int{holder}
		}
	}
}

// likenessByNumber is that of a row and the member who has its number, or 0.
func (m *matcher) likenessByNumber(row traits) int {
	holder, isKnown := m.byNumber[row.number]
	if !isKnown {
		return 0
	}
	return likeness(row, m.members[holder])
}

// hasKeptNumber is false where a number may have been reused, or a column has shifted.
func (m *matcher) hasKeptNumber(row traits, index int) bool {
	holder := m.members[index]
	alike := likeness(row, holder)
	if alike == 0 {
		return row.name == "" && row.email == ""
	}
	fitsAnotherMember := slices.ContainsFunc(m.holders.near(row), func(other int) bool {
		return m.members[other].has(row.name) && likeness(row, m.members[other]) > alike
	})
	fitsAnotherRow := slices.ContainsFunc(m.listers.near(holder), func(other int) bool {
		return m.rows[other].has(holder.name) && likeness(m.rows[other], holder) > max(alike, m.likenessByNumber(m.rows[other]))
	})
	hasOnlyAddress := alike == 1 && row.name != "" && agree(row.email, holder.email)
	mayBeARelative := hasOnlyAddress && len(m.holders.with[row.email]) > 1
	// Relatives share an address, but it does not pass from one member to another.
	isAnothers := slices.ContainsFunc(m.holders.with[row.email], func(other int) bool { return other != index })
	takesAnothersAddress := isAnothers && row.email != holder.email && len(m.listers.with[row.email]) == 1
	return !fitsAnotherMember && !fitsAnotherRow && !mayBeARelative && !takesAnothersAddress
}

func (m *matcher) findRepeats() {
	earlier := map[[2]string]traits{}
	for i, row := range m.rows {
		key := [2]string{row.name, row.email}
		other, isListed := earlier[key]
		if isListed && row.email != "" && m.isOpen(i) && !disagree(row.number, other.number) && !disagree(row.userName, other.userName) {
			m.findings[i].IsRepeat = true
		}
		earlier[key] = row
	}
}

// alike lists the free members who agree with an open row in anything.
func (m *matcher) alike(index int) (members []int) {
	if !m.isOpen(index) {
		return nil
	}
	row := m.rows[index]
	return slices.DeleteFunc(m.holders.near(row), func(i int) bool { return m.isTaken[i] || likeness(row, m.members[i]) == 0 })
}

// findSure joins each row and member who fit each other, and nobody else.
func (m *matcher) findSure(fits func(row, member traits) bool) {
	only := slices.Repeat([]int{-1}, len(m.rows))
	suitors := make([]int, len(m.members))
	for i, row := range m.rows {
		fitting := slices.DeleteFunc(m.alike(i), func(member int) bool {
			return disagree(row.number, m.members[member].number) || !fits(row, m.members[member])
		})
		for _, member := range fitting {
			suitors[member]++
		}
		if len(fitting) == 1 {
			only[i] = fitting[0]
		}
	}
	for i, member := range only {
		if member >= 0 && suitors[member] == 1 {
			m.findings[i].Member, m.isTaken[member] = member, true
		}
	}
}

var generation = regexp.MustCompile(`[js]r\b.*@`)

// hasCorrectedAddress holds for one name with addresses that differ by one character, or by two that are swapped.
// Digits, "jr" and "sr" are no such slip, since they are how namesakes' addresses differ.
func hasCorrectedAddress(row, member traits) bool {
	const shortestName = 3
	if !agree(row.name, member.name) {
		return false
	}
	a, b := row.email, member.email
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	isSwap := len(a) == 2 && b == a[1:]+a[:1]
	isSlip := (max(len(a), len(b)) <= 1 || isSwap) && strings.Index(row.email, "@") >= shortestName
	return isSlip && !hasDigit(a+b) && !generation.MatchString(row.email) && !generation.MatchString(member.email)
}

func (m *matcher) findCandidates() {
	const most = 5
	for i, row := range m.rows {
		found, alike := &m.findings[i], m.alike(i)
		slices.SortStableFunc(alike, func(a, b int) int { return likeness(row, m.members[b]) - likeness(row, m.members[a]) })
		for _, member := range alike {
			switch {
			case !disagree(row.number, m.members[member].number):
				found.Candidates = append(found.Candidates, member)
			case found.Renumbered < 0 && likeness(row, m.members[member]) > 1:
				found.Renumbered = member
			}
		}
		found.Candidates = slices.Clone(found.Candidates[:min(len(found.Candidates), most)])
	}
}
