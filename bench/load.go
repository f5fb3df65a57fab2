package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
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
	// token is the first system administrator's, unless it is set.
	token string
	// headers are further lines, each with its CRLF.
	headers string
	want    string
	// times is how often want must occur.
	times int
}

// drive keeps each connection busy for the warm-up and then for the length of a round. It writes
// requests itself, since net/http's client would take a good share of the processors.
func drive(ctx context.Context, address string, connections int, length time.Duration, next func() exchange) (sample, error) {
	group, ctx := errgroup.WithContext(ctx)
	latencies := make([][]time.Duration, connections)
	var unmeasured atomic.Int64
	start := time.Now().Add(warmUp)
	for i := range latencies {
		group.Go(func() error {
			client, err := dial(ctx, address, warmUp+length)
			if err != nil {
				return err
			}
			defer client.conn.Close()
			for err == nil && ctx.Err() == nil && time.Since(start) < length {
				request, sent := next(), time.Now()
				err = client.do(request)
				if time.Now().Before(start) {
					unmeasured.Add(1)
				} else {
					latencies[i] = append(latencies[i], time.Since(sent))
				}
			}
			return errors.Join(err, ctx.Err())
		})
	}
	err := group.Wait()
	result := sample{took: time.Since(start), latencies: slices.Concat(latencies...), unmeasured: int(unmeasured.Load())}
	result.fewest = len(latencies[0])
	for _, own := range latencies {
		result.fewest = min(result.fewest, len(own))
		result.most = max(result.most, len(own))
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

// send leaves the body in c.answer.
func (c *client) send(e exchange) (status int, err error) {
	const format = "%s %s HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer %s\r\nContent-Type: %s\r\nContent-Length: %d\r\n%s\r\n%s"
	c.request = fmt.Appendf(c.request[:0], format, e.method, e.path, cmp.Or(e.token, "bench"), e.contentType, len(e.body), e.headers, e.body)
	if _, err := c.conn.Write(c.request); err != nil {
		return 0, err
	}
	response, err := http.ReadResponse(c.reader, nil)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	c.answer.Reset()
	_, err = c.answer.ReadFrom(response.Body)
	return response.StatusCode, err
}

// do sends a request and checks its answer.
func (c *client) do(e exchange) error {
	status, err := c.send(e)
	if err != nil {
		return err
	}
	answer := c.answer.Bytes()
	if status != http.StatusOK || bytes.Count(answer, []byte(e.want)) != e.times || bytes.Contains(answer, []byte(`"errors"`)) {
		return fmt.Errorf("expected %q %d times in the answer to %.500s, got %d %.500s", e.want, e.times, e.body, status, answer)
	}
	return nil
}

func (c *client) changeCursor() (string, error) {
	if err := c.do(graphQL("{ changeCursor }", "", "changeCursor", 1)); err != nil {
		return "", err
	}
	return strings.Split(c.answer.String(), `"`)[5], nil
}
