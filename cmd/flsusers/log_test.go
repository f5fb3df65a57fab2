package main

import (
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	. "flsusers/server/apitest"
)

func TestLogLinesKeepTheirOrderAndWaitOnlyBriefly(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		var out Log
		log := &logWriter{out: &out}
		_, _ = fmt.Fprint(log, "1")
		_, _ = fmt.Fprint(log, "2")
		_, _ = fmt.Fprint(log, "3")
		Equal(t, out.String(), "1")
		time.Sleep(logPause)
		synctest.Wait()
		_, _ = fmt.Fprint(log, "4")
		Equal(t, out.String(), "1234")
	})
}
