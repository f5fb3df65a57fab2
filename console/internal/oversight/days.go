package oversight

import (
	"net/http"
	"strconv"
	"time"

	"flsusers/console/internal/page"
	"flsusers/internal/charset"
)

var errBadDay = page.Fail(http.StatusBadRequest, "A date looks like 2026-05-03.")

// startOfDay reads a date from the page's address. It returns nil if the parameter is empty.
// The page's script adds the reader's offset from UTC in minutes. Without scripts, days and times are both in UTC.
func startOfDay(v *page.Visit, parameter string) (*time.Time, error) {
	typed := charset.Trimmed(v.Query(parameter))
	if typed == "" {
		return nil, nil
	}
	const widestOffset = 14 * 60
	minutes, _ := strconv.Atoi(v.Query(parameter + ".zone"))
	zone := time.FixedZone("", min(max(minutes, -widestOffset), widestOffset)*60)
	start, err := time.ParseInLocation(time.DateOnly, typed, zone)
	if err != nil {
		return nil, errBadDay
	}
	return &start, nil
}
