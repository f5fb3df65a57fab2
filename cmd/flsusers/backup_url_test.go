//go:build unix

package main_test

import (
	"cmp"
	"crypto/tls"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"flsusers/db/dbtest"
	"flsusers/db/private"
	. "flsusers/server/apitest"
)

func parsed(t *testing.T, databaseURL string) *pgconn.Config {
	t.Helper()
	config, err := pgconn.ParseConfig(databaseURL)
	if err != nil {
		t.Fatal(err)
	}
	return config
}

// asPairs spells a database's URL as keyword=value pairs.
func asPairs(t *testing.T, databaseURL string) string {
	t.Helper()
	c := parsed(t, databaseURL)
	return fmt.Sprintf("host='%s' port=%d user='%s' password='%s' database='%s' ", c.Host, c.Port, c.User, c.Password, c.Database)
}

func postgresPrograms(t *testing.T) string {
	t.Helper()
	dir, err := private.Binaries(t.Context())
	Equal(t, err, nil)
	return dir
}

func testDumpURL(t *testing.T, program Program) {
	const start = "postgres://fls:why?pool_a=b@db/fls?connect_timeout=5"
	for given, want := range map[string]string{
		start + "&TimeZone=UTC&statement_timeout=9&pool_max_conns=4": start,
		start + "&options=-c%20a%3D1&search_path=a,%20b":             start + "&options=-c%20a%3D1%20-c%20search_path%3Da%2C%5C%20b",
		`database = fls password='it\'s' work_mem=8MB krbspn=x`:      `dbname='fls' password='it\'s' options='-c work_mem=8MB'`,
	} {
		Equal(t, program.Run(t, "", "dump-url", "--database-url", given), "0 "+want+"\n")
	}
}

// testURLsForBackups uses options that libpq refuses, and variables that only libpq heeds.
func testURLsForBackups(t *testing.T, program Program) {
	const options = `search_path='"Club\'s", public' work_mem=8MB statement_timeout=60000 statement_cache_capacity=9 pool_max_conns=4
		krbspn=x load_balance_hosts=disable sslnegotiation=postgres max_protocol_version=3.0 sslcertmode=allow keepalives_idle=5`
	shell, source, target := shellIn(t, program, t.TempDir()), dbtest.Demo(t), dbtest.Empty(t)
	_, err := dbtest.Open(t, target).ExecContext(t.Context(), `CREATE SCHEMA "Club's"`)
	Equal(t, err, nil)
	run := func(script, database string) string {
		return shell(script, "DATABASE_URL="+asPairs(t, database)+options, "PGHOSTADDR=127.0.0.1", "PGGSSENCMODE=require", "PGREQUIREPEER=x")
	}
	Contains(t, run("flsusers backup file", source), "Saved 5 users")
	Contains(t, run("flsusers restore file", target), "Restored 5 users")
	Contains(t, run("flsusers backup file", target), "Saved 5 users")

	c := parsed(t, target)
	said := shell("flsusers backup file", "DATABASE_URL=postgres://?work_mem=8MB", `PGOPTIONS=-c search_path="Club's"`,
		"PGHOST="+c.Host, fmt.Sprint("PGPORT=", c.Port), "PGUSER="+c.User, "PGPASSWORD="+c.Password, "PGDATABASE="+c.Database)
	Contains(t, said, "0 Saved 5 users")
	Equal(t, shell(`"$BIN/psql" -Atc 'SELECT count(*) FROM users' "$(flsusers dump-url)"`,
		"BIN="+postgresPrograms(t), "DATABASE_URL="+asPairs(t, target)+`search_path='"Club\'s", public'`), "0 5\n")
}

