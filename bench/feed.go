package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	watchers = 1000
	// changeInterval gives 20 changes a second. It is not the replica's polling interval, so the two drift through every phase.
	changeInterval = 49 * time.Millisecond
)

// measureFeed uses a replica of its own, so that the subscribers' memory is told apart.
func (r *results) measureFeed(ctx context.Context, s *site) error {
	replica, err := s.startReplica(ctx)
	if err != nil {
		return err
	}
	defer replica.stop()

	updates := s.updates(unwatchedUpdate, replica)
	watched := workload{watchedUpdate, s, func(ctx context.Context, length time.Duration) (sample, error) {
		ctx, unsubscribe := context.WithCancel(ctx)
		defer unsubscribe()
		if _, err := subscribeAll(ctx, replica, toOwnChanges); err != nil {
			return sample{}, err
		}
		return updates.run(ctx, length)
	}}
	if err := r.alternate(ctx, *rounds, updates, watched); err != nil {
		return err
	}
	if selected(watchedUpdate) {
		if err := r.measureIdleWatchers(ctx, s, replica); err != nil {
			return err
		}
	}
	if err := r.measureOnce(ctx, s.delivery(replica)); err != nil {
		return err
	}
	r.note("Peak resident memory with %d subscribers: %d MB.", watchers, replica.peakMemory())
	return nil
}

func toOwnChanges(watcher string) string {
	return `subscription { userChanged(id: "` + id(watcher) + `") { cursor } }`
}

func toAllChanges(string) string {
	return "subscription { userChanged { cursor user { id userName friendlyName version } } }"
}

// subscribeAll opens a stream for each watcher, until ctx ends.
func subscribeAll(ctx context.Context, replica *process, query func(watcher string) string) (streams []*bufio.Reader, err error) {
	for n := 1; n <= watchers; n++ {
		watcher := "watcher" + strconv.Itoa(n)
		stream, err := subscribe(ctx, replica, watcher, query(watcher))
		if err != nil {
			return nil, err
		}
		streams = append(streams, stream)
	}
	return streams, nil
}

func subscribe(ctx context.Context, replica *process, token, query string) (*bufio.Reader, error) {
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+replica.address+"/graphql?query="+url.QueryEscape(query), nil)
	request.Header = http.Header{"Authorization": {"Bearer " + token}, "Accept": {"text/event-stream"}}
	response, err := http.DefaultClient.Do(request) //nolint:bodyclose // The end of ctx closes it.
	if err != nil {
		return nil, err
	}
	// An accepted subscription starts with a comment.
	stream := bufio.NewReader(response.Body)
	if first, err := stream.ReadString('\n'); first != ":\n" {
		return nil, errors.Join(fmt.Errorf("the subscription was refused: %s %s", response.Status, first), err)
	}
	return stream, nil
}

func awaitEvent(stream *bufio.Reader) error {
	for {
		line, err := stream.ReadBytes('\n')
		if err != nil || bytes.HasPrefix(line, []byte(`data: {"data":{"userChanged"`)) {
			return err
		}
		if bytes.HasPrefix(line, []byte("data:")) {
			return fmt.Errorf("expected an event, got %.500s", line)
		}
	}
}

func (r *results) measureIdleWatchers(ctx context.Context, s *site, replica *process) error {
	const length = 30 * time.Second
	ctx, unsubscribe := context.WithCancel(ctx)
	defer unsubscribe()
	if _, err := subscribeAll(ctx, replica, toOwnChanges); err != nil {
		return err
	}
	time.Sleep(warmUp)
	backends, err := s.backends(ctx)
	serviceBefore, backendsBefore := processorTimes([]int{replica.Process.Pid}), processorTimes(backends)
	time.Sleep(length)
	percent := func(used time.Duration) float64 { return 100 * used.Seconds() / length.Seconds() }
	r.note("%d idle watchers take %.1f%% of a core in flsusers, and %.1f%% in PostgreSQL.",
		watchers, percent(usedSince(serviceBefore)), percent(usedSince(backendsBefore)))
	return err
}

// delivery times updates from their sending until each administrator on another replica has them.
func (s *site) delivery(other *process) workload {
	return workload{"feed: delivery to 1,000 administrators", nil, func(ctx context.Context, length time.Duration) (sample, error) {
		ctx, unsubscribe := context.WithTimeout(ctx, length+time.Minute)
		defer unsubscribe()
		group, ctx := errgroup.WithContext(ctx)
		streams, err := subscribeAll(ctx, other, toAllChanges)
		if err != nil {
			return sample{}, err
		}
		writer, err := dial(ctx, s.service.address, warmUp+length)
		if err != nil {
			return sample{}, err
		}
		defer writer.conn.Close()

		// Times count from when a change is due, so a writer that falls behind hides nothing.
		start := time.Now()
		due := func(change int) time.Time { return start.Add(time.Duration(change) * changeInterval) }
		unmeasured, changes := int(warmUp/changeInterval), int((warmUp+length)/changeInterval)
		group.Go(func() error {
			for change := range changes {
				time.Sleep(time.Until(due(change)))
				if err := writer.do(s.update()); err != nil {
					return err
				}
			}
			return nil
		})
		latencies := make([][]time.Duration, len(streams))
		for i, stream := range streams {
			group.Go(func() error {
				for change := range changes {
					if err := awaitEvent(stream); err != nil {
						return err
					}
					if change >= unmeasured {
						latencies[i] = append(latencies[i], time.Since(due(change)))
					}
				}
				return nil
			})
		}
		err = group.Wait()
		return sample{took: length, latencies: slices.Concat(latencies...)}, err
	}}
}
