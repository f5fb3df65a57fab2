package connect

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"io"
	"net"
	"sync"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"
)

// Relay is a local proxy through which PostgreSQL's own programs use connections that we open in the same way as the service's.
//
// The programs cannot be given the service's URL, because libpq reads it differently than pgx. libpq refuses settings such as
// search_path and options newer than itself, does not trust the system's certificates, and heeds other PG* variables.
// So the programs connect to a port on loopback, with a password that lasts as long as the relay, and never see the real password.
type Relay struct {
	config   *pgconn.Config
	listener net.Listener
	password string
	stop     context.CancelFunc
	running  sync.WaitGroup
}

// StartRelay listens until Close. Each program that connects gets its own connection to the URL's database.
func StartRelay(ctx context.Context, url string) (*Relay, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	r := &Relay{config: &config.Config, listener: listener, password: rand.Text()}
	ctx, r.stop = context.WithCancel(ctx)
	r.running.Go(func() {
		for {
			program, err := listener.Accept()
			if err != nil {
				return
			}
			r.running.Go(func() { r.serve(ctx, program) })
		}
	})
	return r, nil
}

// Variables returns the environment variables that lead a program to the relay.
func (r *Relay) Variables() []string {
	host, port, _ := net.SplitHostPort(r.listener.Addr().String())
	return []string{
		"PGHOST=" + host, "PGPORT=" + port, "PGPASSWORD=" + r.password, "PGSSLMODE=disable", "PGGSSENCMODE=disable",
		"PGUSER=" + r.config.User, "PGDATABASE=" + r.config.Database,
	}
}

// Close ends all of the relay's connections.
func (r *Relay) Close() {
	r.stop()
	_ = r.listener.Close()
	r.running.Wait()
}

// serve connects one program to the database, and copies data in both directions until either side hangs up.
func (r *Relay) serve(ctx context.Context, program net.Conn) {
	defer program.Close()
	defer context.AfterFunc(ctx, func() { _ = program.Close() })()

	messages := pgproto3.NewBackend(program, program)
	server, err := r.connectFor(ctx, messages)
	if err != nil {
		messages.Send(&pgproto3.ErrorResponse{Severity: "FATAL", Message: err.Error()})
		_ = messages.Flush() // A program that has left needs no answer.
		return
	}
	defer server.Conn.Close()
	defer context.AfterFunc(ctx, func() { _ = server.Conn.Close() })()

	messages.Send(&pgproto3.AuthenticationOk{})
	for name, value := range server.ParameterStatuses {
		messages.Send(&pgproto3.ParameterStatus{Name: name, Value: value})
	}
	messages.Send(&pgproto3.ReadyForQuery{TxStatus: server.TxStatus})
	if messages.Flush() != nil {
		return
	}
	// Copy errors are ignored, since the program itself notices a broken connection and reports it.
	r.running.Go(func() {
		_, _ = io.Copy(server.Conn, program)
		_ = server.Conn.Close()
	})
	_, _ = io.Copy(program, server.Conn)
}

// connectFor authenticates a program, and opens its connection to the database.
func (r *Relay) connectFor(ctx context.Context, program *pgproto3.Backend) (*pgconn.HijackedConn, error) {
	name, err := r.authenticate(program)
	if err != nil {
		return nil, err
	}
	config := r.config.Copy()
	config.RuntimeParams["application_name"] = name
	conn, err := pgconn.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	if err := conn.SyncConn(ctx); err != nil {
		return nil, errors.Join(err, conn.Close(ctx))
	}
	return conn.Hijack()
}

// authenticate asks a program for the relay's password, since every user of the machine can reach the port.
// It returns the program's application_name.
func (r *Relay) authenticate(program *pgproto3.Backend) (name string, err error) {
	const longestMessage = 1024
	program.SetMaxBodyLen(longestMessage)
	first, err := program.ReceiveStartupMessage()
	if err != nil {
		return "", err
	}
	startup, isStartup := first.(*pgproto3.StartupMessage)
	if !isStartup {
		return "", errors.New("expected a start-up message")
	}
	program.Send(&pgproto3.AuthenticationCleartextPassword{})
	if err := program.Flush(); err != nil {
		return "", err
	}
	second, err := program.Receive()
	if err != nil {
		return "", err
	}
	given, isPassword := second.(*pgproto3.PasswordMessage)
	if !isPassword || subtle.ConstantTimeCompare([]byte(given.Password), []byte(r.password)) != 1 {
		return "", errors.New("wrong password")
	}
	return startup.Parameters["application_name"], nil
}
