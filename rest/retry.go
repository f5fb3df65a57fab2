package rest

import (
	"fmt"
	"net/http"
	"slices"

	"flsusers/internal/retry"
	"flsusers/rest/wire"
)

// readRetryKey puts the request's Idempotency-Key into its context, if the route supports that header.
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

// describeForRetry records what identifies this HTTP request, so that a retry can be told from another request with the same key.
// The mutation's arguments cannot serve for that, since some of them depend on what the first try has changed.
// id and record are the path's id and the body, as decoded. They are empty if the route has none.
func (c *call) describeForRetry(id string, record wire.Record) {
	keyed := retry.From(c.r.Context())
	if keyed == nil {
		return
	}
	ifMatch, ifNoneMatch := c.versionsIn("If-Match"), c.versionsIn("If-None-Match")
	// Keep this format: the previous release identifies a request only by these bytes, and a retry may reach either release.
	keyed.Content = fmt.Appendf(nil, "%s %q %v %s", c.id, c.pathValue("userId"), [][]int{ifMatch, ifNoneMatch}, c.sent)
	slices.Sort(ifMatch)
	slices.Sort(ifNoneMatch)
	// fmt prints a map in the order of its keys, and %#v quotes text, so no two records look alike.
	keyed.Meaning = fmt.Appendf(nil, "%s %q %v %v %#v", c.id, id, ifMatch, ifNoneMatch, map[string]any(record))
}

// mayBeARetry reports whether the request has an Idempotency-Key. A failed precondition must then be left to the mutation,
// since only the mutation knows whether an earlier try has succeeded.
func (c *call) mayBeARetry() bool {
	return retry.From(c.r.Context()) != nil
}
