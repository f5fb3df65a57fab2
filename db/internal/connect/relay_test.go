package connect_test

import (
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"flsusers/db/dbtest"
	"flsusers/db/internal/connect"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func TestTheRelayAdmitsOnlyItsOwnPassword(t *testing.T) {
	relay, err := connect.StartRelay(t.Context(), dbtest.Empty(t))
	if err != nil {
		t.Fatal(err)
	}
	defer relay.Close()
	for _, variable := range relay.Variables() {
		name, value, _ := strings.Cut(variable, "=")
		t.Setenv(name, value)
	}
	for _, settings := range []string{"password=guessed", "password=''"} {
		if _, err := pgconn.Connect(t.Context(), settings); err == nil || !strings.Contains(err.Error(), "wrong password") {
			t.Errorf("%s: got %v", settings, err)
		}
	}
	conn, err := pgconn.Connect(t.Context(), "")
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context()) //nolint:errcheck // The relay ends it anyway.
	if err := conn.Ping(t.Context()); err != nil {
		t.Error(err)
	}
}
