package main

import (
	"context"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// This file counts the work of one request. Rates on a shared machine hide a loss of a few percent, and counts do not.

const (
	usersForCounting = 10_000
	uncountedCalls   = 500
	countedCalls     = 2_000
)

// countedWorkloads are names from besideRelease.
var countedWorkloads = []string{"updateUser", "PUT JSON", "PUT XML", "one user", "page of 100", "rename"}

// work is what a service and its database have done so far.
type work struct {
	allocations, bytes, statements float64
}

// countWork prints a table of the allocations and statements of each request, for today's code and for earlier releases.
func (r *results) countWork(ctx context.Context, main *site) error {
	if !selected("work of a request") {
		return nil
	}
	r.note("\n| Work of a request | Binary | Allocations | kB allocated | Statements |\n|---|---|--:|--:|--:|")
	for i, path := range []string{*earlier, *released, *binary} {
		if path == "" {
			continue
		}
		s, err := main.newSite(ctx, "counted"+strconv.Itoa(i), path, usersForCounting)
		if err != nil {
			return err
		}
		s.service.stop()
		if err := r.countWorkOn(ctx, s); err != nil {
			return fmt.Errorf("count the work of %s: %w", path, err)
		}
	}
	r.note("")
	return nil
}

func (r *results) countWorkOn(ctx context.Context, s *site) error {
	database := s.conn.Config().Database
	err := s.exec(ctx, "CREATE EXTENSION pg_stat_statements",
		"ALTER DATABASE "+database+" SET compute_query_id = on",
		"ALTER DATABASE "+database+" SET pg_stat_statements.track = top")
	if err != nil {
		return err
	}
	metricsAddress, err := freeAddress(ctx)
	if err != nil {
		return err
	}
	replica, err := s.startReplica(ctx, "--metrics-listen", metricsAddress)
	if err != nil {
		return err
	}
	defer replica.stop()
	caller, err := dial(ctx, replica.address, 10*time.Minute)
	if err != nil {
		return err
	}
	defer caller.conn.Close()

	for _, c := range besideRelease {
		if !slices.Contains(countedWorkloads, c.name) {
			continue
		}
		before, err := s.workAfter(ctx, uncountedCalls, caller, c, metricsAddress)
		if err != nil {
			return err
		}
		after, err := s.workAfter(ctx, countedCalls, caller, c, metricsAddress)
		if err != nil {
			return err
		}
		r.note("| %s | %s | %.0f | %.1f | %.1f |", c.name, s.binary,
			(after.allocations-before.allocations)/countedCalls,
			(after.bytes-before.bytes)/countedCalls/1000,
			(after.statements-before.statements)/countedCalls)
	}
	return nil
}

// workAfter sends the requests one at a time, so that none share a statement, and then reads the counters.
func (s *site) workAfter(ctx context.Context, calls int, caller *client, c comparison, metricsAddress string) (done work, err error) {
	for range calls {
		if err := caller.do(c.request(s)); err != nil {
			return done, err
		}
	}
	metrics, err := readMetrics(ctx, metricsAddress)
	if err != nil {
		return done, err
	}
	if done.allocations, err = metricIn(metrics, "go_memstats_mallocs_total"); err != nil {
		return done, err
	}
	if done.bytes, err = metricIn(metrics, "go_memstats_alloc_bytes_total"); err != nil {
		return done, err
	}
	const countStatements = `SELECT sum(calls) FROM pg_stat_statements
		WHERE dbid = (SELECT oid FROM pg_database WHERE datname = current_database())`
	err = s.conn.QueryRow(ctx, countStatements).Scan(&done.statements)
	return done, err
}

func readMetrics(ctx context.Context, address string) (string, error) {
	scraper, err := dial(ctx, address, time.Minute)
	if err != nil {
		return "", err
	}
	defer scraper.conn.Close()
	_, err = scraper.send(exchange{method: http.MethodGet, path: "/metrics"})
	return scraper.answer.String(), err
}

func metricIn(metrics, name string) (float64, error) {
	line := regexp.MustCompile(`(?m)^` + name + ` (\S+)$`).FindStringSubmatch(metrics)
	if line == nil {
		return 0, fmt.Errorf("the service has no metric %s", name)
	}
	return strconv.ParseFloat(line[1], 64)
}
