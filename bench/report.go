package main

import (
	"fmt"
	"slices"
	"strings"
)

// The names that the ratios refer to.
const (
	bareUpdate         = "update: bare SQL"
	peerUpdate         = "update: PostGraphile"
	ourUpdate          = "update: updateUser"
	putJSON            = "update: PUT JSON"
	putXML             = "update: PUT XML"
	bareRename         = "rename: bare SQL"
	peerRename         = "rename: PostGraphile"
	ourRename          = "rename: updateUser"
	updateBesideRename = "rename: new remarks instead"
	peerRead           = "one user: PostGraphile"
	ourRead            = "one user: flsusers"
	peerPage           = "page of 100: PostGraphile"
	ourPage            = "page of 100: flsusers"
	plainPage          = "page of 300: plain"
	historyPage        = "page of 300: with history"
	unwatchedUpdate    = "feed: updateUser, unwatched"
	watchedUpdate      = "feed: updateUser, 1,000 watchers"
	smallUpdate        = "large: updateUser on the main database"
	largeUpdate        = "large: updateUser"
	unmergedUpdate     = "merge: updateUser without a base"
	currentBaseUpdate  = "merge: updateUser with a current base"
	oldBaseUpdate      = "merge: updateUser with a base ten versions back"
	updateWithoutKey   = "retries: updateUser without a key"
	updateWithKey      = "retries: updateUser with a key"
	unhookedUpdate     = "webhooks: updateUser without any"
	hookedUpdate       = "webhooks: updateUser, 10 for all clubs"
	clubHookedUpdate   = "webhooks: updateUser, 10 for a club each"
	signInUpdate       = "apps: updateUser with a sign-in"
	appUpdate          = "apps: updateUser with an app's token"
	oneUser            = "16 writers on one user"
)

type ratio struct{ of, to string }

func ratios() []ratio {
	all := []ratio{
		{ourUpdate, peerUpdate}, {ourUpdate, bareUpdate}, {putJSON, ourUpdate}, {putXML, ourUpdate},
		{ourRename, peerRename}, {ourRename, bareRename}, {ourRename, updateBesideRename},
		{ourRead, peerRead}, {ourPage, peerPage},
		{historyPage, plainPage}, {watchedUpdate, unwatchedUpdate}, {largeUpdate, smallUpdate},
		{updateWithKey, updateWithoutKey}, {hookedUpdate, unhookedUpdate}, {clubHookedUpdate, unhookedUpdate},
		{appUpdate, signInUpdate}, {currentBaseUpdate, unmergedUpdate}, {oldBaseUpdate, unmergedUpdate},
	}
	for _, compared := range besideRelease {
		all = append(all, ratio{ofToday(compared.name), ofRelease(compared.name)})
	}
	return all
}

func (s sample) rate() float64 {
	return float64(len(s.latencies)) / s.took.Seconds()
}

func percentile(p int) func(sample) float64 {
	return func(s sample) float64 { return s.latencies[len(s.latencies)*p/100].Seconds() * 1000 }
}

// median is 0 for no values.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// eachRound gives a figure for each round of a workload.
func (r *results) eachRound(name string, figure func(sample) float64) (values []float64) {
	for _, s := range r.samples[name] {
		values = append(values, figure(s))
	}
	return values
}

// roundRatios compares within each round, so that the machine's drift between rounds cancels out.
func (r *results) roundRatios(of, to string) (short, long []float64) {
	for round := range min(len(r.samples[of]), len(r.samples[to])) {
		ratio := r.samples[of][round].rate() / r.samples[to][round].rate()
		if isLong(round) {
			long = append(long, ratio)
		} else {
			short = append(short, ratio)
		}
	}
	return short, long
}

func (r *results) report() string {
	var text strings.Builder
	text.WriteString("| Ratio | Measured | Short rounds | Long rounds |\n|---|--:|--:|--:|\n")
	for _, ratio := range ratios() {
		short, long := r.roundRatios(ratio.of, ratio.to)
		if short == nil {
			continue
		}
		fmt.Fprintf(&text, "| %s / %s | %.2f | %.2f | %.2f |\n", ratio.of, ratio.to, median(slices.Concat(short, long)), median(short), median(long))
	}

	text.WriteString("\n| Workload | Per second | Range | p50 ms | p99 ms |\n|---|--:|--:|--:|--:|\n")
	for _, name := range r.names {
		rates := r.eachRound(name, sample.rate)
		fmt.Fprintf(&text, "| %s | %.0f | %.0f–%.0f | %.1f | %.1f |\n", name, median(rates), slices.Min(rates), slices.Max(rates),
			median(r.eachRound(name, percentile(50))), median(r.eachRound(name, percentile(99))))
	}

	for _, s := range r.samples[oneUser] {
		fmt.Fprintf(&text, "\nOn one user, the slowest writer did %.2f of the fastest's updates, and the longest took %d ms.",
			float64(s.fewest)/float64(s.most), slices.Max(s.latencies).Milliseconds())
	}
	return text.String() + "\n" + strings.Join(r.notes, "\n") + "\n"
}
