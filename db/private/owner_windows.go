package private

import "os/exec"

// owner is always this process's own user.
type owner struct{}

func findOwner(string) (owner, error) { return owner{}, nil }

func (owner) take(string) error { return nil }

func (owner) runs(*exec.Cmd) {}
