package main

import (
	"context"
	"fmt"
	"log"
	"slices"
	"time"
)

// warmUp starts every round, on the round's own connections, and is not measured.
const warmUp = 2 * time.Second

// workload is one thing to measure.
type workload struct {
	name string
	// writes, if not nil, must gain one history entry for each request.
	writes *site
	run    runner
}

// runner warms up, and then measures for a length of time.
type runner func(ctx context.Context, length time.Duration) (sample, error)

func over(p *process, connections int, next func() exchange) runner {
	return func(ctx context.Context, length time.Duration) (sample, error) {
		return drive(ctx, p.address, connections, length, next)
	}
}

// updates gives random users new remarks.
func (s *site) updates(name string, replica *process) workload {
	return workload{name, s, over(replica, connections, s.update)}
}

// results holds the rounds of each workload, in the order in which they first ran.
type results struct {
	names   []string
	samples map[string][]sample
	notes   []string
}

func (r *results) note(format string, values ...any) {
	log.Printf(format, values...)
	r.notes = append(r.notes, fmt.Sprintf(format, values...))
}

func isLong(round int) bool {
	return round%2 == 1
}

// alternate runs the workloads in turn, round after round, so that drift in the machine touches all alike.
// A long round comes first and is thrown away: Node needs that to compile, and PostgreSQL to touch each page once.
func (r *results) alternate(ctx context.Context, rounds int, workloads ...workload) error {
	workloads = slices.DeleteFunc(workloads, func(w workload) bool { return !selected(w.name) })
	for _, w := range workloads {
		if _, err := w.measure(ctx, 2**duration); err != nil {
			return err
		}
	}
	for round := range rounds {
		length := *duration
		if isLong(round) {
			length *= 2
		}
		for _, w := range workloads {
			if err := r.record(ctx, w, length); err != nil {
				return err
			}
		}
	}
	return nil
}

// measureOnce gives one long round to workloads that are in no ratio.
func (r *results) measureOnce(ctx context.Context, workloads ...workload) error {
	for _, w := range workloads {
		if !selected(w.name) {
			continue
		}
		if err := r.record(ctx, w, 2**duration); err != nil {
			return err
		}
	}
	return nil
}

func (r *results) record(ctx context.Context, w workload, length time.Duration) error {
	measured, err := w.measure(ctx, length)
	if err != nil {
		return err
	}
	log.Printf("%s: %.0f/s for %s, p99 %.1f ms", w.name, measured.rate(), length, percentile(99)(measured))
	r.add(w.name, measured)
	return nil
}

func (r *results) add(name string, measured sample) {
	if r.samples[name] == nil {
		r.names = append(r.names, name)
	}
	r.samples[name] = append(r.samples[name], measured)
}

// addTime records a round in which something has happened only once.
func (r *results) addTime(name string, took time.Duration) {
	log.Printf("%s: %d ms", name, took.Milliseconds())
	r.add(name, sample{took: took, latencies: []time.Duration{took}})
}

func (w workload) measure(ctx context.Context, length time.Duration) (sample, error) {
	if w.writes != nil {
		if err := w.writes.resetHistoryCount(ctx); err != nil {
			return sample{}, err
		}
	}
	measured, err := w.run(ctx, length)
	if err == nil && w.writes != nil {
		err = w.writes.checkHistoryCount(ctx, len(measured.latencies)+measured.unmeasured)
	}
	if err != nil {
		return measured, fmt.Errorf("%s: %w", w.name, err)
	}
	slices.Sort(measured.latencies)
	return measured, nil
}
