package roster

import "slices"

// sharesNumber reports whether two people have one number, however it is formatted.
func sharesNumber(a, b traits) bool {
	return slices.ContainsFunc(a.numberKeys, func(key string) bool { return slices.Contains(b.numberKeys, key) })
}

func hasAnotherNumber(row, member traits) bool {
	return disagree(row.number, member.number) && !sharesNumber(row, member)
}

// adoptStoredNumbers gives a row the number of the member who has it in another format, if name and address agree too.
func (m *matcher) adoptStoredNumbers() {
	type key struct{ nameAndAddress, number string }
	stored := map[key]string{}
	for _, member := range m.members {
		for _, number := range member.numberKeys {
			stored[key{member.pair(), number}] = member.number
		}
	}
	for i, row := range m.rows {
		holder, isKnown := m.byNumber[row.number]
		if row.pair() == "" || isKnown && m.members[holder].pair() == row.pair() {
			continue
		}
		for _, number := range row.numberKeys {
			if asStored, isFound := stored[key{row.pair(), number}]; isFound {
				m.rows[i].number = asStored
			}
		}
	}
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
			m.findings[i].Holder = holder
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
