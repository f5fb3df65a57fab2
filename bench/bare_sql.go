package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// bare has pgbench call the SQL function with these arguments for the remarks and the friendly name.
func (s *site) bare(connections int, arguments string) runner {
	script := fmt.Sprintf("\\set n random(1, %d)\n\\set value random(1, 1000000000000)\n"+
		"SELECT version FROM change_user('bench', md5(:n::text)::uuid, %s);\n", s.users, arguments)
	return func(ctx context.Context, length time.Duration) (sample, error) {
		prefix := filepath.Join(s.scratch, "pgbench")
		seconds := int((bareWarmUp + length).Seconds())
		cmd := exec.CommandContext(ctx, s.pgbench, "--no-vacuum", "--protocol=prepared", "--file=-", "--log", "--log-prefix="+prefix,
			"--client="+strconv.Itoa(connections), "--time="+strconv.Itoa(seconds), s.url)
		cmd.Stdin = strings.NewReader(script)
		if output, err := cmd.CombinedOutput(); err != nil {
			return sample{}, fmt.Errorf("pgbench: %w: %s", err, output)
		}
		log, err := os.ReadFile(prefix + "." + strconv.Itoa(cmd.Process.Pid))
		return readPgbenchLog(string(log)), err
	}
}

// bareWarmUp is longer than the servers', because pgbench has new connections to PostgreSQL in each round.
const bareWarmUp = 5 * time.Second

func readPgbenchLog(log string) (result sample) {
	var first time.Time
	for line := range strings.Lines(log) {
		var client, number, took, script, seconds, microseconds int64
		_, _ = fmt.Sscan(line, &client, &number, &took, &script, &seconds, &microseconds) // pgbench wrote it.
		ended := time.Unix(seconds, microseconds*1000)
		if first.IsZero() {
			first = ended
		}
		result.took = ended.Sub(first) - bareWarmUp
		if result.took < 0 {
			result.unmeasured++
		} else {
			result.latencies = append(result.latencies, time.Duration(took)*time.Microsecond)
		}
	}
	return result
}
