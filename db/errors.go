package db

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"flsusers/internal/account"
)

// ErrUnauthenticated means that the token is missing, unknown or expired, or that its user is not active.
var ErrUnauthenticated = errors.New("no valid token")

// IsUnavailable reports whether the database was away, too slow or overloaded, so that a later try may work.
func IsUnavailable(err error) bool {
	if _, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		return true
	}
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		// Connection, rollback, resources, operator intervention; read-only standby, idle transaction, lock time-out.
		return hasClass(refusal, "08", "40", "53", "57", "25006", "25P03", "55P03")
	}
	for _, lost := range []error{
		context.Canceled, io.EOF, io.ErrUnexpectedEOF, driver.ErrBadConn, sql.ErrConnDone, sql.ErrTxDone, pgconn.ErrConnClosed,
	} {
		if errors.Is(err, lost) {
			return true
		}
	}
	_, isNetwork := errors.AsType[net.Error](err) // A context's deadline is one too.
	return isNetwork
}

func hasClass(refusal *pgconn.PgError, classes ...string) bool {
	return slices.ContainsFunc(classes, func(class string) bool { return strings.HasPrefix(refusal.Code, class) })
}

// explain turns a constraint that caught a race into the problem that checking first would have found.
func explain(err error, change *account.Change) error {
	if violation, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch violation.ConstraintName {
		case "users_name_free":
			return account.NameTaken()
		case "users_club_exists":
			return account.NoSuchClub()
		case "users_keep_system_administrator":
			return change.LastSystemAdministrator()
		}
	}
	return err
}

// noRowsMeans gives an empty result its meaning, which may be nil.
func noRowsMeans(err, meaning error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return meaning
	}
	return err
}
