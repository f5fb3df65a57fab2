package main

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"
	"time"
)

const warmUp = 3 * time.Second

// results holds the rounds of each workload, in the order in which they first ran.
type results struct {
	names   []string
	samples map[string][]sample
}

// alternate runs the workloads in turn, round after round, so that drift in the machine touches all alike.
func (r *results) alternate(ctx context.Context, rounds int, workloads ...workload) error {
	if r.samples == nil {
		r.samples = map[string][]sample{}
	}
	workloads = slices.DeleteFunc(workloads, func(w workload) bool { return !selected(w.name) })
	for _, w := range workloads {
		r.names = append(r.names, w.name)
		if _, err := w.measure(ctx, warmUp); err != nil {
			return err
		}
	}
	for round := range rounds {
		for _, w := range workloads {
			measured, err := w.measure(ctx, *duration)
			if err != nil {
				return err
			}
			log.Printf("round %d, %s: %.0f/s", round+1, w.name, measured.rate())
			r.samples[w.name] = append(r.samples[w.name], measured)
		}
	}
	return nil
}

func (w workload) measure(ctx context.Context, length time.Duration) (sample, error) {
	if w.writes != nil {
		if err := w.writes.resetHistoryCount(ctx); err != nil {
			return sample{}, err
		}
	}
	measured, err := w.run(ctx, length)
	if err == nil && w.writes != nil {
		var recorded int
		acknowledged := len(measured.latencies) + measured.unmeasured
		if recorded, err = w.writes.historyCount(ctx); err == nil && recorded != acknowledged {
			err = fmt.Errorf("%d updates were acknowledged, but the history has %d", acknowledged, recorded)
		}
	}
	if err != nil {
		return measured, fmt.Errorf("%s: %w", w.name, err)
	}
	slices.Sort(measured.latencies)
	return measured, nil
}

func (s sample) rate() float64 {
	return float64(len(s.latencies)) / s.took.Seconds()
}

func percentile(p int) func(sample) float64 {
	return func(s sample) float64 { return s.latencies[(len(s.latencies)-1)*p/100].Seconds() * 1000 }
}

// spread is the lowest, the median and the highest of a figure over the rounds.
func (r *results) spread(name string, figure func(sample) float64) (low, median, high float64) {
	var values []float64
	for _, s := range r.samples[name] {
		values = append(values, figure(s))
	}
	slices.Sort(values)
	return values[0], values[len(values)/2], values[len(values)-1]
}

func (r *results) median(name string, figure func(sample) float64) float64 {
	_, median, _ := r.spread(name, figure)
	return median
}

// ratio is the median of the rounds' own ratios, so that the machine's drift between rounds cancels out.
func (r *results) ratio(of, to string) float64 {
	var values []float64
	for round, s := range r.samples[of] {
		values = append(values, s.rate()/r.samples[to][round].rate())
	}
	slices.Sort(values)
	return values[len(values)/2]
}

var ratios = []struct {
	of, to string
	target float64
}{
	{ourUpdate, peerUpdate, 3},
	{ourUpdate, floorUpdate, 0.45},
	{ourRename, peerRename, 3},
	{ourRename, floorRename, 0.45},
	{putJSON, ourUpdate, 0.85},
	{putXML, ourUpdate, 0.75},
	{ourRead, peerRead, 2},
	{ourPage, peerPage, 2},
	{largeUpdate, smallUpdate, 0.8},
}

func (r *results) report() string {
	var text strings.Builder
	text.WriteString("| Workload | Per second | Range | p50 ms | p95 ms | p99 ms |\n|---|--:|--:|--:|--:|--:|\n")
	for _, name := range r.names {
		low, median, high := r.spread(name, sample.rate)
		fmt.Fprintf(&text, "| %s | %.0f | %.0f–%.0f | %.1f | %.1f | %.1f |\n", name, median, low, high,
			r.median(name, percentile(50)), r.median(name, percentile(95)), r.median(name, percentile(99)))
	}
	text.WriteString("\n| Ratio | Measured | Target | |\n|---|--:|--:|---|\n")
	for _, ratio := range ratios {
		if r.samples[ratio.of] != nil && r.samples[ratio.to] != nil {
			measured := r.ratio(ratio.of, ratio.to)
			verdict := map[bool]string{true: "met", false: "missed"}[measured >= ratio.target]
			fmt.Fprintf(&text, "| %s / %s | %.2f | %.2f | %s |\n", ratio.of, ratio.to, measured, ratio.target, verdict)
		}
	}
	if r.samples[oneUser] != nil {
		share, _, _ := r.spread(oneUser, func(s sample) float64 { return float64(s.fewest) / float64(s.most) })
		_, _, longest := r.spread(oneUser, percentile(100))
		fmt.Fprintf(&text, "\nOn one user, the slowest writer did at least %.2f of the fastest's updates, and the longest took %.0f ms.\n", share, longest)
	}
	return text.String()
}
