package pg

import (
	"database/sql"
	"errors"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// ErrCursor means that a cursor was not made by this service for this purpose.
var ErrCursor = errors.New("not a valid cursor")

// PostgreSQL's error codes, and classes of them.
const (
	ConnectionFailed   = "08"
	BadData            = "22"
	ConstraintViolated = "23"
	IdleTooLong        = "25P03"
	RolledBack         = "40"
	NoSuchTable        = "42P01"
	UnknownSetting     = "42704"
	OutOfResources     = "53"
	NoRoomForLocks     = "53200"
	TooLarge           = "54"
	LockTimeout        = "55P03"
	OperatorIntervened = "57"
)

// HasClass reports whether err is a PostgreSQL error with one of these codes, or in one of these classes of codes.
func HasClass(err error, classes ...string) bool {
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	return ok && slices.ContainsFunc(classes, func(class string) bool { return strings.HasPrefix(refusal.Code, class) })
}

// NoRowsMeans replaces sql.ErrNoRows with meaning, which may be nil. It returns any other error unchanged.
func NoRowsMeans(err, meaning error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return meaning
	}
	return err
}

// ErrorOf drops the result of an Exec call, and returns only its error.
func ErrorOf(_ sql.Result, err error) error {
	return err
}

// ViolatedConstraint names the constraint that has refused a write. It is empty for any other error.
func ViolatedConstraint(err error) string {
	if violation, ok := errors.AsType[*pgconn.PgError](err); ok {
		return violation.ConstraintName
	}
	return ""
}
