package webhook

import (
	"errors"
	"net/http"
	"strconv"
	"time"
)

// LongestWait is the most that a receiver can ask for with Retry-After.
const LongestWait = time.Hour

// retryAfter returns how long a receiver that is overloaded or down asks us to wait. It is 0 if the answer does not say.
func retryAfter(response *http.Response) time.Duration {
	if response.StatusCode != http.StatusTooManyRequests && response.StatusCode != http.StatusServiceUnavailable {
		return 0
	}
	value := response.Header.Get("Retry-After")
	seconds, err := strconv.ParseUint(value, 10, 16)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return min(time.Duration(seconds)*time.Second, LongestWait)
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	// The date is by the receiver's clock, which may differ from ours.
	now, err := http.ParseTime(response.Header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return max(0, min(until.Sub(now), LongestWait))
}
