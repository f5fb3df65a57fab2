// Package private runs a PostgreSQL that belongs to this process. It listens only
// on a Unix socket, in a directory that nobody but its owner can enter.
package private

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

// ErrInUse means that another process runs the database in that directory.
var ErrInUse = errors.New("in use by another flsusers process")

// Server is a running PostgreSQL. It is restarted if it dies, until Stop.
type Server struct {
	cluster *cluster
	lock    *flock.Flock
	// throwaway is the directory to remove at the end, if any.
	throwaway string
	// added is what Start has put on the disk for a new database.
	added   additions
	stop    context.CancelFunc
	stopped chan struct{}
}

// Start runs the database kept in dir, and creates it first if there is none. An
// empty dir means a temporary one, which Stop removes. Settings are PostgreSQL's, as name=value.
func Start(ctx context.Context, dir string, settings ...string) (_ *Server, err error) {
	s := &Server{}
	if dir == "" {
		if dir, err = os.MkdirTemp("", "flsusers-"); err != nil {
			return nil, err
		}
		s.throwaway = dir
	}
	defer func() {
		if err != nil {
			err = errors.Join(fmt.Errorf("data directory %s: %w", dir, err), s.releaseAndRemove())
		}
	}()
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	outer := missing(append([]string{filepath.Join(dir, lockName)}, withParents(dir)...)...)
	if err := makeDataDir(dir); err != nil {
		return nil, err
	}
	s.lock = flock.New(filepath.Join(dir, lockName))
	if locked, err := s.lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, ErrInUse
	}
	if !Exists(dir) { // Only now that we hold the lock can no other process create it.
		s.added.inner = missing(filepath.Join(dir, clusterName), filepath.Join(dir, draftName), filepath.Join(dir, logName))
		s.added.outer = outer
	}
	if s.cluster, err = openCluster(ctx, dir, settings); err != nil {
		return nil, err
	}
	running, err := s.cluster.launch(ctx)
	if err != nil {
		return nil, err
	}
	ctx, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	s.stopped = make(chan struct{})
	go func() {
		defer close(s.stopped)
		s.cluster.supervise(ctx, running)
	}()
	return s, nil
}

// URL is where the database listens.
func (s *Server) URL() string {
	return socketURL(s.cluster.socketDir)
}

// Stop shuts the database down cleanly.
func (s *Server) Stop() error {
	s.stop()
	<-s.stopped
	return s.release()
}

// Abandon is Stop for a command that has failed. If Start has created the database, Abandon removes it, and the folders made for it.
func (s *Server) Abandon() error {
	s.stop()
	<-s.stopped
	return s.releaseAndRemove()
}

func (s *Server) releaseAndRemove() (err error) {
	for _, path := range s.added.inner {
		err = errors.Join(err, os.RemoveAll(path))
	}
	err = errors.Join(err, s.release())
	for _, path := range s.added.outer {
		_ = os.Remove(path) // A folder stays if someone else has put something into it.
	}
	return err
}

func (s *Server) release() (err error) {
	if s.cluster != nil && s.cluster.socketDir != s.cluster.data {
		err = os.RemoveAll(s.cluster.socketDir)
	}
	if s.lock != nil {
		err = errors.Join(err, s.lock.Unlock())
	}
	if s.throwaway != "" {
		err = errors.Join(err, os.RemoveAll(s.throwaway))
	}
	return err
}

// RunningURL is where the database that another process runs in dir listens.
func RunningURL(dir string) (string, error) {
	data := filepath.Join(dir, clusterName)
	running := readPIDFile(data)
	if running.socketDir == "" || running.isCopyIn(data) {
		return "", fmt.Errorf("the database in %s is not running, or is just starting or stopping", dir)
	}
	return socketURL(running.socketDir), nil
}

// ForgetClientSettings removes the PG* variables from this process, which is to use only a private database.
// They describe some other server, and a URL cannot override all of them.
func ForgetClientSettings() {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "PG") {
			_ = os.Unsetenv(name) // The name is one that exists.
		}
	}
}
