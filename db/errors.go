package db

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"flsusers/db/internal/connect"
	"flsusers/internal/account"
)

// ErrUnauthenticated means that the token is missing, unknown or expired, or that its user is not active.
var ErrUnauthenticated = errors.New("no valid token")

// ErrNeedsNewPassword means that the caller may do nothing but choose one.
var ErrNeedsNewPassword = errors.New("the password must be changed first")

// PostgreSQL's error codes, and classes of them.
const (
	connectionFailed   = "08"
	badData            = "22"
	constraintViolated = "23"
	idleTooLong        = "25P03"
	rolledBack         = "40"
	unknownSetting     = "42704"
	outOfResources     = "53"
	tooLarge           = "54"
	lockTimeout        = "55P03"
	operatorIntervened = "57"
)

// IsUnavailable reports whether the database was away, too slow or overloaded, so that a later try may work.
func IsUnavailable(err error) bool {
	if _, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		return true
	}
	if hasClass(err, connectionFailed, rolledBack, outOfResources, operatorIntervened, connect.ReadOnly, idleTooLong, lockTimeout) {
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

// mayPassAlone knows the errors with which one change can fail a whole shared statement, and that of
// a host that has turned read-only, after which the next connection goes to another. Nothing was written.
func mayPassAlone(err error) bool {
	return hasClass(err, badData, constraintViolated, rolledBack, tooLarge, lockTimeout, connect.ReadOnly)
}

func hasClass(err error, classes ...string) bool {
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	return ok && slices.ContainsFunc(classes, func(class string) bool { return strings.HasPrefix(refusal.Code, class) })
}

func explainConnectError(err error) error {
	if hasClass(err, unknownSetting) {
		return fmt.Errorf("connect to the database: an option of the URL, or of PGOPTIONS, is known neither here nor to the server: %w", err)
	}
	return fmt.Errorf("connect to the database: %w", err)
}

// explain turns a constraint that caught a race into the problem that checking first would have found.
func explain(err error, change *account.Change) error {
	if violation, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch violation.ConstraintName {
		case "users_name_free", "users_name_key_free":
			return change.NameTaken()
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
