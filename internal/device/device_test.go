package device

import "testing"

func TestDescribe(t *testing.T) {
	t.Parallel()
	const webKit = " AppleWebKit/537.36 (KHTML, like Gecko) "
	for userAgent, want := range map[string]string{
		"Mozilla/5.0 (Android 14; Mobile; rv:130.0) Gecko/130.0 Firefox/130.0":                                 "Firefox on Android",
		"Mozilla/5.0 (Linux; Android 10; K)" + webKit + "Chrome/129.0.0.0 Mobile Safari/537.36":                "Chrome on Android",
		"Mozilla/5.0 (Windows NT 10.0; Win64; x64)" + webKit + "Chrome/129.0.0.0 Safari/537.36 Edg/129.0":      "Edge on Windows",
		"Mozilla/5.0 (iPhone; CPU iPhone OS 17_6 like Mac OS X)" + webKit + "Version/17.6 Mobile Safari/604.1": "Safari on iPhone",
		"Mozilla/5.0 (iPad; CPU OS 17_6 like Mac OS X)" + webKit + "CriOS/129.0 Mobile Safari/604.1":           "Chrome on iPad",
		"Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)" + webKit + "Version/17.6 Safari/605.1.15":            "Safari on Mac",
		"Mozilla/5.0 (X11; CrOS x86_64 14541.0.0)" + webKit + "Chrome/129.0.0.0 Safari/537.36":                 "Chrome on ChromeOS",
		"curl/8.5.0":       "curl",
		"<script>\x00\xff": "",
		"":                 "",
	} {
		if got := Describe(userAgent); got != want {
			t.Errorf("%q: got %q, want %q", userAgent, got, want)
		}
	}
}
