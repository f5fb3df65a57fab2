package apitest

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"flsusers/db/demo"
)

// Program is a built flsusers, and how to run it.
type Program struct {
	Path string
	// Prepare may change a command before it starts.
	Prepare func(*exec.Cmd)
}

// Build compiles the command for the length of the test.
func Build(t testing.TB) Program {
	t.Helper()
	return BuildFrom(t, ".")
}

// BuildFrom is Build for the checkout that holds dir.
func BuildFrom(t testing.TB, dir string) Program {
	t.Helper()
	path := filepath.Join(OpenDir(t), "flsusers")
	const withoutSymbols = "-ldflags=-s -w" // It links in half the time.
	build := exec.CommandContext(t.Context(), "go", "build", "-C", dir, withoutSymbols, "-o", path, "flsusers/cmd/flsusers")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return Program{Path: path}
}

// OpenDir is like t.TempDir, but other users can enter it: under root, PostgreSQL runs as one.
func OpenDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "flsusers-test-") //nolint:usetesting // See above.
	if err := errors.Join(err, os.Chmod(dir, 0o755)); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func (p Program) command(t testing.TB, args []string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), p.Path, args...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = patience
	cmd.Dir = filepath.Dir(p.Path)
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + os.Getenv("HOME")} // And no DATABASE_URL of the developer's.
	if p.Prepare != nil {
		p.Prepare(cmd)
	}
	return cmd
}

// Run returns a command's exit code, a space, and its output.
func (p Program) Run(t testing.TB, input string, args ...string) string {
	t.Helper()
	cmd := p.command(t, args)
	cmd.Stdin = strings.NewReader(input)
	output, _ := cmd.CombinedOutput()
	return fmt.Sprint(cmd.ProcessState.ExitCode(), " ", string(output))
}

// Process is a running `flsusers serve`, with a client that holds the demo's token.
type Process struct {
	Client
	*os.Process
	Output *Log
	// Wait returns how it ended.
	Wait func() error
}

var servedAt = regexp.MustCompile(`GraphQL +(\S+)/graphql`)

// Serve starts the service on a free port, unless the arguments name one, and waits until it is ready.
func (p Program) Serve(t testing.TB, args ...string) *Process {
	t.Helper()
	cmd := p.command(t, append([]string{"serve"}, args...))
	cmd.Env = append(cmd.Env, "FLSUSERS_LISTEN=127.0.0.1:0", "FLSUSERS_DRAIN=0s")
	process := &Process{Output: &Log{}, Wait: sync.OnceValue(cmd.Wait)}
	cmd.Stdout, cmd.Stderr = process.Output, process.Output
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = process.Wait() })
	Eventually(t, "the service is ready", func() bool {
		if output := process.Output.String(); strings.Contains(output, "flsusers: ") {
			t.Fatal(output)
		}
		return servedAt.MatchString(process.Output.String())
	})
	process.Process = cmd.Process
	process.Client = NewClient(t, servedAt.FindStringSubmatch(process.Output.String())[1], demo.Token)
	return process
}

// Stop ends the service gracefully.
func (p *Process) Stop() {
	p.T.Helper()
	if err := errors.Join(p.Signal(os.Interrupt), p.Wait()); err != nil {
		p.T.Fatalf("%v: %s", err, p.Output)
	}
}

// FreePort is one on loopback that nothing listens on.
func FreePort(t testing.TB) string {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	return port
}
