// Package web holds the parts of HTTP that the GraphQL API, the legacy routes and the console share.
package web

import (
	"net"
	"strconv"
	"strings"
)

// Option is one item of a header such as Accept.
type Option struct {
	// Name is in lower case, and without parameters.
	Name   string
	Weight float64
}

// ParseAccept reads Accept or one of its kin. A weight that is missing or malformed is 1.
func ParseAccept(headers []string) []Option {
	var options []Option
	for _, header := range headers {
		for item := range strings.SplitSeq(header, ",") {
			name, q := SplitParameter(item, "q")
			weight, err := strconv.ParseFloat(q, 64)
			if err != nil {
				weight = 1
			}
			options = append(options, Option{name, weight})
		}
	}
	return options
}

// Weight is that of the option with this name, or 0 if there is none.
func Weight(options []Option, name string) float64 {
	for _, option := range options {
		if option.Name == name {
			return option.Weight
		}
	}
	return 0
}

// SplitParameter returns a header item and one of its parameters, in lower case.
// Unlike mime.ParseMediaType, it lets a stray semicolon or a repeated parameter pass.
func SplitParameter(item, parameter string) (name, value string) {
	name, parameters, _ := strings.Cut(strings.ToLower(item), ";")
	for pair := range strings.SplitSeq(parameters, ";") {
		key, found, _ := strings.Cut(pair, "=")
		if strings.TrimSpace(key) == parameter {
			value = strings.Trim(found, ` "`)
			break
		}
	}
	return strings.TrimSpace(name), value
}

// IsLoopback reports whether a host's name or address means this machine.
func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// RetryAfter is the Retry-After header that goes with status 503, in seconds.
const RetryAfter = "2"

// MaxHead is the limit on a request's line and headers, in bytes.
const MaxHead = 64 << 10

// ErrTooLongToFollow takes the place of a redirect for which IsTooLongToFollow holds.
var ErrTooLongToFollow = BadRequest("The address that this leads to is too long for a browser. Go back, and start again.")

// IsTooLongToFollow reports whether a request for this address would be past MaxHead.
func IsTooLongToFollow(address string) bool {
	return len(address) > MaxHead
}
