// Command bench measures flsusers beside PostGraphile and bare SQL, in one
// bounded run on loopback. Run it with `make bench`; it needs Linux, and Node 22.18 or later.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"
)

const connections = 16

var (
	binary   = flag.String("binary", "./flsusers", "the service to measure")
	released = flag.String("released", "", "the last release's binary, to compare with; without it, that part is left out")
	earlier  = flag.String("earlier", "", "an earlier release's binary, whose allocations and statements are counted too")
	rounds   = flag.Int("rounds", 6, "rounds of each workload that is compared with a peer; the others have half as many")
	duration = flag.Duration("duration", 3*time.Second, "length of a short round; every second round is twice as long")
	small    = flag.Int("users", 100_000, "users in the main database")
	large    = flag.Int("large", 1_000_000, "users in the large database; 0 leaves it out")
	only     = flag.String("only", "", "run only the workloads whose name contains one of these, separated by commas")

	floodsOnly = flag.String("floods", "", "of the floods, run only those whose name matches this regular expression")
)

func main() {
	flag.Parse()
	log.SetFlags(log.Ltime)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, 2*time.Hour)
	defer cancel()
	lab, err := startLab(ctx)
	if err != nil {
		return err
	}
	defer lab.stop()
	main, err := lab.newSite(ctx, "main", *binary, *small)
	if err != nil {
		return err
	}

	r := &results{samples: map[string][]sample{}}
	defer func() { fmt.Print(r.report()) }()
	stages := []func(context.Context, *site) error{
		r.countWork, r.measureBesideRelease, r.measureBesidePeers, r.measureFeed, r.measurePrograms, r.measureApps, r.measureMerges,
		r.measureSecurityLog, r.measureLists, r.measureLeaving, r.measureLongTexts, r.measureDownload, r.measurePreviews,
		r.measureFloods, r.measureLarge,
	}
	for _, stage := range stages {
		if err := stage(ctx, main); err != nil {
			return err
		}
	}
	return nil
}

func fewRounds() int {
	return (*rounds + 1) / 2
}

func selected(name string) bool {
	return slices.ContainsFunc(strings.Split(*only, ","), func(part string) bool { return strings.Contains(name, part) })
}
