//go:build unix

package private

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"syscall"
)

// owner is the user that PostgreSQL runs as. It is this process's own, unless that is root.
type owner struct{ other *syscall.Credential }

func findOwner(data string) (owner, error) {
	if os.Geteuid() != 0 {
		return owner{}, nil
	}
	if info, err := os.Stat(data); err == nil {
		if stat, ok := info.Sys().(*syscall.Stat_t); ok && stat.Uid != 0 {
			return owner{&syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}}, nil
		}
		return owner{}, fmt.Errorf("%s belongs to root, as whom PostgreSQL does not run: chown -R it to another user", data)
	}
	for _, name := range []string{"flsusers", "postgres", "nobody"} {
		if found, err := user.Lookup(name); err == nil {
			var ids syscall.Credential
			if _, err := fmt.Sscan(found.Uid+" "+found.Gid, &ids.Uid, &ids.Gid); err == nil {
				return owner{&ids}, nil
			}
		}
	}
	return owner{}, errors.New("PostgreSQL does not run as root: add a user named flsusers, or run as an ordinary user")
}

func (o owner) take(dir string) error {
	if o.other == nil {
		return nil
	}
	return os.Chown(dir, int(o.other.Uid), int(o.other.Gid))
}

func (o owner) runs(cmd *exec.Cmd) {
	// In a group of its own, Ctrl-C does not stop the database before the requests that need it.
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: o.other, Setpgid: true}
	endWithParent(cmd.SysProcAttr)
}
