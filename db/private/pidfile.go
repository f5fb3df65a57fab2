package private

import (
	"context"
	"net"
	"os"
	"os/exec"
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

// isRunning reports whether the file's server still runs, also if it is starting or has lost its socket.
func (f pidFile) isRunning(ctx context.Context) bool {
	if conn, err := new(net.Dialer).DialContext(ctx, "unix", filepath.Join(f.socketDir, socketName)); err == nil {
		_ = conn.Close()
		return true
	}
	pid := strconv.Itoa(f.pid)
	command, err := os.ReadFile(filepath.Join("/proc", pid, "cmdline")) //nolint:gosec // The pid is a number.
	if err != nil {
		// Only Linux has /proc. Without an answer, there is no such process.
		command, _ = exec.CommandContext(ctx, "ps", "-ww", "-o", "args=", "-p", pid).Output() //nolint:gosec // As above.
	}
	arguments := strings.ReplaceAll(string(command), "\x00", " ")
	return strings.Contains(arguments, "postgres -D "+f.data+" ")
}
