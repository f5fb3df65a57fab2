package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
)

// sample is one round of one workload.
type sample struct {
	took      time.Duration
	latencies []time.Duration
	// unmeasured requests were made while warming up.
	unmeasured int
	// fewest and most are the requests that the slowest and the fastest connection completed.
	fewest, most int
}

// exchange is one request, and the text that its answer must hold.
type exchange struct {
	method, path, contentType, body string
	want                            string
	// times is how often want must occur; 0 means at least once.
	times int
}

// drive keeps each connection busy for the length of a round. It writes requests
// itself, since net/http's client would take a good share of the processors.
func drive(ctx context.Context, address string, connections int, length time.Duration, next func() exchange) (sample, error) {
	group, ctx := errgroup.WithContext(ctx)
	latencies := make([][]time.Duration, connections)
	start := time.Now()
	for i := range latencies {
		group.Go(func() error {
			client, err := dial(ctx, address, length)
			if err != nil {
				return err
			}
			defer client.conn.Close()
			for err == nil && ctx.Err() == nil && time.Since(start) < length {
				request, sent := next(), time.Now()
				err = client.do(request)
				latencies[i] = append(latencies[i], time.Since(sent))
			}
			return errors.Join(err, ctx.Err())
		})
	}
	err := group.Wait()
	result := sample{took: time.Since(start), latencies: slices.Concat(latencies...), fewest: len(latencies[0])}
	for _, own := range latencies {
		result.fewest, result.most = min(result.fewest, len(own)), max(result.most, len(own))
	}
	return result, err
}

type client struct {
	conn    net.Conn
	reader  *bufio.Reader
	request []byte
	answer  bytes.Buffer
}

// dial opens a connection that gives up well after the length of a round.
func dial(ctx context.Context, address string, length time.Duration) (*client, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	return &client{conn: conn, reader: bufio.NewReaderSize(conn, 64<<10)}, conn.SetDeadline(time.Now().Add(length + 30*time.Second))
}

func (c *client) do(e exchange) error {
	c.request = fmt.Appendf(c.request[:0], "%s %s HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer bench\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n%s",
		e.method, e.path, e.contentType, len(e.body), e.body)
	if _, err := c.conn.Write(c.request); err != nil {
		return err
	}
	response, err := http.ReadResponse(c.reader, nil)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	c.answer.Reset()
	if _, err := c.answer.ReadFrom(response.Body); err != nil {
		return err
	}
	found := bytes.Count(c.answer.Bytes(), []byte(e.want))
	if response.StatusCode != http.StatusOK || found == 0 || e.times != 0 && found != e.times || bytes.Contains(c.answer.Bytes(), []byte(`"errors"`)) {
		return fmt.Errorf("expected %q in the answer to %s, got %s %.500s", e.want, e.body, response.Status, c.answer.Bytes())
	}
	return nil
}
