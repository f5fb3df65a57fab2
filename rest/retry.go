package rest

import (
	"fmt"
	"net/http"
	"slices"

	"flsusers/internal/retry"
	"flsusers/rest/wire"
)

func (c *call) readRetryKey() error {
	if !c.heedsRetryKey {
		return nil
	}
	ctx, err := retry.Begin(c.r.Context(), c.w, c.r)
	if err != nil {
		return fail(http.StatusBadRequest, "%s", err)
	}
	if retry.From(ctx) != nil {
		c.r = c.r.WithContext(ctx)
	}
	return nil
}

// describeForRetry has the request itself tell a retry from another request. Its mutation would not do, since some of
// the arguments follow from what the first try has changed.
// It takes the path's id and the body as they were read, if the route has them.
func (c *call) describeForRetry(id string, record wire.Record) {
	keyed := retry.From(c.r.Context())
	if keyed == nil {
		return
	}
	ifMatch, ifNoneMatch := c.versionsIn("If-Match"), c.versionsIn("If-None-Match")
	// The previous release knows a request only by these bytes, and a retry may go from that release to this one, or back.
	keyed.Content = fmt.Appendf(nil, "%s %q %v %s", c.id, c.pathValue("userId"), [][]int{ifMatch, ifNoneMatch}, c.sent)
	slices.Sort(ifMatch)
	slices.Sort(ifNoneMatch)
	// fmt prints a map in the order of its keys, and %#v quotes text, so no two records look alike.
	keyed.Meaning = fmt.Appendf(nil, "%s %q %v %v %#v", c.id, id, ifMatch, ifNoneMatch, map[string]any(record))
}

// mayBeARetry is true where a refusal must be left to the mutation, which knows whether it has run before.
func (c *call) mayBeARetry() bool {
	return retry.From(c.r.Context()) != nil
}
