// Package device names the program behind a User-Agent, in words from a fixed list. So nothing that a caller wrote is stored or shown.
package device

import "strings"

// Joint stands between a program and its system.
const Joint = " on "

// sign is a part of a User-Agent in small letters, and what it means.
type sign struct{ part, name string }

// Browsers claim to be those that came before them, so the order counts.
var (
	programs = []sign{
		{"edg/", "Edge"}, {"edga/", "Edge"}, {"edgios/", "Edge"}, {"edge/", "Edge"}, {"opr/", "Opera"}, {"samsungbrowser/", "Samsung Internet"},
		{"firefox/", "Firefox"}, {"fxios/", "Firefox"}, {"chrome/", "Chrome"}, {"crios/", "Chrome"}, {"safari/", "Safari"},
		{"powershell/", "PowerShell"}, {"curl/", "curl"}, {"python", "Python"}, {"go-http-client/", "Go"}, {"node", "Node.js"},
	}
	systems = []sign{
		{"android", "Android"}, {"iphone", "iPhone"}, {"ipad", "iPad"}, {"windows", "Windows"},
		{"cros ", "ChromeOS"}, {"macintosh", "Mac"}, {"linux", "Linux"},
	}
)

// Describe gives words such as "Firefox on Android". It is empty if it knows neither the program nor the system.
func Describe(userAgent string) string {
	userAgent = strings.ToLower(userAgent)
	program, system := firstIn(userAgent, programs), firstIn(userAgent, systems)
	if program == "" || system == "" {
		return program + system
	}
	return program + Joint + system
}

func firstIn(userAgent string, signs []sign) string {
	for _, s := range signs {
		if strings.Contains(userAgent, s.part) {
			return s.name
		}
	}
	return ""
}
