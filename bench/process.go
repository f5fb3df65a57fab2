package main

import (
	"context"
	"fmt"
	"maps"
	"net"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// process is a server under test. Its log goes to a file, as it would in production.
type process struct {
	*exec.Cmd
	address string
}

func freeAddress(ctx context.Context) (string, error) {
	probe, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return probe.Addr().String(), probe.Close()
}

func (l *lab) start(ctx context.Context, command func(address string) []string, readyPath string) (*process, error) {
	address, err := freeAddress(ctx)
	if err != nil {
		return nil, err
	}
	p := &process{address: address}
	output, err := os.CreateTemp(l.scratch, "log")
	if err != nil {
		return nil, err
	}
	defer output.Close()
	args := command(p.address)
	p.Cmd = exec.CommandContext(context.WithoutCancel(ctx), args[0], args[1:]...)
	p.Stdout, p.Stderr = output, output
	if err := p.Start(); err != nil {
		return nil, err
	}
	l.processes = append(l.processes, p)

	client := http.Client{Timeout: 5 * time.Second}
	for range 3000 {
		time.Sleep(100 * time.Millisecond)
		request, _ := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+p.address+readyPath, nil)
		if response, err := client.Do(request); err == nil {
			_ = response.Body.Close()
			if response.StatusCode != http.StatusServiceUnavailable {
				return p, nil
			}
		}
	}
	log, _ := os.ReadFile(output.Name())
	return nil, fmt.Errorf("%s did not start: %s", args[0], log)
}

func (p *process) stop() {
	_ = p.Process.Signal(os.Interrupt)
	_ = p.Wait() // Node reports the signal as a failure.
}

var peakResident = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakMemory adds up the process and its children, in MB.
func (p *process) peakMemory() int {
	pid := strconv.Itoa(p.Process.Pid)
	children, _ := os.ReadFile("/proc/" + pid + "/task/" + pid + "/children")
	total := 0
	for _, pid := range append(strings.Fields(string(children)), pid) {
		status, _ := os.ReadFile("/proc/" + pid + "/status")
		if m := peakResident.FindSubmatch(status); m != nil {
			kibibytes, _ := strconv.Atoi(string(m[1]))
			total += kibibytes
		}
	}
	return total * 1024 / 1_000_000
}

// processorTimes has what each of the processes has used so far.
func processorTimes(pids []int) map[int]time.Duration {
	const tick = 10 * time.Millisecond
	times := map[int]time.Duration{}
	for _, pid := range pids {
		stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
		if fields := strings.Fields(string(stat)); len(fields) > 14 {
			user, _ := strconv.Atoi(fields[13])
			system, _ := strconv.Atoi(fields[14])
			times[pid] = time.Duration(user+system) * tick
		}
	}
	return times
}

// usedSince leaves out the processes that have ended meanwhile.
func usedSince(before map[int]time.Duration) (total time.Duration) {
	for pid, used := range processorTimes(slices.Collect(maps.Keys(before))) {
		total += used - before[pid]
	}
	return total
}
