package private

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const pidFileName = "postmaster.pid"

// pidFile is what the last server to run in a directory wrote there. It is zero if the file is gone.
type pidFile struct {
	pid             int
	data, socketDir string
	isReady         bool
}

func readPIDFile(data string) pidFile {
	const pidLine, dataLine, socketLine, statusLine = 0, 1, 4, 7
	content, _ := os.ReadFile(filepath.Join(data, pidFileName)) //nolint:gosec // The user's own data directory.
	lines := strings.Split(string(content), "\n")
	line := func(n int) string {
		if n >= len(lines) {
			return ""
		}
		return strings.TrimSpace(lines[n])
	}
	pid, _ := strconv.Atoi(line(pidLine))
	return pidFile{pid: pid, data: line(dataLine), socketDir: line(socketLine), isReady: line(statusLine) == "ready"}
}

// isCopyIn reports whether the file came into data with a copy of another directory, and so describes that one's server.
func (f pidFile) isCopyIn(data string) bool {
	original, err := os.Stat(f.data)
	if err != nil {
		return false
	}
	here, err := os.Stat(data)
	return err == nil && !os.SameFile(original, here)
}
