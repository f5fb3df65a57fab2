// Command bench measures flsusers beside PostGraphile and bare SQL, in one
// bounded run on loopback. Run it with `make bench`; it needs Linux and Node.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
)

const (
	connections = 16
	// fewRounds do for the workloads that are compared with no other.
	fewRounds = 3
)

var (
	binary   = flag.String("binary", "./flsusers", "the service to measure")
	rounds   = flag.Int("rounds", 11, "rounds of each workload that is in a ratio")
	duration = flag.Duration("duration", 2*time.Second, "length of a round")
	small    = flag.Int("users", 100_000, "users in the main database")
	large    = flag.Int("large", 1_000_000, "users in the large database; 0 leaves it out")
	only     = flag.String("only", "", "run only the workloads whose name contains one of these, separated by commas")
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
	ctx, cancel := context.WithTimeout(ctx, 45*time.Minute)
	defer cancel()
	lab, err := startLab(ctx)
	if err != nil {
		return err
	}
	defer lab.stop()

	main, err := lab.newSite(ctx, "main", *small)
	if err != nil {
		return err
	}
	if err := lab.startPeer(ctx, main); err != nil {
		return err
	}
	results := results{}
	// Renaming comes after the PUTs, which would otherwise change the names back.
	for _, group := range [][]workload{main.updatesAndReads(), main.renames()} {
		if err := results.alternate(ctx, *rounds, group...); err != nil {
			return err
		}
	}
	if err := results.alternate(ctx, fewRounds, main.update(oneUser, "remarks", func() string { return id("1") })); err != nil {
		return err
	}
	memory := fmt.Sprintf("Peak resident memory: flsusers %d MB, PostGraphile %d MB.\n", main.service.peakMemory(), main.peer.peakMemory())

	other, err := main.startReplica(ctx)
	if err != nil {
		return err
	}
	if err := results.alternate(ctx, fewRounds, main.delivery(other), main.updatesBesideSignIns()); err != nil {
		return err
	}
	memory += fmt.Sprintf("With the sign-ins: flsusers %d MB.\n", main.service.peakMemory())

	if *large > 0 {
		big, err := lab.newSite(ctx, "large", *large)
		if err != nil {
			return err
		}
		if err := results.alternate(ctx, *rounds, main.update(smallUpdate, "remarks", main.anyUser), big.update(largeUpdate, "remarks", big.anyUser)); err != nil {
			return err
		}
		if err := results.alternate(ctx, fewRounds, big.searchesAndPages()...); err != nil {
			return err
		}
		listing, err := big.listAll(ctx)
		if err != nil {
			return err
		}
		memory += listing
	}
	fmt.Print(results.report(), "\n", memory)
	return nil
}

func selected(name string) bool {
	for part := range strings.SplitSeq(*only, ",") {
		if strings.Contains(name, part) {
			return true
		}
	}
	return false
}
