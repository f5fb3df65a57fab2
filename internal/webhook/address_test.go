package webhook

import (
	"net/netip"
	"strings"
	"testing"

	"flsusers/internal/refusal"
)

// Both tests call pure functions, and connect to nothing.

func TestWhichAddressesMayBeReached(t *testing.T) {
	t.Parallel()
	const both, onlyEncrypted, neither = "both", "only encrypted", "neither"
	for text, want := range map[string]string{
		"127.0.0.1": both, "::1": both, "::ffff:127.0.0.1": both,
		"192.0.2.7": onlyEncrypted, "10.1.2.3": onlyEncrypted, "2001:db8::1": onlyEncrypted, "169.253.255.255": onlyEncrypted,
		"169.254.0.1": neither, "::ffff:169.254.0.1": neither, "64:ff9b::a9fe:1": neither, "fe80::1": neither, "fe80::1%eth0": neither,
		"0.0.0.0": neither, "::": neither, "224.0.0.1": neither, "255.255.255.255": neither, "ff02::1": neither,
	} {
		address := netip.MustParseAddr(text)
		got := map[[2]bool]string{{true, true}: both, {false, true}: onlyEncrypted, {false, false}: neither}
		if verdict := got[[2]bool{mayReach(address, true), mayReach(address, false)}]; verdict != want {
			t.Errorf("%s: got %q, want %q", text, verdict, want)
		}
	}
}

func TestWhichURLsAreTaken(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]refusal.Reason{
		"https://example.org/hook?list=7": "", "HTTPS://Example.org": "", "http://localhost:9000/": "", "http://[::1]/": "",
		" ": refusal.ValueRequired, "https://example.org/" + strings.Repeat("x", longestURL): refusal.TextTooLong,
		"http://example.org/": refusal.NotAWebhookURL, "http://localhost.example.org/": refusal.NotAWebhookURL,
		"example.org/hook": refusal.NotAWebhookURL, "ftp://example.org/": refusal.NotAWebhookURL, "https://": refusal.NotAWebhookURL,
		"https://me:secret@example.org/": refusal.NotAWebhookURL, "https://example.org/?a b": refusal.NotAWebhookURL,
		"https://169.254.0.1/": refusal.ReceiverNotAllowed, "https://[fe80::1%25eth0]/": refusal.ReceiverNotAllowed,
	} {
		var got refusal.Reason
		if problems := CheckURL("url", text); problems != nil {
			got = problems[0].Reason
		}
		if got != want {
			t.Errorf("%.60s: got %q, want %q", text, got, want)
		}
	}
}
