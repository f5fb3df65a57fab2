//go:build unix

package main_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// shellIn returns a function that runs a script in dir, with the program on the PATH. That returns the exit code, a space, and the output.
func shellIn(t *testing.T, program Program, dir string) func(script string, variables ...string) string {
	return func(script string, variables ...string) string {
		shell := exec.CommandContext(t.Context(), "sh", "-c", script)
		shell.Dir = dir
		shell.Env = []string{"PATH=" + filepath.Dir(program.Path) + ":" + os.Getenv("PATH"), "HOME=" + dir, "TMPDIR=" + dir}
		shell.Env = append(shell.Env, variables...)
		output, _ := shell.CombinedOutput()
		return fmt.Sprint(shell.ProcessState.ExitCode(), " ", string(output))
	}
}

func testBackupThroughPipes(t *testing.T, program Program) {
	source := "DATABASE_URL=" + dbtest.Demo(t)
	for _, script := range []string{
		`echo stale > ./-; flsusers backup - | gzip > night.gz && gunzip < night.gz | flsusers restore - --database-url "$TARGET"`,
		`flsusers backup - > file && flsusers restore - --database-url "$TARGET" < file`,
		`flsusers backup /dev/stdout | flsusers restore /dev/stdin --database-url "$TARGET"`,
		`mkfifo pipe; flsusers backup pipe > said & flsusers restore pipe --database-url "$TARGET" > restored; wait; cat said restored`,
	} {
		dir := t.TempDir()
		said := shellIn(t, program, dir)(script, source, "TARGET="+dbtest.Empty(t))
		Contains(t, said, "0 Saved 5 users", "Restored 5 users")
		if t.Failed() {
			return // The last script would wait for ever on a pipe that nobody writes.
		}
		copies, _ := filepath.Glob(filepath.Join(dir, "flsusers-*"))
		Equal(t, len(copies), 0, "the temporary copy is removed")
	}
	shell := shellIn(t, program, t.TempDir())
	said := shell(`flsusers backup - > file 2>&1; head -c 5 file; grep -c "Saved 5 users" file`, source)
	Equal(t, said, "1 PGDMP0\n", "no message is in it")
}

func testStreamsThatFail(t *testing.T, program Program) {
	dir := t.TempDir()
	shell, source, target := shellIn(t, program, dir), "DATABASE_URL="+dbtest.Demo(t), dbtest.Empty(t)
	Contains(t, shell(`flsusers backup - > /dev/null`, source), "1 flsusers: standard output is a terminal, or leads nowhere")
	Contains(t, shell(`flsusers backup - >&-`, source), "1 flsusers: standard output is a terminal, or leads nowhere")

	closed, output, err := os.Pipe()
	Equal(t, err, nil)
	defer output.Close()
	Equal(t, closed.Close(), nil)
	var said Log
	backup := exec.CommandContext(t.Context(), program.Path, "backup", "-")
	backup.Env, backup.Dir, backup.Stdout, backup.Stderr = []string{"PATH=" + os.Getenv("PATH"), source}, dir, output, &said
	Equal(t, fmt.Sprint(backup.Run()), "exit status 1")
	Contains(t, said.String(), "the backup was not written to its end", "broken pipe")

	Contains(t, shell(`flsusers backup - > whole`, source), "0 Saved")
	Contains(t, shell(`flsusers backup - >> whole`, source), "1 flsusers: standard output is a file that is not empty")
	whole, _ := os.ReadFile(filepath.Join(dir, "whole"))
	for _, length := range []int{len(whole) / 2, len(whole) - 1} {
		cutOff := string(whole[:max(length, 0)])
		Contains(t, program.Run(t, cutOff, "restore", "-", "--database-url", target), "1 flsusers: standard input is cut off")
	}
	Contains(t, shell(`gzip < whole | flsusers restore -`, "DATABASE_URL="+target), "1 flsusers: standard input is no backup", "unpack it")
	for _, name := range []string{"-", "/dev/stdin"} {
		Contains(t, shell("flsusers restore "+name, "DATABASE_URL="+target), "1 flsusers: standard input is a terminal, or empty")
	}
	Contains(t, program.Run(t, string(whole), "restore", "-", "--database-url", target), "0 Restored 5 users")
}
