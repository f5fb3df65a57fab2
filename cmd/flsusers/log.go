package main

import (
	"io"
	"sync"
	"time"
)

// logPause is the longest that a line waits, and so the most of the log that a crash can lose.
const logPause = 20 * time.Millisecond

// logWriter writes a line at once, and gathers those that follow it closely.
// A write for each line would cost a busy service a twentieth of its rate.
type logWriter struct {
	out io.Writer

	mu          sync.Mutex
	isGathering bool
	gathered    []byte
}

func (w *logWriter) Write(line []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.isGathering {
		w.gathered = append(w.gathered, line...)
		return len(line), nil
	}
	w.isGathering = true
	time.AfterFunc(logPause, w.flush)
	return w.out.Write(line)
}

func (w *logWriter) flush() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.gathered) > 0 {
		_, _ = w.out.Write(w.gathered) // There is nowhere to report it.
	}
	w.isGathering, w.gathered = false, w.gathered[:0]
}
