// Package model holds the Go types behind the schema's types.
package model

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"flsusers/internal/dotnet"
)

// These scalars replace gqlgen's, whose UUID and Time write their zero value as null and accept junk, and whose Int accepts text.

// MarshalUUID writes a UUID in lower case.
func MarshalUUID(id uuid.UUID) graphql.Marshaler {
	return quoted(id.String())
}

// UnmarshalUUID reads a UUID, only in the form with hyphens.
func UnmarshalUUID(value any) (uuid.UUID, error) {
	text, _ := value.(string)
	id, err := uuid.Parse(text)
	if err != nil || len(text) != 36 {
		return id, errors.New("expected a UUID such as 01234567-89ab-cdef-0123-456789abcdef")
	}
	return id, nil
}

// MarshalDateTime writes a time as RFC 3339. It keeps the offset, and drops trailing zeros from the fraction.
func MarshalDateTime(t time.Time) graphql.Marshaler {
	return quoted(t.Format(time.RFC3339Nano))
}

// rfc3339 makes the format strict. time.Parse alone would also accept a one-digit hour, and an offset of 60 minutes.
var rfc3339 = regexp.MustCompile(`^.{10}T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:[0-5]\d)$`)

// UnmarshalDateTime reads RFC 3339, and rounds to seven fractional digits.
func UnmarshalDateTime(value any) (time.Time, error) {
	text, _ := value.(string)
	t, err := time.Parse(time.RFC3339, text)
	t, representable := dotnet.Representable(t)
	if err != nil || !representable || !rfc3339.MatchString(text) {
		return t, errors.New("expected a DateTime from year 1 to 9999 with an offset, such as 2026-05-03T14:30:00+02:00")
	}
	return t, nil
}

// MarshalInt writes a number.
func MarshalInt(n int32) graphql.Marshaler {
	return graphql.MarshalInt32(n)
}

// UnmarshalInt reads a whole number of 32 bits.
func UnmarshalInt(value any) (int32, error) {
	number := math.NaN()
	switch v := value.(type) {
	case float64:
		number = v
	case int64:
		number = float64(v)
	case int:
		number = float64(v)
	case int32:
		number = float64(v)
	case json.Number:
		if parsed, err := v.Float64(); err == nil {
			number = parsed
		}
	}
	if number != math.Trunc(number) || number < math.MinInt32 || number > math.MaxInt32 {
		return 0, errors.New("expected a whole number from -2147483648 to 2147483647")
	}
	return int32(number), nil
}

// MarshalID writes an ID as a string.
func MarshalID(id string) graphql.Marshaler {
	return graphql.MarshalString(id)
}

// UnmarshalID reads an ID from a string or a whole number, as the GraphQL specification requires.
func UnmarshalID(value any) (string, error) {
	if text, ok := value.(string); ok {
		return text, nil
	}
	number, err := UnmarshalInt(value)
	if err != nil {
		return "", errors.New("expected a string or a whole number")
	}
	return strconv.Itoa(int(number)), nil
}

// MarshalJSON writes any value as JSON on one line, as server-sent events require. gqlgen's Any ends with a line break.
func MarshalJSON(value any) graphql.Marshaler {
	if text, isText := value.(string); isText {
		return graphql.MarshalString(text) // json.Marshal would take six bytes for each of <, > and &.
	}
	data, _ := json.Marshal(value) // Cannot fail, since the value was read from JSON.
	return graphql.WriterFunc(func(w io.Writer) { _, _ = w.Write(data) })
}

// UnmarshalJSON is required by gqlgen, though no input has this type.
func UnmarshalJSON(value any) (any, error) {
	return value, nil
}

// quoted is a string that needs no escaping, and is written between quotes as it is.
type quoted string

func (q quoted) MarshalGQL(w io.Writer) {
	for _, part := range [...]string{`"`, string(q), `"`} {
		_, _ = io.WriteString(w, part) // gqlgen writes to a buffer.
	}
}
