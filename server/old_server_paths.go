package server

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

var (
	// ourResources are those under /api/v1/ that are about users, or that the user forms choose from.
	ourResources = []string{"users", "token", "userroles", "useraccountstates", "languages"}
	ourEntities  = []string{"user", "users", "userrole", "userroles"}
	plainQuery   = regexp.MustCompile(`^[a-z0-9_=&.:-]*$`)
	plainWord    = regexp.MustCompile(`^[a-z0-9_-]+$`)
	apiVersion   = regexp.MustCompile(`^v\d+$`)
	// wayBack matches what a server might take for "." or "..", or decode once more into that or into a slash.
	wayBack = regexp.MustCompile(onlyDots + "|" + escapedTwice + "|" + lookAlikes)
)

const (
	onlyDots     = `^[\s.]*\.[\s.]*([;:].*)?$`
	escapedTwice = `%(2e|2f|5c|25|u)`
	// lookAlikes are the backslash, control characters, and Unicode's other dots and slashes.
	lookAlikes = `[\\\x00-\x1f\x{FF0E}\x{FF0F}\x{FF3C}\x{2024}\x{2025}\x{2044}\x{2215}]`
)

// isForOldServer guards the old server's user routes, which check no rights. IIS reads many spellings as one path.
// So this does not look for spellings of "users": it lets through only what plainly names something else.
func isForOldServer(u *url.URL) bool {
	if !utf8.ValidString(u.Path) {
		return false
	}
	segments := strings.Split(strings.ToLower(strings.TrimSuffix(u.Path, "/")), "/")
	if len(segments) < 3 || segments[0] != "" || segments[1] != "api" || slices.ContainsFunc(segments, wayBack.MatchString) {
		return false
	}
	route := segments[2:]
	if apiVersion.MatchString(route[0]) {
		route = route[1:]
	}
	if len(route) == 0 || !plainWord.MatchString(route[0]) || slices.Contains(ourResources, route[0]) {
		return false
	}
	return route[0] != "auditlogs" || isOthersAuditLog(route, strings.ToLower(u.RawQuery))
}

// isOthersAuditLog keeps callers from the old log of users, which anyone may read and which holds password hashes.
func isOthersAuditLog(route []string, query string) bool {
	isOursOrOdd := func(segment string) bool {
		return slices.Contains(ourEntities, segment) || !plainWord.MatchString(segment)
	}
	// Web API prefers a query's entityName to that in the path.
	mayNameEntity := !plainQuery.MatchString(query) || strings.Contains(query, "entityname")
	return !mayNameEntity && !slices.ContainsFunc(route, isOursOrOdd)
}
