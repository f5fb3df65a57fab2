// Package charset turns bytes into text. It refuses what it cannot decode, where
// the decoders that it builds on would put in a replacement character.
package charset

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrUnknown means that a label names no character set that is supported.
var ErrUnknown = errors.New("unknown character set")

// marks are the byte order marks, the longer first where one starts with another.
var marks = []struct{ bytes, label string }{
	{"\xef\xbb\xbf", "utf-8"},
	{"\xff\xfe\x00\x00", "utf-32le"},
	{"\x00\x00\xfe\xff", "utf-32be"},
	{"\xff\xfe", "utf-16le"},
	{"\xfe\xff", "utf-16be"},
}

// Sniff returns the character set that the bytes themselves show, if any, and
// the bytes after the byte order mark. UTF-16 without a mark shows in its first
// character, which is ASCII in every format read here.
func Sniff(data []byte) (label string, rest []byte) {
	for _, mark := range marks {
		if rest, ok := bytes.CutPrefix(data, []byte(mark.bytes)); ok {
			return mark.label, rest
		}
	}
	switch {
	case len(data) < 2:
	case data[0] != 0 && data[1] == 0:
		return "utf-16le", data
	case data[0] == 0 && data[1] != 0:
		return "utf-16be", data
	}
	return "", data
}

// IsWide reports whether the label names UTF-16 or UTF-32, in which ASCII is not itself.
func IsWide(label string) bool {
	label = strings.ToLower(label)
	return strings.HasPrefix(label, "utf-16") || strings.HasPrefix(label, "utf-32") || label == "unicode"
}

// Decode reads bytes without a byte order mark. An empty label means UTF-8.
func Decode(data []byte, label string) (string, error) {
	if label == "" || strings.EqualFold(label, "utf-8") {
		if !utf8.Valid(data) {
			return "", errors.New("the bytes are not valid UTF-8")
		}
		return string(data), nil
	}
	codec := lookup(label)
	if codec == nil {
		return "", ErrUnknown
	}
	text, err := codec.NewDecoder().Bytes(data)
	if err == nil && bytes.ContainsRune(text, utf8.RuneError) {
		// A replacement character that was really sent survives the way back.
		if back, backErr := codec.NewEncoder().Bytes(text); backErr != nil || !bytes.Equal(back, data) {
			err = encoding.ErrInvalidUTF8
		}
	}
	if err != nil {
		return "", fmt.Errorf("the bytes are not valid %s", strings.ToUpper(label))
	}
	return string(text), nil
}

func lookup(label string) encoding.Encoding {
	switch strings.ToLower(label) {
	case "utf-32", "utf-32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case "utf-32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	}
	// The web's table first: it reads ISO-8859-1 as windows-1252, which is what Windows programs mean by it.
	if codec, err := htmlindex.Get(label); err == nil && codec != encoding.Replacement {
		return codec
	}
	codec, _ := ianaindex.IANA.Encoding(label)
	return codec
}

// UTF16 encodes UTF-8 text as .NET's "utf-16", which is little-endian.
func UTF16(text []byte) []byte {
	// Every character has a UTF-16 form.
	encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes(text)
	return encoded
}
