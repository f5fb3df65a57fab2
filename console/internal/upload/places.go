package upload

import (
	"context"

	"flsusers/console/internal/page"
	"flsusers/internal/budget"
)

// A list takes up to some ten megabytes while it is read and compared with its club.
const listsAtOnce, listsOfOneClub = 8, 2

// uploads holds a place for each member list that is being read or compared, shared out by club.
type uploads struct {
	places budget.Pool
}

// awaitPlaceForList waits as long as an operation may take.
func (u *uploads) awaitPlaceForList(v *page.Visit) (leave func(), err error) {
	ctx, cancel := context.WithTimeout(v.Request.Context(), v.Graph.Timeout)
	defer cancel()
	place := u.places.Hold(func() string { return v.Viewer.ClubId })
	return place.Release, place.Await(ctx, 1)
}
