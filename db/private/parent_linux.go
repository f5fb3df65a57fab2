package private

import "syscall"

// endWithParent makes PostgreSQL shut down even if this process is killed.
func endWithParent(attributes *syscall.SysProcAttr) {
	attributes.Pdeathsig = syscall.SIGINT
}
