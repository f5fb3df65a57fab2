package model

import "flsusers/internal/clubsync"

// ListGuard says which changes by a club's member list (syncUsers) the user is protected from.
func (u *User) ListGuard() clubsync.Guard {
	return clubsync.GuardOf(u.User)
}
