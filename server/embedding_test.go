package server_test

import (
	"net/http/httptest"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	"flsusers/server"
	. "flsusers/server/apitest"
)

// This is all that a program of one's own needs. It imports nothing internal.
func TestAnEmptyConfigServes(t *testing.T) {
	t.Parallel()
	store := dbtest.Open(t, dbtest.Demo(t))
	sender, err := server.NewSMTP(StartMailServer(t, "smtp").URL, "fls@example.org", nil)
	Equal(t, err, nil)
	for _, config := range []server.Config{{}, {Mail: sender}} {
		service, err := server.New(store, config)
		if err != nil {
			t.Fatal(err)
		}
		listener := httptest.NewServer(service)
		client := NewClient(t, listener.URL, demo.Token)
		Equal(t, client.Update(Pilot, Vars{"remarks": "embedded"}).Outcome(), "ok")
		for _, path := range []string{"/readyz", "/help", "/console/", "/api/v1/users/my"} {
			Equal(t, client.Get(path).Status, 200, path)
		}
		listener.Close()
		service.Close()
	}
}
