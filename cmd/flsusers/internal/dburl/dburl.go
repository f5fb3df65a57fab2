// Package dburl edits the options of a database URL, or of a connection string made of keyword=value pairs.
// pgx parses both forms, but cannot write them.
package dburl

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// URL is a database URL with its options taken apart.
type URL struct {
	// base is what comes before the query. It is empty for keyword=value pairs.
	base    string
	options []option
}

type option struct{ name, value string }

var (
	// beforeQuery allows for a question mark in the password, as libpq does and net/url does not.
	beforeQuery = regexp.MustCompile(`^postgres(?:ql)?://(?:[^/@]*@)?[^?]*`)
	pair        = regexp.MustCompile(`(?s)([^\s=]+)\s*=\s*(?:'((?:\\.|[^'\\])*)'|((?:\\.|\S)*))`)
	escaped     = regexp.MustCompile(`(?s)\\(.)`)
)

// Parse takes either form apart. It checks nothing: whoever connects does that.
func Parse(text string) *URL {
	u := &URL{base: beforeQuery.FindString(text)}
	if u.base == "" {
		for _, match := range pair.FindAllStringSubmatch(text, -1) {
			u.Set(match[1], escaped.ReplaceAllString(match[2]+match[3], "$1"))
		}
		return u
	}
	for part := range strings.SplitSeq(strings.TrimPrefix(text[len(u.base):], "?"), "&") {
		if name, value, isPair := strings.Cut(part, "="); isPair {
			u.Set(unescape(name), unescape(value))
		}
	}
	return u
}

// unescape leaves a plus sign as it is, as libpq does.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// Get returns an option's value, or "" if there is none.
func (u *URL) Get(name string) string {
	for _, option := range u.options {
		if option.name == name {
			return option.value
		}
	}
	return ""
}

// Set adds an option, in place of any that has the same name.
func (u *URL) Set(name, value string) {
	if name == "database" { // Only pgx knows this spelling.
		name = "dbname"
	}
	u.options = slices.DeleteFunc(u.options, func(o option) bool { return o.name == name })
	u.options = append(u.options, option{name, value})
}

// String writes the URL in the form that it came in.
func (u *URL) String() string {
	var parts []string
	if u.base == "" {
		for _, option := range u.options {
			parts = append(parts, option.name+"='"+strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(option.value)+"'")
		}
		return strings.Join(parts, " ")
	}
	for _, option := range u.options {
		parts = append(parts, option.name+"="+strings.ReplaceAll(url.QueryEscape(option.value), "+", "%20"))
	}
	return strings.TrimSuffix(u.base+"?"+strings.Join(parts, "&"), "?")
}
