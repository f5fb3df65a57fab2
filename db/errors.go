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

// ErrNeedsNewPassword means that the caller must choose a new password before doing anything else.
var ErrNeedsNewPassword = errors.New("the password must be changed first")

// ErrNeedsSecondFactor means that the caller must set up a second factor, and may do little else until then.
var ErrNeedsSecondFactor = errors.New("a second factor must be set up first")

// ErrCursor means that a cursor was not made by this service for this purpose.
var ErrCursor = pg.ErrCursor

// IsUnavailable reports whether err means that the database was unreachable, too slow or overloaded, so that a retry may work.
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
	_, isNetwork := errors.AsType[net.Error](err) // context.DeadlineExceeded is a net.Error too.
	return isNetwork
}

func explainConnectError(err error) error {
	if pg.HasClass(err, pg.UnknownSetting) {
		return fmt.Errorf("connect to the database: an option of the URL, or of PGOPTIONS, is known neither here nor to the server: %w", err)
	}
	return fmt.Errorf("connect to the database: %w", err)
}
