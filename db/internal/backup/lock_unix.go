//go:build unix

package backup

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// lock locks a draft until unlock is called or the process ends.
// It returns errDraftTaken if another process has locked or removed the draft.
func lock(draft string) (unlock func(), err error) {
	held, err := os.OpenFile(draft, os.O_RDWR, 0) //nolint:gosec // It is in the folder that the operator has named.
	if err == nil {
		err = syscall.Flock(int(held.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	}
	if err == nil {
		_, err = os.Lstat(draft) // The lock's previous holder may have removed the draft.
	}
	if err == nil {
		return func() { _ = held.Close() }, nil
	}
	_ = held.Close()
	if errors.Is(err, syscall.EWOULDBLOCK) || errors.Is(err, fs.ErrNotExist) {
		return nil, errDraftTaken
	}
	return nil, err
}