// behindTLS puts a TLS endpoint in front of a database, as a provider does. It returns the URL, and the file with the certificate.
func behindTLS(t *testing.T, databaseURL string) (secureURL, certificateFile string) {
	t.Helper()
	donor := httptest.NewTLSServer(nil) // It has a certificate for 127.0.0.1.
	donor.Close()
	certificateFile = filepath.Join(t.TempDir(), "ca.pem")
	Equal(t, os.WriteFile(certificateFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw}), 0o600), nil)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	Equal(t, err, nil)
	config := parsed(t, databaseURL)
	var running sync.WaitGroup
	serve := func(client net.Conn) {
		defer client.Close()
		const requestForTLS = 8 // bytes
		_, _ = io.CopyN(io.Discard, client, requestForTLS)
		_, _ = io.WriteString(client, "S")
		secure := tls.Server(client, &tls.Config{Certificates: donor.TLS.Certificates})
		network, address := pgconn.NetworkAddress(config.Host, config.Port)
		if server, err := new(net.Dialer).DialContext(t.Context(), network, address); err == nil {
			running.Go(func() { _, _ = io.Copy(secure, server) })
			_, _ = io.Copy(server, secure)
			_ = server.Close()
		}
	}
	running.Go(func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			running.Go(func() { serve(client) })
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		running.Wait()
	})
	secure := url.URL{Scheme: "postgres", User: url.UserPassword(config.User, config.Password), Host: listener.Addr().String()}
	return secure.JoinPath(config.Database).String() + "?sslmode=verify-full", certificateFile
}

func testBackupWithVerifiedTLS(t *testing.T, program Program) {
	shell := shellIn(t, program, t.TempDir())
	source, certificate := behindTLS(t, dbtest.Demo(t))
	target, _ := behindTLS(t, dbtest.Empty(t))
	trusted := "SSL_CERT_FILE=" + certificate
	Contains(t, shell("flsusers backup file", "DATABASE_URL="+source), "1 ", "unknown authority")
	Contains(t, shell("flsusers backup file", "DATABASE_URL="+source, trusted), "0 Saved 5 users")
	Contains(t, shell("flsusers restore file", "DATABASE_URL="+target+"&sslrootcert=system", trusted), "0 Restored 5 users")
	Contains(t, shell("flsusers dump-url", "DATABASE_URL="+source, trusted), "sslmode=verify-full&sslrootcert="+url.QueryEscape(certificate))
}

// spy stands in the place of one of PostgreSQL's programs. It notes its arguments and its password, and runs the real one.
// Since the newest programs restore, the two that do so claim a high version.
const spy = `#!/bin/sh
name=${0##*/}
[ "$1" = --version ] && [ "$name" != pg_dump ] && exec echo "(PostgreSQL) 99"
echo "$name $*" >> "$HOME/arguments"
echo "$PGPASSWORD" >> "$HOME/passwords"
exec "$REAL/$name" "$@"`

func testNoPasswordOnACommandLine(t *testing.T, program Program) {
	dir, source, target := t.TempDir(), dbtest.Demo(t), dbtest.Empty(t)
	shell := shellIn(t, program, dir)
	// A child process writes the spies. A file that we held open while another test forks could not be run.
	Equal(t, shell(`for name in pg_dump pg_restore; do echo "$SPY" > $name; chmod +x $name; done`, "SPY="+spy), "0 ")
	password := cmp.Or(parsed(t, source).Password, "gliders-need-no-engine") // A server that asks for none takes any.
	secrets := "password='" + password + "' sslpassword=phrase-of-the-key"
	said := shell(`PATH="$HOME:$PATH"; DATABASE_URL=$SOURCE flsusers backup file && DATABASE_URL=$TARGET flsusers restore file`,
		"REAL="+postgresPrograms(t), "SOURCE="+asPairs(t, source)+secrets, "TARGET="+asPairs(t, target)+secrets)
	Contains(t, said, "0 Saved 5 users", "Restored 5 users")

	arguments, _ := os.ReadFile(filepath.Join(dir, "arguments"))
	passwords, _ := os.ReadFile(filepath.Join(dir, "passwords"))
	Contains(t, string(arguments), "--format=custom", "pg_restore --file=-")
	Lacks(t, string(arguments), append(strings.Fields(string(passwords)), password, "phrase-of-the-key")...)
}
