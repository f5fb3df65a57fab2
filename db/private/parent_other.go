//go:build unix && !linux

package private

import "syscall"

// endWithParent has no means here. The next start stops an orphan instead.
func endWithParent(*syscall.SysProcAttr) {}
