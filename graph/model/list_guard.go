package model

import "flsusers/internal/clubsync"

// ListGuard says what a club's list spares the user.
func (u *User) ListGuard() clubsync.Guard {
	return clubsync.GuardOf(u.User)
}
