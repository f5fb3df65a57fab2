// Package day is for a date without a time, such as a birthday. As a time.Time it would be another day in another zone.
package day

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"
)

// Day is written as 2026-05-03: in the API, in the history, and here.
type Day string

// Parse reads a day of the years 1 to 9999.
func Parse(text string) (Day, error) {
	midnight, err := time.Parse(time.DateOnly, text)
	if err != nil || midnight.Year() < 1 {
		return "", errors.New("expected a Date from year 1 to 9999, such as 2026-05-03")
	}
	return Day(text), nil
}

// Format takes a layout of package time.
func (d Day) Format(layout string) string {
	midnight, _ := time.Parse(time.DateOnly, string(d)) // Parse has read it.
	return midnight.Format(layout)
}

// MarshalGQL writes the scalar Date.
func (d Day) MarshalGQL(w io.Writer) {
	_, _ = io.WriteString(w, strconv.Quote(string(d))) // gqlgen writes to a buffer.
}

// UnmarshalGQL reads the scalar Date.
func (d *Day) UnmarshalGQL(value any) (err error) {
	text, _ := value.(string)
	*d, err = Parse(text)
	return err
}

// Scan reads a column of the type date.
func (d *Day) Scan(value any) error {
	midnight, isTime := value.(time.Time)
	if !isTime {
		return fmt.Errorf("read a %T as a day", value)
	}
	*d = Day(midnight.Format(time.DateOnly))
	return nil
}
