package app

import (
	"errors"
	"time"

	"flsusers/internal/account"
)

// What keeps a user from being signed in at an app.
var (
	ErrNeedsSignIn        = errors.New("the user must sign in")
	ErrNeedsNewPassword   = errors.New("the user must choose a new password")
	ErrNeedsSecondFactor  = errors.New("the user must set up a second factor")
	ErrNotAdmitted        = errors.New("the user lacks the app's club or role")
	ErrNeedsProvedAddress = errors.New("the user must prove the email address")
	ErrNeedsConfirmation  = errors.New("the user must confirm the account")
)

// Policy is what the operator demands of all sign-ins.
type Policy struct {
	SecondFactor account.FactorPolicy
	// IdleTimeout is 0 for none.
	IdleTimeout time.Duration
}

// IsIdle takes the time since a sign-in's last use.
func (p Policy) IsIdle(idle time.Duration) bool {
	return p.IdleTimeout > 0 && idle > p.IdleTimeout
}

// checkMember returns what keeps a member from an app. It is asked when a sign-in begins, and for each of its tokens.
func (p Policy) checkMember(at *App, member Member) error {
	switch {
	case member.DeletedAt != nil || member.CheckSignIn() != nil:
		return ErrNeedsSignIn
	case member.ForcePasswordChangeNextLogon:
		return ErrNeedsNewPassword
	case p.SecondFactor.Lacks(member.HasSecondFactor, member.RoleIDs):
		return ErrNeedsSecondFactor
	case !at.Admits(member.User):
		return ErrNotAdmitted
	case at.NeedsProvedAddress && !member.IsAddressProved:
		return ErrNeedsProvedAddress
	}
	return nil
}

// Member is a user, with all else that an app depends on.
type Member struct {
	*account.User
	IsAddressProved bool
	// Catalog has the user's club and roles.
	Catalog account.Catalog
}

// Identity is what an app is told about a user.
type Identity struct {
	*account.User
	IsAddressProved bool
	ClubName        string
	// Groups are the keys of the roles that the app can rely on.
	Groups []string
	// ClubGroups have each role as "club id:key". No other club's administrator can give one of those.
	ClubGroups []string
}

func (m Member) identityAt(at *App) Identity {
	identity := Identity{
		User: m.User, IsAddressProved: m.IsAddressProved, ClubName: m.Catalog.Clubs[m.ClubID].Name,
		Groups: []string{}, ClubGroups: []string{},
	}
	for _, id := range m.RoleIDs {
		key := m.Catalog.Roles[id].Key
		identity.ClubGroups = append(identity.ClubGroups, m.ClubID.String()+":"+key)
		if at.CanRelyOn(id) {
			identity.Groups = append(identity.Groups, key)
		}
	}
	return identity
}
