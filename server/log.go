package server

import (
	"log/slog"
	"regexp"
	"strings"
)

// anonymousLog takes net/http's messages, such as that of a failed TLS handshake, and drops the addresses from them.
type anonymousLog struct{ log *slog.Logger }

var addressWithPort = regexp.MustCompile(`(\d+\.\d+\.\d+\.\d+|\[[0-9a-fA-F:.]+(%\w+)?\]):\d+`)

func withoutAddresses(message string) string {
	return addressWithPort.ReplaceAllString(message, "(address)")
}

func (l anonymousLog) Write(message []byte) (int, error) {
	l.log.Warn(withoutAddresses(strings.TrimSpace(string(message))))
	return len(message), nil
}
