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
	// Holder has the row's number, but may be someone else. It is the first of the Candidates, or -1 for nobody.
	Holder int
	// Renumbered is someone alike who has another number, and so cannot be chosen. It is -1 for nobody.
	Renumbered int
	// Listed are the members who, going by this row, are still in the club. Someone who only shares its number or its address may have left.
	Listed []int
	// IsRepeat means that another row has the same number, or is the same person.
	IsRepeat bool
}

// traits are what people are recognised by.
type traits struct {
	name, email, userName, number, plainUserName string
	numberKeys                                   []string
}

func traitsOf(people []Person) []traits {
	all := make([]traits, len(people))
	for i, p := range people {
		all[i] = traits{nameKey(p.Name), addressKey(p.Email), textKey(p.UserName), textKey(p.Number), plainUserName(p.Name), numberKeys(p.Number)}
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
	m.findings = slices.Repeat([]Finding{{Member: -1, Holder: -1, Renumbered: -1}}, len(rows))
	m.holders, m.listers = newIndex(m.members, m.isTaken), newIndex(m.rows, make([]bool, len(rows)))
	for i, member := range m.members {
		m.byNumber[member.number] = i
	}
	delete(m.byNumber, "")
	m.adoptStoredNumbers()
	m.findByNumber()
	m.findRepeats()
	m.holders = newIndex(m.members, m.isTaken)
	m.findSure(func(row, member traits) bool { return likeness(row, member) == 3 })
	// Where a crowd shares the traits, only some of it is compared. So nobody in it can be known to be the only one who fits.
	m.findSure(func(row, member traits) bool { return likeness(row, member) == 2 && !m.holders.isCrowd(row.pair()) })
	m.findSure(func(row, member traits) bool { return hasCorrectedAddress(row, member) && !m.holders.isCrowd(row.name) })
	for row := range m.rows {
		m.findCandidates(row)
		m.findListed(row)
	}
	return m.findings
}

func (m *matcher) isOpen(row int) bool {
	found := m.findings[row]
	return found.Member < 0 && found.Holder < 0 && !found.IsRepeat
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

// alike lists the free members who agree with a row in anything.
func (m *matcher) alike(row traits) (members []int) {
	return slices.DeleteFunc(m.holders.near(row), func(i int) bool { return m.isTaken[i] || likeness(row, m.members[i]) == 0 })
}

// findSure joins each row and member who fit each other, and nobody else.
func (m *matcher) findSure(fits func(row, member traits) bool) {
	only := slices.Repeat([]int{-1}, len(m.rows))
	suitors := make([]int, len(m.members))
	for i, row := range m.rows {
		if !m.isOpen(i) {
			continue
		}
		fitting := slices.DeleteFunc(m.alike(row), func(member int) bool {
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

// findCandidates lists who a row may be, the likeliest first.
func (m *matcher) findCandidates(index int) {
	const most = 5
	row, found := m.rows[index], &m.findings[index]
	if found.Member >= 0 || found.IsRepeat {
		return
	}
	if found.Holder >= 0 {
		found.Candidates = []int{found.Holder}
	}
	alike := m.alike(row)
	slices.SortStableFunc(alike, func(a, b int) int { return likeness(row, m.members[b]) - likeness(row, m.members[a]) })
	for _, member := range alike {
		switch {
		case member == found.Holder:
		case !hasAnotherNumber(row, m.members[member]):
			found.Candidates = append(found.Candidates, member)
		case found.Renumbered < 0 && likeness(row, m.members[member]) > 1:
			found.Renumbered = member
		}
	}
	found.Candidates = slices.Clone(found.Candidates[:min(len(found.Candidates), most)])
}

func (m *matcher) findListed(index int) {
	row, found := m.rows[index], &m.findings[index]
	for _, member := range []int{found.Member, found.Renumbered} {
		if member >= 0 {
			found.Listed = append(found.Listed, member)
		}
	}
	withoutAddress := row
	withoutAddress.email = ""
	for _, candidate := range found.Candidates {
		if row.name == "" || likeness(withoutAddress, m.members[candidate]) > 0 {
			found.Listed = append(found.Listed, candidate)
		}
	}
}
