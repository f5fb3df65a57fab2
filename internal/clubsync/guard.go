package clubsync

import "flsusers/internal/account"

// Guard says what a list spares a user.
// A new address hands an account to its reader, and a reused number or a shifted column would give one.
type Guard string

// The guards.
const (
	Unguarded Guard = "NONE"
	// GuardsAddress keeps the address, unless the list overwrites addresses.
	GuardsAddress Guard = "ADDRESS"
	// GuardsAccount always keeps the address, and keeps a leaver from being disabled.
	GuardsAccount Guard = "ACCOUNT"
)

// GuardOf returns the user's guard.
func GuardOf(user *account.User) Guard {
	switch {
	case user.Leads():
		return GuardsAccount
	case user.HasPassword:
		return GuardsAddress
	}
	return Unguarded
}
