package db

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"

	"github.com/jackc/pgx/v5/pgconn"

	"flsusers/db/internal/connect"
	"flsusers/db/internal/pg"
)

// ErrUnauthenticated means that the token is missing, unknown or expired, or that its user is not active.
var ErrUnauthenticated = errors.New("no valid token")

// ErrNeedsNewPassword means that the caller may do nothing but choose one.
var ErrNeedsNewPassword = errors.New("the password must be changed first")

// ErrNeedsSecondFactor means that the caller may do little but set one up.
var ErrNeedsSecondFactor = errors.New("a second factor must be set up first")

// ErrCursor means that a cursor was not made by this service for this purpose.
var ErrCursor = pg.ErrCursor

// IsUnavailable reports whether the database was away, too slow or overloaded, so that a later try may work.
func IsUnavailable(err error) bool {
	if _, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		return true
	}
	if pg.HasClass(err, pg.ConnectionFailed, pg.RolledBack, pg.OutOfResources, pg.OperatorIntervened,
		connect.ReadOnly, pg.IdleTooLong, pg.LockTimeout) {
		return true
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

func explainConnectError(err error) error {
	if pg.HasClass(err, pg.UnknownSetting) {
		return fmt.Errorf("connect to the database: an option of the URL, or of PGOPTIONS, is known neither here nor to the server: %w", err)
	}
	return fmt.Errorf("connect to the database: %w", err)
}
