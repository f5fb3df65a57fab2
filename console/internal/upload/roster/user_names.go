package roster

import (
	"cmp"
	"hash/crc32"
	"strconv"
	"strings"
)

// UserNames are those that are known to be taken. For a name such as tow.pilot2 it may also hold the number from which to try on,
// so that thousands of namesakes do not each count up from 2.
type UserNames map[string]int

// Reserve keeps a user name from being proposed.
func (taken UserNames) Reserve(userName string) {
	if key := textKey(userName); !taken.has(key) {
		taken[key] = 0
	}
}

func (taken UserNames) has(key string) bool {
	_, isTaken := taken[key]
	return isTaken
}

func plainUserName(name string) string {
	return cmp.Or(strings.Join(nameWords(name), "."), "member")
}

// Propose returns a user name such as tow.pilot or tow.pilot2, and reserves it. It takes how many of its proposals for this person
// other clubs have had. After a few of those it stops counting, and jumps to a number that is always the same for the person.
func (taken UserNames) Propose(p Person, refused int) string {
	const countedTries = 3
	base := plainUserName(p.Name)
	baseKey := textKey(base)
	if !taken.has(baseKey) {
		taken.Reserve(base)
		return base
	}
	number := 2
	if refused >= countedTries {
		spread := 100 << (2 * (refused - countedTries))
		number = int(crc32.ChecksumIEEE([]byte(p.Email+p.Number)))%spread + spread
	}
	return base + strconv.Itoa(taken.reserveFirstFree(baseKey, number))
}

// reserveFirstFree finds the first number, from the given one on, with which the base is not taken.
func (taken UserNames) reserveFirstFree(baseKey string, number int) int {
	var passed []string
	for {
		key := baseKey + strconv.Itoa(number)
		passed = append(passed, key)
		tryOn, isTaken := taken[key]
		if !isTaken {
			break
		}
		number = max(number+1, tryOn)
	}
	for _, key := range passed {
		taken[key] = number + 1
	}
	return number
}
