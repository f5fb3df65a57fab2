// Package routelist finds every route of the service, for the test and the benchmark that try them all.
// It reads the source and the legacy API's description, so a new route is among them without anyone remembering it.
package routelist

import (
	"encoding/json"
	"io/fs"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

// Route is a method with a path in which every parameter is filled in.
type Route struct{ Method, Path string }

func (r Route) String() string { return r.Method + " " + r.Path }

var (
	pathLiteral = regexp.MustCompile(`"(?:(GET|POST|PUT|DELETE) )?(/[\w./{}$-]+)"`)
	parameter   = regexp.MustCompile(`\{(id|userId|clubId)\}`)
	samples     = strings.NewReplacer(
		"{$}", "", "{action}", "disable", "{file}", "console.css", "{name}", "pilot", "{start}", "0", "{size}", "500",
	)
)

// All takes the repository, the answer to /help/openapi.json, and the id to fill in.
// Paths in the source are only candidates, so exists must tell which of them the service has.
func All(repository fs.FS, openAPI, id string, exists func(Route) bool) ([]Route, error) {
	routes, err := described(openAPI)
	if err != nil {
		return nil, err
	}
	candidates, err := inSource(repository, "server", "console", "internal/oidc")
	if err != nil {
		return nil, err
	}
	candidates = slices.DeleteFunc(filledIn(candidates, id), func(r Route) bool { return !exists(r) })
	return append(filledIn(routes, id), candidates...), nil
}

func filledIn(routes []Route, id string) []Route {
	for i := range routes {
		routes[i].Path = samples.Replace(parameter.ReplaceAllString(routes[i].Path, id))
	}
	slices.SortFunc(routes, func(a, b Route) int { return strings.Compare(a.Path+" "+a.Method, b.Path+" "+b.Method) })
	return slices.Compact(routes)
}

func described(openAPI string) (routes []Route, err error) {
	var description struct {
		Paths map[string]map[string]json.RawMessage
	}
	err = json.Unmarshal([]byte(openAPI), &description)
	for path, operations := range description.Paths {
		for method := range operations {
			routes = append(routes, Route{strings.ToUpper(method), path})
		}
	}
	return routes, err
}

func inSource(repository fs.FS, folders ...string) (routes []Route, err error) {
	for _, folder := range folders {
		err := fs.WalkDir(repository, folder, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
				return err
			}
			source, err := fs.ReadFile(repository, name)
			for _, match := range pathLiteral.FindAllStringSubmatch(string(source), -1) {
				routes = append(routes, meaningsOf(match[1], match[2])...)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return routes, nil
}

// meaningsOf guesses widely at a path without a method, which may also be one under the console.
func meaningsOf(method, path string) []Route {
	if method != "" {
		return []Route{{method, path}}
	}
	return []Route{
		{http.MethodGet, path}, {http.MethodPost, path}, {http.MethodGet, "/console" + path}, {http.MethodPost, "/console" + path},
	}
}
