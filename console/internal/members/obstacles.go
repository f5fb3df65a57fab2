package members

import (
	"time"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// obstacles answer "why can they not sign in?". They hold only what has happened since the last sign-in that worked.
type obstacles struct {
	// LastRefusal is nil if no sign-in has failed or was refused.
	LastRefusal *page.Event
	// IsReclaimed is set while the account has the password from being taken back, which the member does not know.
	IsReclaimed bool
}

func readObstacles(v *page.Visit, u *api.User) (found obstacles, err error) {
	read, err := api.ReadObstacles(v, u.Id)
	if err != nil {
		return found, err
	}
	isCurrent := func(events []page.Event) bool {
		return len(events) > 0 && (u.LastSignInAt == nil || u.LastSignInAt.Before(events[0].At))
	}
	if refusals := read.SecurityLog.Nodes; isCurrent(refusals) {
		found.LastRefusal = &refusals[0]
	}
	if reclaimed := read.Reclaimed.Nodes; isCurrent(reclaimed) && u.HasPassword && reclaimed[0].ActorID != u.Id {
		passwordSetAt, _ := time.Parse(time.RFC3339, u.LastPasswordChangeOn) // Without one, it counts as long ago.
		found.IsReclaimed = !passwordSetAt.After(reclaimed[0].At)
	}
	return found, nil
}
