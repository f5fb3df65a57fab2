package main

import (
	"bufio"
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// updatesBesideSignIns floods the service with wrong sign-ins, each of which costs a hash.
func (s *site) updatesBesideSignIns() workload {
	updates := s.update(floodedUpdate, "remarks", s.anyUser)
	flood := over(s.service, 2*connections, func() exchange {
		return graphQL(`mutation($name: String!) { signIn(userName: $name, password: \"wrong\") { userErrors { code } } }`, `"name":"`+newValue()+`"`, "INVALID", 1)
	})
	return workload{updates.name, s, func(ctx context.Context, length time.Duration) (sample, error) {
		flooded := make(chan error)
		go func() {
			_, err := flood(ctx, length)
			flooded <- err
		}()
		measured, err := updates.run(ctx, length)
		return measured, errors.Join(err, <-flooded)
	}}
}

// delivery times single updates from their sending until a subscriber of another replica has them.
func (s *site) delivery(other *process) workload {
	return workload{"delivery to a subscriber of another replica", s, func(ctx context.Context, length time.Duration) (sample, error) {
		ctx, cancel := context.WithTimeout(ctx, length+30*time.Second)
		defer cancel()
		request, _ := http.NewRequestWithContext(ctx, http.MethodGet,
			"http://"+other.address+"/graphql?query="+url.QueryEscape("subscription { userChanged { cursor } }"), nil)
		request.Header = http.Header{"Authorization": {"Bearer bench"}, "Accept": {"text/event-stream"}}
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			return sample{}, err
		}
		defer response.Body.Close()
		writer, err := dial(ctx, s.service.address, length)
		if err != nil {
			return sample{}, err
		}
		defer writer.conn.Close()

		var result sample
		events := bufio.NewReader(response.Body)
		for start := time.Now(); err == nil && result.took < length; result.took = time.Since(start) {
			time.Sleep(rand.N(100 * time.Millisecond)) // Or the updates would fall into step with the replica's polling.
			sent, line := time.Now(), ""
			for err = writer.do(updateOf(s.anyUser(), "remarks")); err == nil && !strings.Contains(line, `"cursor"`); {
				line, err = events.ReadString('\n')
			}
			result.latencies = append(result.latencies, time.Since(sent))
		}
		return result, err
	}}
}
