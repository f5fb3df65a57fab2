// Package totp makes and checks the codes of a second factor: those of an authenticator app (RFC 6238), and recovery codes.
package totp

import (
	"crypto/rand"
	"net/url"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/pquerna/otp/hotp"
)

const (
	stepSeconds = 30
	issuer      = "FLS"
	// secretLength is 160 bits in base32.
	secretLength = 32
)

// NewSecret is in base32.
func NewSecret() string {
	return (rand.Text() + rand.Text())[:secretLength]
}

// URI is what an app reads from the QR code. It leaves SHA-1, six digits and 30 seconds unsaid, since they are the defaults.
func URI(secret, userName string) string {
	label := issuer + ":" + strings.ReplaceAll(userName, ":", " ")
	return "otpauth://totp/" + url.PathEscape(label) + "?" + url.Values{"secret": {secret}, "issuer": {issuer}}.Encode()
}

// Plain is a code without the spaces, hyphens and capitals that people type.
func Plain(code string) string {
	return strings.ToLower(strings.Join(strings.FieldsFunc(code, func(r rune) bool { return r == '-' || unicode.IsSpace(r) }), ""))
}

// StepOf finds the 30 seconds to which a code belongs: the present ones, the next or the last. It is 0 for a wrong code.
func StepOf(code, secret string, now time.Time) int64 {
	present := now.Unix() / stepSeconds
	for step := present + 1; step >= present-1; step-- {
		if hotp.Validate(Plain(code), uint64(step), secret) { //nolint:gosec // It is after 1970.
			return step
		}
	}
	return 0
}

// NewRecoveryCodes have 120 bits each, so a plain hash is enough to store them.
func NewRecoveryCodes() []string {
	codes := make([]string, 10)
	for i := range codes {
		text := strings.ToLower(rand.Text())
		codes[i] = strings.Join([]string{text[0:4], text[4:8], text[8:12], text[12:16], text[16:20], text[20:24]}, "-")
	}
	return codes
}

// Reading is one way to take a text as a password and a code.
type Reading struct{ Password, Code string }

var codesAtTheEnd = []*regexp.Regexp{regexp.MustCompile(`\d{6}$`), regexp.MustCompile(`(?i)[a-z2-7]{4}(-?[a-z2-7]{4}){5}$`)}

// Readings lists them for a password that a code may follow. The first one has no code.
func Readings(text string) []Reading {
	readings := []Reading{{Password: text}}
	for _, pattern := range codesAtTheEnd {
		if code := pattern.FindString(text); code != "" {
			readings = append(readings, Reading{strings.TrimSuffix(text, code), code})
		}
	}
	return readings
}
