package web

import (
	"net/url"
	"testing"
)

func TestOriginsAreWrittenAsBrowsersDo(t *testing.T) {
	for written, want := range map[string]string{
		"HTTP://FLS.Club.test:8000/fls":  "http://fls.club.test:8000",
		"https://Segelflug-Zürich.test":  "https://xn--segelflug-zrich-9vb.test",
		"https://straße.test:443":        "https://xn--strae-oqa.test",
		"http://my_host:080":             "http://my_host",
		"http://example.org:443":         "http://example.org:443",
		"http://[0:0:0:0:0:0:0:1]:8080/": "http://[::1]:8080",
		"https://[2001:DB8::1]":          "https://[2001:db8::1]",
	} {
		u, err := url.Parse(written)
		if err != nil {
			t.Fatal(err)
		}
		if got := Origin(u); got != want {
			t.Errorf("%s gives %s, want %s", written, got, want)
		}
	}
}
