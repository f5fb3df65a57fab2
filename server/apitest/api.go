// Package apitest runs the whole service for a test, over real HTTP and on a real database.
package apitest

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"flsusers/db"
	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/graph"
	"flsusers/server"
)

// The demo's ids, as text.
var (
	Sample     = demo.SampleUser.String()
	Admin      = demo.Admin.String()
	ClubAdmin  = demo.ClubAdmin.String()
	Pilot      = demo.Pilot.String()
	OtherAdmin = demo.OtherAdmin.String()
	Club       = demo.Club.String()
	OtherClub  = demo.OtherClub.String()
	FirstRole  = demo.FirstRole.String()
	SecondRole = demo.SecondRole.String()
)

// The fixed roles, and an id that names nothing.
const (
	SystemAdministrator = "56352545-2454-3453-2343-c74244653451"
	ClubAdministrator   = "92750a21-9bcd-ffff-2343-23b44724019b"
	WorkflowExecutor    = "7b1ea495-c1c2-49ec-8859-93c5817704a8"
	Nothing             = "99999999-9999-9999-9999-999999999999"
)

// API is one replica, with a client that holds the demo's token.
type API struct {
	Client
	DatabaseURL string
	Store       *db.Store
	Server      *server.Server
	Log         *Log
}

// Option changes the server's configuration.
type Option = func(*server.Config)

// Start serves a new database with the demo data.
func Start(t testing.TB, options ...Option) *API {
	t.Helper()
	return Serve(t, dbtest.Demo(t), options...)
}

// Serve starts one more replica on a migrated database.
func Serve(t testing.TB, databaseURL string, options ...Option) *API {
	t.Helper()
	api := &API{DatabaseURL: databaseURL, Store: dbtest.Open(t, databaseURL), Log: &Log{}}
	listener := httptest.NewUnstartedServer(nil)
	config := server.Config{
		Demo: true, Version: "test", PublicURL: &url.URL{Scheme: "http", Host: listener.Listener.Addr().String()},
		Config: graph.Config{Introspection: true, Timeout: time.Minute, MaxOperations: 512, Log: slog.New(slog.NewTextHandler(api.Log, nil))},
	}
	for _, option := range options {
		option(&config)
	}
	var err error
	if api.Server, err = server.New(api.Store, config); err != nil {
		t.Fatal(err)
	}
	listener.Config.Handler = api.Server
	listener.Start()
	t.Cleanup(listener.Close)
	t.Cleanup(api.Server.Close)
	api.Client = NewClient(t, listener.URL, demo.Token)
	return api
}

// As returns a client with a new token of the user's.
func (a *API) As(userID string) Client {
	a.T.Helper()
	token := rand.Text()
	a.SQL("INSERT INTO tokens VALUES (sha256(?::bytea), ?, now() + interval '1 hour') RETURNING 1", token, userID)
	return a.WithToken(token)
}

// SQL returns the one value of a statement, as text.
func (a *API) SQL(query string, args ...any) (value string) {
	a.T.Helper()
	if err := a.Store.NewRaw(query, args...).Scan(a.T.Context(), &value); err != nil {
		a.T.Fatalf("%s: %v", query, err)
	}
	return value
}

// Snapshot changes whenever a row of a user or of the history is written.
func (a *API) Snapshot() string {
	a.T.Helper()
	return a.SQL(`SELECT md5((SELECT string_agg(xmin || u::text, '' ORDER BY id) FROM users AS u)
		|| (SELECT string_agg(h::text, '' ORDER BY user_id, version) FROM user_history AS h))`)
}

// NewUser creates an active user of the demo's club, and returns the id.
func (c Client) NewUser(userName string, fields Vars) string {
	c.T.Helper()
	input := Vars{"userName": userName, "friendlyName": userName, "notificationEmail": "user@example.org", "emailConfirmed": true}
	maps.Copy(input, fields)
	answer := c.GraphQL(`mutation($input: CreateUserInput!) { createUser(input: $input) { user { id } userErrors { message } } }`, Vars{"input": input})
	id, ok := answer.Get("data.createUser.user.id").(string)
	if !ok {
		c.T.Fatalf("create %s: %s", userName, answer.Body)
	}
	return id
}

// UserFields are those of UpdateUserInput.
const UserFields = `clubId friendlyName notificationEmail personId remarks userName roleIds accountState
	lastPasswordChangeOn forcePasswordChangeNextLogon emailConfirmed languageId`

// Update runs updateUser as "result". Its other arguments are given as GraphQL, such as "dryRun: true".
func (c Client) Update(id string, input Vars, arguments ...any) Answer {
	c.T.Helper()
	return c.GraphQL(`mutation($id: UUID!, $input: UpdateUserInput!) { result: updateUser(id: $id, input: $input `+fmt.Sprint(arguments...)+`) {
		user { version `+UserFields+` } userErrors { code field message } } }`, Vars{"id": id, "input": input})
}

// User reads a user's editable fields. It is nil for one out of sight.
func (c Client) User(id string) Vars {
	c.T.Helper()
	user, _ := c.GraphQL(`query($id: UUID!) { user(id: $id) { `+UserFields+` } }`, Vars{"id": id}).Get("data.user").(Vars)
	return user
}

// SignIn runs signIn as "result".
func (c Client) SignIn(userName, password string) Answer {
	c.T.Helper()
	return c.WithToken("").GraphQL(`mutation($name: String!, $secret: String!) { result: signIn(userName: $name, password: $secret) {
		token issuedAt expiresAt user { id } userErrors { code field message } } }`, Vars{"name": userName, "secret": password})
}

// Log collects what a server logs.
type Log struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (l *Log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.buffer.Write(p)
}

func (l *Log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.buffer.String()
}

// Metrics returns what Prometheus would read.
func (a *API) Metrics() string {
	recorder := httptest.NewRecorder()
	a.Server.Metrics.ServeHTTP(recorder, httptest.NewRequestWithContext(a.T.Context(), http.MethodGet, "/metrics", nil))
	return recorder.Body.String()
}

// Act runs a mutation with these arguments, as "result", and selects its userErrors and the other fields.
func (c Client) Act(mutation string, arguments Vars, fields ...string) Answer {
	var literals []string
	for name, value := range arguments {
		literals = append(literals, name+": "+JSON(value))
	}
	return c.GraphQL(fmt.Sprintf("mutation { result: %s(%s) { userErrors { code field message } %s } }",
		mutation, strings.Join(literals, ", "), strings.Join(fields, " ")), nil)
}
