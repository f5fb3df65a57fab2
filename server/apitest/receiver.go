package apitest

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

// Receiver takes one webhook's events on loopback, and checks each with the reference library of Standard Webhooks.
type Receiver struct {
	t testing.TB
	// ID is the webhook's.
	ID, URL string

	mu       sync.Mutex
	verifier *standardwebhooks.Webhook
	trouble  http.HandlerFunc
	tries    []Answer
}

// NewReceiver makes a webhook with these further arguments, and listens for the length of the test.
func (c Client) NewReceiver(arguments Vars) *Receiver {
	c.T.Helper()
	r := &Receiver{t: c.T}
	server := httptest.NewServer(http.HandlerFunc(r.serve))
	c.T.Cleanup(func() {
		server.CloseClientConnections() // That ends a handler which hangs.
		server.Close()
	})
	r.URL = server.URL + "/hook"
	arguments["url"] = r.URL
	r.UseSecret(func() Answer { return c.Act("createWebhook", arguments, "webhook { id } secret") })
	return r
}

// UseSecret runs a mutation that returns one. Events wait meanwhile.
func (r *Receiver) UseSecret(mutation func() Answer) {
	r.t.Helper()
	r.mu.Lock()
	defer r.mu.Unlock()
	answer := mutation()
	Equal(r.t, answer.Outcome(), "ok")
	r.ID = answer.Text("data.result.webhook.id")
	var err error
	if r.verifier, err = standardwebhooks.NewWebhook(answer.Text("data.result.secret")); err != nil {
		r.t.Fatal(err)
	}
}

// FailWith has the handler answer from now on, and no event count as taken. Nil ends that.
func (r *Receiver) FailWith(trouble http.HandlerFunc) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.trouble = trouble
}

func (r *Receiver) serve(w http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(request.Body)
	if err != nil {
		return // Its sender has died.
	}
	if trouble := r.record(request, body); trouble != nil {
		trouble(w, request)
	}
}

func (r *Receiver) record(request *http.Request, body []byte) (trouble http.HandlerFunc) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if err := r.verifier.Verify(body, request.Header); err != nil || request.URL.Path != "/hook" {
		r.t.Errorf("%s %s: %v", request.URL.Path, body, err)
	}
	try := Answer{Header: request.Header, Body: string(body)}
	if r.trouble == nil {
		try.Status = http.StatusOK
	}
	r.tries = append(r.tries, try)
	return r.trouble
}

// Tries are all requests so far. The status of one that was not taken is 0.
func (r *Receiver) Tries() []Answer {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.tries)
}

// Taken are the events so far, with any repeats.
func (r *Receiver) Taken() []Answer {
	return slices.DeleteFunc(r.Tries(), func(try Answer) bool { return try.Status != http.StatusOK })
}

// Await returns Taken, once those are at least so many.
func (r *Receiver) Await(count int) []Answer {
	r.t.Helper()
	Eventually(r.t, "the events have arrived", func() bool { return len(r.Taken()) >= count })
	return r.Taken()
}
