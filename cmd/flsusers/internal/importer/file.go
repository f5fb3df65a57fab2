package importer

import (
	"errors"
	"fmt"
	"io"
	"os"

	"flsusers/internal/sheet"
)

const maxFileSize = 1 << 30

// readText decodes a file by its byte order mark, or as the user says, or else as UTF-8 or windows-1252.
func (r *Report) readText(path, label string) (string, error) {
	data, err := readFile(path)
	if err != nil {
		return "", err
	}
	if sheet.IsWorkbook(data) {
		return "", fmt.Errorf("%s is a workbook or an archive: save it as CSV", path)
	}
	text, isGuess, err := sheet.Decode(data, label)
	if damage, isDamaged := errors.AsType[*sheet.DamagedError](err); isDamaged {
		return "", fmt.Errorf("%s:%w", path, damage)
	}
	advice := "give the right --encoding"
	if isGuess {
		if looksLikeCodePage850(data) {
			advice = "it looks like code page 850, which sqlcmd and bcp write, so give --encoding ibm850"
		}
		r.note("%s is not UTF-8 and was read as windows-1252. If its letters come out wrong: %s.", path, advice)
	}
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
