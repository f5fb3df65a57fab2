package web

import (
	"net"
	"net/netip"
	"net/url"
	"strings"

	"golang.org/x/net/idna"
)

var defaultPorts = map[string]string{"http": "80", "https": "443"}

// hostNames is idna.Lookup, but takes an underscore, as browsers do.
var hostNames = idna.New(idna.MapForLookup(), idna.StrictDomainName(false), idna.CheckHyphens(false), idna.BidiRule())

// Host is a URL's host as a browser writes it: in lower case and punycode, and without the scheme's default port.
func Host(u *url.URL) string {
	host := strings.ToLower(u.Hostname())
	if address, err := netip.ParseAddr(host); err == nil {
		host = address.String()
	} else if ascii, err := hostNames.ToASCII(host); err == nil {
		host = ascii
	}
	port := strings.TrimLeft(u.Port(), "0")
	if port == defaultPorts[u.Scheme] {
		port = ""
	}
	return strings.TrimSuffix(net.JoinHostPort(host, port), ":")
}

// Origin is what a browser sends as the Origin of a page at this URL.
func Origin(u *url.URL) string {
	return u.Scheme + "://" + Host(u)
}

// IsWebAddress reports whether the URL is http or https, with a host and without a user.
func IsWebAddress(u *url.URL) bool {
	return defaultPorts[u.Scheme] != "" && u.Hostname() != "" && u.User == nil
}
