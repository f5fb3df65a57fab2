package rest

import (
	"fmt"
	"net/http"

	"flsusers/internal/retry"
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
func (c *call) describeForRetry() {
	if keyed := retry.From(c.r.Context()); keyed != nil {
		conditions := [][]int{c.versionsIn("If-Match"), c.versionsIn("If-None-Match")}
		keyed.Content = fmt.Appendf(nil, "%s %q %v %s", c.id, c.pathValue("userId"), conditions, c.sent)
	}
}

// mayBeARetry is true where a refusal must be left to the mutation, which knows whether it has run before.
func (c *call) mayBeARetry() bool {
	return retry.From(c.r.Context()) != nil
}
