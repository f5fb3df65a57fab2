package server

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

var (
	// ourResources are the resources under /api/v1/ that are never forwarded: those about users, and
	// the lists that user forms need.
	ourResources = []string{"users", "token", "userroles", "useraccountstates", "languages"}
	ourEntities  = []string{"user", "users", "userrole", "userroles"}
	plainQuery   = regexp.MustCompile(`^[a-z0-9_=&.:-]*$`)
	plainWord    = regexp.MustCompile(`^[a-z0-9_-]+$`)
	apiVersion   = regexp.MustCompile(`^v\d+$`)
	// pathTraversal matches a path segment that a server might take for "." or "..", or might decode
	// once more into dots or a slash.
	pathTraversal = regexp.MustCompile(onlyDots + "|" + escapedTwice + "|" + lookAlikes)
)

const (
	onlyDots     = `^[\s.]*\.[\s.]*([;:].*)?$`
	escapedTwice = `%(2e|2f|5c|25|u)`
	// lookAlikes are the backslash, control characters, and Unicode's other dots and slashes.
	lookAlikes = `[\\\x00-\x1f\x{FF0E}\x{FF0F}\x{FF3C}\x{2024}\x{2025}\x{2044}\x{2215}]`
)

// isForOldServer reports whether a request may be forwarded to the old server. Nothing may reach the old server's user routes,
// which check no rights. IIS reads many spellings as the same path, so this does not look for spellings of "users":
// it forwards only paths that plainly name something else.
func isForOldServer(u *url.URL) bool {
	if !utf8.ValidString(u.Path) {
		return false
	}
	segments := strings.Split(strings.ToLower(strings.TrimSuffix(u.Path, "/")), "/")
	if len(segments) < 3 || segments[0] != "" || segments[1] != "api" || slices.ContainsFunc(segments, pathTraversal.MatchString) {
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

// isOthersAuditLog reports whether a request plainly asks for the audit log of something other than users.
// The old server's log of users must not be reachable, since it lets anyone read it, and it holds password hashes.
func isOthersAuditLog(route []string, query string) bool {
	isOursOrOdd := func(segment string) bool {
		return slices.Contains(ourEntities, segment) || !plainWord.MatchString(segment)
	}
	// ASP.NET Web API prefers an entityName in the query string to the entity name in the path.
	mayNameEntity := !plainQuery.MatchString(query) || strings.Contains(query, "entityname")
	return !mayNameEntity && !slices.ContainsFunc(route, isOursOrOdd)
}
