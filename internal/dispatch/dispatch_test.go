package dispatch_test

import (
	"testing"
	"time"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// The tests that count a request's statements rely on this. If a poll were counted too, they would fail now and then.
func TestPollsWithNothingToSendAreNotCountedAsStatements(t *testing.T) {
	t.Parallel()
	const longerThanAnyPause = 1500 * time.Millisecond
	proxy := dbtest.NewProxy(t, dbtest.Demo(t))
	Serve(t, proxy.URL)
	Eventually(t, "the count stands still", func() bool {
		before := proxy.Statements.Load()
		time.Sleep(longerThanAnyPause)
		return proxy.Statements.Load() == before
	})
}
