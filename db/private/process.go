package private

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"
)

const (
	pollInterval = 20 * time.Millisecond
	// leftoverPatience is how long the children of a killed server may take to notice and let go.
	leftoverPatience = 10 * time.Second
)

var errExited = errors.New("PostgreSQL did not start, and its files are left as they are")

// process is one run of the server.
type process struct {
	pid    int
	exited chan struct{}
}

// launch starts the server and waits until it answers, which after a crash includes its recovery.
func (c *cluster) launch(ctx context.Context) (*process, error) {
	deadline := time.Now()
	if c.clearLeftovers(ctx) {
		deadline = deadline.Add(leftoverPatience)
	}
	for {
		p, err := c.spawn(ctx)
		if err != nil {
			return nil, err
		}
		err = c.awaitReady(ctx, p)
		if err == nil {
			return p, nil
		}
		if !errors.Is(err, errExited) || time.Now().After(deadline) {
			return nil, err
		}
		time.Sleep(10 * pollInterval)
	}
}

// clearLeftovers deals with a run that was not stopped, and reports whether its processes
// may still be about. We hold the directory's lock, so a server that still runs here is an orphan.
func (c *cluster) clearLeftovers(ctx context.Context) bool {
	last := readPIDFile(c.data)
	isOfThisDirectory := last.pid != 0 && !last.isCopyIn(c.data)
	if isOfThisDirectory && last.isRunning(ctx) {
		// If this fails, so does the start, and says why.
		_ = c.command(ctx, "pg_ctl", "stop", "--pgdata", c.data, "--mode", "fast").Run()
		return true
	}
	// A power cut leaves these empty, or naming a process that is a stranger's by now. PostgreSQL would refuse to start on either.
	_ = os.Remove(filepath.Join(c.data, pidFileName)) // If these stay, the start fails and says why.
	_ = os.Remove(filepath.Join(c.socketDir, socketName+".lock"))
	return isOfThisDirectory
}

func (c *cluster) spawn(ctx context.Context) (*process, error) {
	log, err := os.OpenFile(c.log, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	args := []string{"-D", c.data}
	for _, setting := range append([]string{
		"listen_addresses=", "port=5432", `unix_socket_directories="` + c.socketDir + `"`,
		// A failed statement may hold personal data or a password hash.
		"log_min_error_statement=panic", "log_error_verbosity=terse",
	}, c.settings...) {
		args = append(args, "-c", setting)
	}
	cmd := c.command(context.WithoutCancel(ctx), "postgres", args...)
	cmd.Stdout, cmd.Stderr = log, log

	p := &process{exited: make(chan struct{})}
	started := make(chan error)
	go func() {
		// The child is signalled when the thread that started it ends, so that thread has to last.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread() // Otherwise the thread would end, and with it any other child that it has started.
		defer close(p.exited)
		err := cmd.Start()
		started <- err
		if err == nil {
			_ = cmd.Wait() // The log says more than the exit status.
		}
	}()
	if err := <-started; err != nil {
		return nil, err
	}
	p.pid = cmd.Process.Pid
	return p, nil
}

// awaitReady watches the pid file, as pg_ctl does. A connection could fail for reasons of the client's.
func (c *cluster) awaitReady(ctx context.Context, p *process) error {
	for {
		if state := readPIDFile(c.data); state.pid == p.pid && state.isReady {
			return nil
		}
		select {
		case <-p.exited:
			return fmt.Errorf("%w; its log ends:\n%s", errExited, c.logTail())
		case <-ctx.Done():
			c.shutDown(ctx, p)
			return ctx.Err()
		case <-time.After(pollInterval):
		}
	}
}

// supervise keeps the server running until ctx ends, and then stops it.
func (c *cluster) supervise(ctx context.Context, p *process) {
	for {
		select {
		case <-ctx.Done():
			c.shutDown(ctx, p)
			return
		case <-p.exited:
		}
		slog.Error("the private PostgreSQL ended; restarting it", "log", c.log)
		if next, err := c.launch(ctx); err == nil {
			p = next
		} else if ctx.Err() == nil {
			slog.Error("restarting the private PostgreSQL failed", "error", err)
			time.Sleep(time.Second)
		}
	}
}

// shutDown asks for a fast shutdown, through pg_ctl because Windows has no signals.
func (c *cluster) shutDown(ctx context.Context, p *process) {
	for {
		select {
		case <-p.exited:
			return
		default:
		}
		_ = c.command(context.WithoutCancel(ctx), "pg_ctl", "kill", "INT", strconv.Itoa(p.pid)).Run() // It may have just ended.
		select {
		case <-p.exited:
		case <-time.After(time.Second):
		}
	}
}

func (c *cluster) logTail() string {
	const lines = 5
	content, _ := os.ReadFile(c.log)
	all := strings.Split(strings.TrimSpace(string(content)), "\n")
	return strings.Join(all[max(len(all)-lines, 0):], "\n")
}
