package importer

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"unicode/utf8"

	"flsusers/internal/charset"
)

const maxFileSize = 1 << 30

// readText decodes a file by its byte order mark, or as the user says, or else as UTF-8 or windows-1252.
func (r *Report) readText(path, label string) (string, error) {
	data, err := readFile(path)
	if err != nil {
		return "", err
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", fmt.Errorf("%s is a workbook or an archive: save it as CSV", path)
	}
	sniffed, data := charset.Sniff(data)
	if sniffed != "" {
		label = sniffed
	}
	advice := "give the right --encoding"
	if label == "" && !utf8.Valid(data) {
		if line, damaged := damagedUTF8(data); damaged {
			return "", fmt.Errorf("%s:%d: the file is UTF-8, but this line is not", path, line)
		}
		label = "windows-1252"
		if looksLikeCodePage850(data) {
			advice = "it looks like code page 850, which sqlcmd and bcp write, so give --encoding ibm850"
		}
		r.note("%s is not UTF-8 and was read as windows-1252. If its letters come out wrong: %s.", path, advice)
	}
	text, err := charset.Decode(data, label)
	if err != nil {
		return "", fmt.Errorf("%s: %w; %s", path, err, advice)
	}
	return text, nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path) //nolint:gosec // The user names the file.
	if err != nil {
		return nil, err
	}
	defer file.Close()
	tooLarge := fmt.Errorf("%s is larger than the limit of 1 GiB", path)
	if info, err := file.Stat(); err == nil && info.Size() > maxFileSize {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1)) // A pipe has no size.
	if len(data) > maxFileSize {
		return nil, tooLarge
	}
	return data, err
}

// damagedUTF8 tells UTF-8 with stray bytes from a code page, in which valid sequences are rare accidents.
func damagedUTF8(data []byte) (firstBadLine int, damaged bool) {
	line, good, bad := 1, 0, 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		switch {
		case r == '\n':
			line++
		case size > 1:
			good++
		case r == utf8.RuneError:
			bad++
			if bad == 1 {
				firstBadLine = line
			}
		}
		data = data[size:]
	}
	return firstBadLine, good >= bad
}
