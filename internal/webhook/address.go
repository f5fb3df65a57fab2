package webhook

import (
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/web"
)

const longestURL = 2000

// CheckURL refuses what can be told without resolving a name. Each connection is checked again.
func CheckURL(field account.Field, text string) account.Problems {
	if problems := account.CheckText(field, text, longestURL); problems != nil {
		return problems
	}
	u, err := url.Parse(text)
	if err != nil || !web.IsWebAddress(u) || strings.ContainsFunc(text, unicode.IsSpace) {
		return account.Refuse(refusal.NotAWebhookURL, field)
	}
	isPlain := u.Scheme == "http"
	if isPlain && !web.IsLoopback(u.Hostname()) {
		return account.Refuse(refusal.NotAWebhookURL, field)
	}
	if address, err := netip.ParseAddr(u.Hostname()); err == nil && !mayReach(address, isPlain) {
		return account.Refuse(refusal.ReceiverNotAllowed, field)
	}
	return nil
}

// barred are where clouds hand out a machine's credentials, and addresses that name no single host.
var barred = []netip.Prefix{
	netip.MustParsePrefix("169.254.0.0/16"),
	netip.MustParsePrefix("fe80::/10"),
	netip.MustParsePrefix("64:ff9b::169.254.0.0/112"), // The first again, behind NAT64.
	netip.MustParsePrefix("fd00:ec2::/32"),            // Amazon's, for IPv6.
	netip.MustParsePrefix("100.100.100.200/32"),       // Alibaba's.
	netip.MustParsePrefix("0.0.0.0/8"),
	netip.MustParsePrefix("::/128"),
	netip.MustParsePrefix("224.0.0.0/3"),
	netip.MustParsePrefix("ff00::/8"),
}

// mayReach decides on a resolved address. What is not encrypted must not leave the machine.
func mayReach(address netip.Addr, isPlain bool) bool {
	address = address.WithZone("").Unmap()
	if isPlain {
		return address.IsLoopback()
	}
	return !slices.ContainsFunc(barred, func(prefix netip.Prefix) bool { return prefix.Contains(address) })
}
