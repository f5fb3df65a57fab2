package rest

import (
	"net/http"
	"slices"
	"strconv"
	"strings"

	"flsusers/rest/internal/api"
)

// A user's ETag is its version. This file translates the conditional headers of RFC 9110.

var errPrecondition = fail(http.StatusPreconditionFailed, "The user's version is not as If-Match or If-None-Match requires.")

func (c *call) setETag(version int) {
	c.w.Header().Set("ETag", `"`+strconv.Itoa(version)+`"`)
}

func (c *call) has(header string) bool {
	return strings.TrimSpace(c.r.Header.Get(header)) != ""
}

const (
	// anyVersion stands for the tag "*".
	anyVersion = -1
	// impossibleVersion stands for an ETag that we did not issue. No user has this version, so it never matches.
	impossibleVersion = 0
)

// versionsIn returns the versions in a header's list of ETags. It also accepts what a compressing proxy makes of our tags:
// a weak tag, or a tag with the encoding appended, as in "4-gzip".
func (c *call) versionsIn(header string) (versions []int) {
	if !c.has(header) {
		return nil
	}
	for tag := range strings.SplitSeq(strings.Join(c.r.Header.Values(header), ","), ",") {
		tag = strings.TrimSpace(tag)
		digits := strings.Trim(strings.TrimPrefix(tag, "W/"), `"`)
		for _, encoding := range []string{"-gzip", "-br", "-deflate", "-zstd", ";gzip"} {
			digits = strings.TrimSuffix(digits, encoding)
		}
		version, err := strconv.ParseUint(digits, 10, 31)
		switch {
		case tag == "*":
			versions = append(versions, anyVersion)
		case err != nil:
			versions = append(versions, impossibleVersion)
		default:
			versions = append(versions, int(version))
		}
	}
	return versions
}

func (c *call) matches(header string, version int) bool {
	versions := c.versionsIn(header)
	return slices.Contains(versions, version) || slices.Contains(versions, anyVersion)
}

// expectedVersion translates If-Match and If-None-Match into a mutation's expectedVersion, which is nil if any version will do.
// A single tag in If-Match is passed on as it is. For other conditions it reads the user, and checks them against that version.
func (c *call) expectedVersion(id string) (*int, error) {
	wanted := c.versionsIn("If-Match")
	if !c.has("If-None-Match") {
		if len(wanted) == 0 || slices.Contains(wanted, anyVersion) {
			return nil, nil
		}
		if len(wanted) == 1 {
			return &wanted[0], nil
		}
	}
	read, err := api.ReadUser(c, id)
	if err != nil {
		return nil, err
	}
	switch {
	case read.User != nil && c.meetsPreconditions(read.User.Version):
		return &read.User.Version, nil
	case c.mayBeARetry():
		return new(impossibleVersion), nil // The mutation then replays an earlier try, or else refuses the request.
	case read.User == nil:
		return nil, errNoUser
	}
	return nil, errPrecondition
}

func (c *call) meetsPreconditions(version int) bool {
	return (!c.has("If-Match") || c.matches("If-Match", version)) && !c.matches("If-None-Match", version)
}
