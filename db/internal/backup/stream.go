package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// standardStream is the file name that means standard output to a backup, and standard input to a restore.
const standardStream = "-"

// isStream reports whether the name is that of standard input or output, or of a pipe.
func isStream(file string) bool {
	info, err := os.Stat(file)
	return file == standardStream || err == nil && info.Mode()&fs.ModeNamedPipe != 0
}

// isDevice reports whether the file is a character device, such as a terminal or /dev/null.
// A standard stream that was closed when the process started is /dev/null too.
func isDevice(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&fs.ModeCharDevice != 0
}

// writeStream sends what fill writes to standard output or a named pipe. Nothing is kept on the disk.
func writeStream(ctx context.Context, file string, fill func(io.Writer) error) error {
	if file == standardStream {
		if err := checkStandardOutput(); err != nil {
			return err
		}
	}
	reader, writer := io.Pipe()
	filled := make(chan error, 1)
	go func() {
		filled <- fill(writer)
		_ = writer.Close()
	}()
	sendErr := runUntilCancelled(ctx, func() error { return send(file, reader) })
	_ = reader.Close() // If the receiver has left, this stops fill.
	fillErr := <-filled
	if sendErr != nil {
		return fmt.Errorf("the backup was not written to its end: %w", sendErr)
	}
	return fillErr
}

// checkStandardOutput refuses an output from which the backup could not be read back.
func checkStandardOutput() error {
	if isDevice(os.Stdout) {
		return errors.New("standard output is a terminal, or leads nowhere: send it to a file or a program, or name a file")
	}
	if info, err := os.Stdout.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		return errors.New("standard output is a file that is not empty, and a restore would read only its start: use > instead of >>")
	}
	return nil
}

func send(file string, backup io.Reader) (err error) {
	output := os.Stdout
	if file != standardStream {
		if output, err = os.OpenFile(file, os.O_WRONLY, 0); err != nil { //nolint:gosec // The operator has named it.
			return err
		}
		defer output.Close()
	}
	if _, err := io.Copy(output, backup); err != nil {
		return err
	}
	if info, err := output.Stat(); err == nil && info.Mode().IsRegular() {
		return output.Sync()
	}
	return nil
}

// readStream copies standard input or a named pipe to a file, because a restore reads its backup several times.
// It stops after the first bytes if they are not a backup's signature.
func readStream(ctx context.Context, file string, to io.Writer) error {
	if file == standardStream && isDevice(os.Stdin) {
		return errors.New("standard input is a terminal, or empty: feed a backup into it, or name a file")
	}
	return runUntilCancelled(ctx, func() (err error) {
		input := os.Stdin
		if file != standardStream {
			if input, err = os.Open(file); err != nil { //nolint:gosec // The operator has named it.
				return err
			}
			defer input.Close()
		}
		isBackup, err := readSignature(io.TeeReader(input, to))
		if isBackup {
			_, err = io.Copy(to, input)
		}
		return err
	})
}

// runUntilCancelled runs work in a goroutine, and returns when work is done or ctx ends, whichever comes first.
// Opening, reading or writing a pipe may block for ever, and cannot itself be cancelled.
func runUntilCancelled(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
