package connect

import (
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// connectTimeout is the default time limit for connecting to one host.
const connectTimeout = 2 * time.Second

// parseURL reads a URL as libpq would, and adds the settings that our statements rely on.
func parseURL(url string) (*pgx.ConnConfig, error) {
	config, err := pgx.ParseConfig(url)
	if err != nil {
		return nil, explainParseError(err)
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	if config.ValidateConnect == nil {
		config.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	}
	if err := applyKeepAlives(config); err != nil {
		return nil, err
	}
	dropClientOptions(config.RuntimeParams)

	config.RuntimeParams["standard_conforming_strings"] = "on"
	config.RuntimeParams["client_encoding"] = "UTF8"
	config.RuntimeParams["datestyle"] = "ISO"
	if config.RuntimeParams["application_name"] == "" {
		config.RuntimeParams["application_name"] = "flsusers"
	}
	return config, nil
}

// explainParseError names the cause without quoting the URL, whose password pgx cannot always hide.
func explainParseError(err error) error {
	if missing, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("a certificate or key that the database URL or a PG* variable names cannot be read: %w", missing)
	}
	if parseErr, ok := errors.AsType[*pgconn.ParseConfigError](err); ok {
		anonymous := *parseErr
		anonymous.ConnString = ""
		_, cause, _ := strings.Cut(anonymous.Error(), ": ")
		// Errors about the syntax or the port may quote any part of the URL. All other errors are about one option, and safe to show.
		if !strings.HasPrefix(cause, "failed to parse as") && !strings.Contains(cause, "port") {
			return fmt.Errorf("an option of the database URL, or a PG* variable, is not valid: %s", cause)
		}
	}
	return errors.New("the database URL is not valid: expected postgres://user:password@host:port/database?option=value")
}

// applyKeepAlives applies libpq's TCP keep-alive options to the dialer. pgx would send them to the server as settings.
func applyKeepAlives(config *pgx.ConnConfig) error {
	given := map[string]int{}
	for _, name := range []string{"keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count"} {
		text, ok := config.RuntimeParams[name]
		if !ok {
			continue
		}
		number, err := strconv.Atoi(text)
		if err != nil || number < 0 {
			return fmt.Errorf("the option %s of the database URL must be a whole number", name)
		}
		given[name] = number
		delete(config.RuntimeParams, name)
	}
	if len(given) == 0 {
		return nil
	}
	dialer := &net.Dialer{KeepAliveConfig: net.KeepAliveConfig{
		Enable:   true,
		Idle:     time.Duration(given["keepalives_idle"]) * time.Second,
		Interval: time.Duration(given["keepalives_interval"]) * time.Second,
		Count:    given["keepalives_count"],
	}}
	if enabled, ok := given["keepalives"]; ok && enabled == 0 {
		dialer = &net.Dialer{KeepAlive: -1}
	}
	config.DialFunc = dialer.DialContext
	return nil
}

// ignorableLibpqOptions are options of libpq that pgx lacks, and that are safe to ignore.
var ignorableLibpqOptions = []string{"fallback_application_name", "load_balance_hosts", "sslcompression"}

// dropClientOptions removes options that only other clients know, so that a URL written for such a client works.
// pgx would pass them on to the server, which would refuse the connection.
func dropClientOptions(params map[string]string) {
	for name, value := range params {
		switch {
		case strings.HasPrefix(name, "pool_"):
			slog.Warn("an option of the database URL is ignored: the pool's size is set by --pool-size", "option", name)
			delete(params, name)
		case slices.Contains(ignorableLibpqOptions, name), name == "gssencmode" && value != "require":
			delete(params, name)
		}
	}
}
