package totp

import (
	"testing"
	"time"
)

func TestACodeIsGoodOneStepEitherWay(t *testing.T) {
	t.Parallel()
	// RFC 6238's key for SHA-1, and its code for the second 1111111109, which is in step 37037036.
	const secret, code, step = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "081 804", 37037036
	for offset, want := range map[int64]int64{-2: 0, -1: step, 0: step, 1: step, 2: 0} {
		if got := StepOf(code, secret, time.Unix((step+offset)*30, 0)); got != want {
			t.Errorf("%d steps later: got %d, want %d", offset, got, want)
		}
	}
}
