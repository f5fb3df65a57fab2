// Package password hashes and verifies passwords, and bounds how many hashes run at once.
package password

import (
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha1" //nolint:gosec // Imported ASP.NET Identity hashes use it.
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

// settings are the costs of one Argon2id hash.
type settings struct {
	memoryKiB, passes uint32
	lanes             uint8
}

// recommended is OWASP's recommendation.
var recommended = settings{memoryKiB: 19 * 1024, passes: 2, lanes: 1}

// current is the cost of new hashes. Only tests change it.
var current = recommended

// MakeCheapForTests lowers the cost of new hashes in this process to almost nothing. Tests of other packages
// hash thousands of passwords, and the tests of this package and of the built program keep the real cost.
func MakeCheapForTests() {
	current = settings{memoryKiB: 8, passes: 1, lanes: 1}
}

// RestoreCostForTests undoes MakeCheapForTests.
func RestoreCostForTests() {
	current = recommended
}

const (
	saltSize       = 16
	keySize        = 32
	settingsFormat = "m=%d,t=%d,p=%d"
	argonPrefix    = "$argon2id$v=19$"
	identityRounds = 1000
)

var phcBase64 = base64.RawStdEncoding

func (s settings) key(password string, salt []byte) []byte {
	return argon2.IDKey([]byte(password), salt, s.passes, s.memoryKiB, s.lanes, keySize)
}

// Hash returns the Argon2id hash of the password's composed form, in the PHC string format.
func Hash(password string) string {
	salt := make([]byte, saltSize)
	_, _ = rand.Read(salt) // It never fails.
	costs := fmt.Sprintf(settingsFormat, current.memoryKiB, current.passes, current.lanes)
	key := current.key(norm.NFC.String(password), salt)
	return argonPrefix + costs + "$" + phcBase64.EncodeToString(salt) + "$" + phcBase64.EncodeToString(key)
}

// Verify reports whether the password matches the stored hash, and returns the hash to store from now on.
//
// An older hash may be of any Unicode form, so each spelling is tried. Each costs one Argon2id
// hash whatever is stored, so the time taken does not tell a missing or imported hash from a current one.
func Verify(password, stored string) (keep string, ok bool) {
	for _, spelling := range spellings(password) {
		keep, ok = verifySpelling(spelling, stored)
		if ok {
			break
		}
	}
	return keep, ok
}

func spellings(password string) []string {
	var distinct []string
	for _, spelling := range []string{norm.NFC.String(password), password, norm.NFD.String(password)} {
		if !slices.Contains(distinct, spelling) {
			distinct = append(distinct, spelling)
		}
	}
	return distinct
}

func verifySpelling(password, stored string) (keep string, ok bool) {
	if cost, salt, key, isArgon := parseArgon(stored); isArgon {
		return stored, subtle.ConstantTimeCompare(cost.key(password, salt), key) == 1
	}
	upgraded := Hash(password)
	salt, key, isIdentity := parseIdentity(stored)
	derived, err := pbkdf2.Key(sha1.New, password, salt, identityRounds, keySize)
	return upgraded, isIdentity && err == nil && subtle.ConstantTimeCompare(derived, key) == 1
}

// IsIdentityHash reports whether the text is an ASP.NET Identity 2 hash.
func IsIdentityHash(text string) bool {
	_, _, ok := parseIdentity(text)
	return ok
}

func parseArgon(stored string) (cost settings, salt, key []byte, ok bool) {
	rest, found := strings.CutPrefix(stored, argonPrefix)
	parts := strings.Split(rest, "$")
	if !found || len(parts) != 3 {
		return cost, nil, nil, false
	}
	_, costErr := fmt.Sscanf(parts[0], settingsFormat, &cost.memoryKiB, &cost.passes, &cost.lanes)
	salt, saltErr := phcBase64.DecodeString(parts[1])
	key, keyErr := phcBase64.DecodeString(parts[2])
	return cost, salt, key, costErr == nil && saltErr == nil && keyErr == nil && cost.passes > 0 && cost.lanes > 0
}

func parseIdentity(stored string) (salt, key []byte, ok bool) {
	raw, err := base64.StdEncoding.DecodeString(stored)
	if err != nil || len(raw) != 1+saltSize+keySize || raw[0] != 0 {
		return nil, nil, false
	}
	return raw[1 : 1+saltSize], raw[1+saltSize:], true
}
