package roster

import (
	"cmp"
	"hash/crc32"
	"strconv"
	"strings"
)

// UserNames are those that are known to be taken.
type UserNames map[string]bool

// Reserve keeps a user name from being proposed.
func (taken UserNames) Reserve(userName string) {
	taken[textKey(userName)] = true
}

func plainUserName(name string) string {
	return cmp.Or(strings.Join(nameWords(name), "."), "member")
}

// Propose returns a user name such as tow.pilot or tow.pilot2, and reserves it. It takes how many of its proposals for this person
// other clubs have had. After a few of those it stops counting, and jumps to a number that is always the same for the person.
func (taken UserNames) Propose(p Person, refused int) string {
	const countedTries = 3
	base := plainUserName(p.Name)
	proposed, number := base, 2
	if refused >= countedTries {
		spread := 100 << (2 * (refused - countedTries))
		number = int(crc32.ChecksumIEEE([]byte(p.Email+p.Number)))%spread + spread
	}
	for ; taken[textKey(proposed)]; number++ {
		proposed = base + strconv.Itoa(number)
	}
	taken.Reserve(proposed)
	return proposed
}
