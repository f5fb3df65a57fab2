package importer

import (
	"fmt"
	"strings"
	"time"

	"flsusers/internal/account"
	"flsusers/internal/dotnet"
)

// lockoutColumn is what the old server's sign-in goes by. Ours goes by AccountState.
const lockoutColumn = "LockoutEndDateUtc"

// warnOfLockouts lists the users whom one server lets in and the other does not.
func (p *plan) warnOfLockouts(candidates []candidate) {
	var letIn, keptOut, unknown []string
	for _, c := range candidates {
		if c.isDeleted || !c.has(lockoutColumn) {
			continue
		}
		name := fmt.Sprintf("%q (line %d)", c.text("Username"), c.line)
		state := read(c.row, "AccountState", parseInt)
		isActive := state == nil || *state == account.Active
		isLockedOut, err := c.isLockedOut(p.DateOrder)
		switch {
		case err != nil:
			unknown = append(unknown, name)
		case isLockedOut && isActive:
			letIn = append(letIn, name)
		case !isLockedOut && !isActive:
			keptOut = append(keptOut, name)
		}
	}
	warn := func(names []string, cause string) {
		if len(names) > 0 {
			p.report.note("%s: %s: %s.", p.Users, cause, strings.Join(names, ", "))
		}
	}
	warn(letIn, "LockoutEndDateUtc keeps these users out of the old server, but their AccountState is 1, so they can sign in here")
	warn(keptOut, "LockoutEndDateUtc lets these users into the old server, but their AccountState is not 1, so they cannot sign in here")
	warn(unknown, "the LockoutEndDateUtc of these users is not a clear date, so check whether they should be able to sign in")
}

func (c candidate) isLockedOut(order dotnet.DateOrder) (bool, error) {
	text := strings.TrimSpace(c.text(lockoutColumn))
	if isNull(text) {
		return false, nil
	}
	end, err := dotnet.ParseDate(text, order)
	return end.After(time.Now()), err
}
