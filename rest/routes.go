package rest

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"flsusers/rest/wire"
)

const (
	apiPrefix = "/api/v1/"
	tokenPath = "/Token"
)

// route is one operation of the old server. The API description is made from these too.
type route struct {
	method string
	// paths are under apiPrefix, unless they start with a slash.
	paths   []string
	summary string
	serve   func(*call) error
	// public routes need no token.
	public bool
	// versioned routes heed If-Match.
	versioned bool

	// body is the type sent, and parameter the old server's name for it, with which ModelState's keys start.
	body      *wire.Type
	parameter string
	// answer is the type of the answer, or of its items if list is set.
	answer *wire.Type
	list   bool
}

// routes are tried in order, so fixed paths stand before those with a parameter.
var routes = []route{
	{
		method: http.MethodPost, paths: []string{tokenPath}, summary: "Sign in.",
		serve: signIn, public: true, body: tokenRequest, answer: tokenAnswer,
	},
	{
		method: http.MethodGet, paths: []string{"users", "users/overview"}, summary: "List the users whom an administrator sees.",
		serve: listUsers, answer: userOverview, list: true,
	},
	{
		method: http.MethodGet, paths: []string{"users/club", "users/club/overview", "users/overview/club"},
		summary: "List the users of the administrator's own club.", serve: listOwnClub, answer: userOverview, list: true,
	},
	{
		method: http.MethodGet, paths: []string{"users/club/{clubId}", "users/club/overview/{clubId}"},
		summary: "List the users of a club.", serve: listClub, answer: userOverview, list: true,
	},
	{
		method: http.MethodPost, paths: []string{"users/page", "users/page/{start}", "users/page/{start}/{size}"},
		summary: "Search users: from row 0 and 100 rows by default, at most 500.",
		serve:   pageUsers, body: pageRequest, parameter: "pageableSearchFilter", answer: userPage,
	},
	{
		method: http.MethodPost, paths: []string{"users"}, summary: "Create a user in the caller's club.",
		serve: createUser, body: userRegistration, parameter: "userRegistrationDetails", answer: userDetails,
	},
	{
		method: http.MethodPut, paths: []string{"users/changepassword"}, summary: "Change the caller's password.",
		serve: changePassword, body: passwordChange, parameter: "passwordChangeRequest",
	},
	{method: http.MethodGet, paths: []string{"users/my"}, summary: "Read the caller's user.", serve: getViewer, answer: userDetails},
	{method: http.MethodGet, paths: []string{"users/name/{name}"}, summary: "Find a user by name.", serve: getUserByName, answer: userDetails},
	{method: http.MethodGet, paths: []string{"users/{userId}"}, summary: "Read a user.", serve: getUser, answer: userDetails},
	{
		method: http.MethodPut, paths: []string{"users/{userId}"}, summary: "Update a user.",
		serve: putUser, versioned: true, body: userDetails, parameter: "userDetails", answer: userDetails,
	},
	{method: http.MethodDelete, paths: []string{"users/{userId}"}, summary: "Delete a user.", serve: deleteUser, versioned: true},
	{
		method: http.MethodGet, paths: []string{"userroles", "userroles/overview"}, summary: "List the roles.",
		serve: listOf(`roles { RoleId: id RoleName: name RoleApplicationKeyString: key Id: id }`), answer: roleOverview, list: true,
	},
	{
		method: http.MethodGet, paths: []string{"useraccountstates", "useraccountstates/listitems"}, summary: "List the account states.",
		serve: listOf(`accountStates { UserAccountStateId: id AccountStateName: name }`), answer: accountStateItem, list: true,
	},
	{
		method: http.MethodGet, paths: []string{"languages", "languages/listitems"}, summary: "List the languages.", public: true,
		serve: listOf(`languages { LanguageId: id LanguageKey: key LanguageName: name }`), answer: languageItem, list: true,
	},
	{
		method: http.MethodGet, paths: []string{"clubs"}, summary: "List the clubs that the caller sees.",
		serve: listOf(`clubs ` + clubFields), answer: clubOverview, list: true,
	},
	{method: http.MethodGet, paths: []string{"clubs/my"}, summary: "Read the caller's club.", serve: getOwnClub, answer: clubDetails},
	{
		method: http.MethodGet, paths: []string{"persons/listitems"},
		summary: "Always empty: persons are kept elsewhere, but the web client's user form waits for this list.",
		serve:   listNoPersons, answer: personItem, list: true,
	},
}

// mailRoutes are under users/, and not served.
var mailRoutes = []string{"confirmemail", "lostpassword", "resetpassword", "resendemailtoken"}

// pattern is one path of a route.
type pattern struct {
	*route
	path     string
	segments []string
}

var patterns = func() (all []pattern) {
	for i := range routes {
		for _, path := range routes[i].paths {
			if !strings.HasPrefix(path, "/") {
				path = apiPrefix + path
			}
			all = append(all, pattern{&routes[i], path, strings.Split(path, "/")})
		}
	}
	return all
}()

// Handles reports whether a path belongs to the legacy API.
func Handles(path string) bool {
	path = strings.ToLower(path)
	return strings.HasPrefix(path, "/api/") || strings.TrimSuffix(path, "/") == strings.ToLower(tokenPath)
}

// pathSegments splits before it unescapes, so that a name may hold a slash.
func pathSegments(u *url.URL) []string {
	segments := strings.Split(strings.TrimSuffix(u.EscapedPath(), "/"), "/")
	for i, segment := range segments {
		segments[i], _ = url.PathUnescape(segment) // net/http has checked the escapes.
	}
	return segments
}

func (p pattern) matches(segments []string) bool {
	return slices.EqualFunc(p.segments, segments, func(want, got string) bool {
		return strings.HasPrefix(want, "{") && got != "" || strings.EqualFold(want, got)
	})
}

// findRoute ignores letter case and a trailing slash, which net/http's router cannot.
func findRoute(method string, segments []string) (*pattern, error) {
	if len(segments) == 5 && strings.EqualFold(segments[3], "users") && slices.Contains(mailRoutes, strings.ToLower(segments[4])) {
		return nil, fail(http.StatusNotFound, "This server sends no mail. An administrator confirms email addresses and sets passwords.")
	}
	var allowed []string
	for i := range patterns {
		if p := &patterns[i]; p.matches(segments) {
			if p.method == method || p.method == http.MethodGet && method == http.MethodHead {
				return p, nil
			}
			if !slices.Contains(allowed, p.method) {
				allowed = append(allowed, p.method)
			}
		}
	}
	if allowed == nil {
		return nil, errNoRoute
	}
	refusal := fail(http.StatusMethodNotAllowed, "The requested resource does not support http method '%s'.", method)
	refusal.allow = strings.Join(allowed, ",")
	return nil, refusal
}
