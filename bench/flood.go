package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"flsusers/internal/routelist"
)

const (
	floodConnections = 1000
	// Most floods are over within shortFlood. Those with much work for /graphql are watched longer.
	shortFlood, longFlood = 1500 * time.Millisecond, 6 * time.Second
	// memoryCap ends a replica as a container with 1 GiB would, in MB.
	memoryCap = 1074
)

// flood is what each of many connections sends. None of them reads its answer.
type flood struct {
	name    string
	request []byte
	length  time.Duration
}

// floodOutcome is the worst that one flood has done.
type floodOutcome struct {
	name           string
	megabytes      int
	update, signIn time.Duration
	// signInsRefused counts those that got 503.
	signInsRefused int
}

// measureFloods sends each route its costliest requests, while other callers update a user and sign in.
func (r *results) measureFloods(ctx context.Context, s *site) error {
	if !selected("floods") {
		return nil
	}
	cursor, err := s.prepareFloods(ctx)
	if err != nil {
		return err
	}
	routes, err := s.routes(ctx)
	if err != nil {
		return err
	}
	wanted, err := regexp.Compile(*floodsOnly)
	if err != nil {
		return err
	}
	floods := slices.DeleteFunc(floodsOf(routes, cursor), func(f flood) bool { return !wanted.MatchString(f.name) })
	var outcomes []floodOutcome
	for _, f := range floods {
		outcome, err := s.runFlood(ctx, f)
		if err != nil {
			return fmt.Errorf("flood %s: %w", f.name, err)
		}
		log.Printf("%s: %d MB, updateUser %d ms, sign-in %d ms, %d refused",
			f.name, outcome.megabytes, outcome.update.Milliseconds(), outcome.signIn.Milliseconds(), outcome.signInsRefused)
		outcomes = append(outcomes, outcome)
	}
	r.noteFloods(len(routes), outcomes)
	return s.exec(ctx, "UPDATE users SET remarks = 'new' WHERE id = '"+flooder+"'") // Later workloads would otherwise meet them.
}

func (r *results) noteFloods(routes int, outcomes []floodOutcome) {
	memory := slices.MaxFunc(outcomes, func(a, b floodOutcome) int { return a.megabytes - b.megabytes })
	update := slices.MaxFunc(outcomes, func(a, b floodOutcome) int { return cmp.Compare(a.update, b.update) })
	signIn := slices.MaxFunc(outcomes, func(a, b floodOutcome) int { return cmp.Compare(a.signIn, b.signIn) })
	var refusing []string
	for _, outcome := range outcomes {
		if outcome.signInsRefused > 0 {
			refusing = append(refusing, outcome.name)
		}
	}
	r.note("%d floods of %d connections on %d routes: at most %d MB resident (%s). Another caller's updateUser took at most %d ms (%s), "+
		"and a sign-in %d ms (%s). Sign-ins got 503 during: %q.", len(outcomes), floodConnections, routes, memory.megabytes, memory.name,
		update.update.Milliseconds(), update.name, signIn.signIn.Milliseconds(), signIn.name, refusing)
}

func (s *site) routes(ctx context.Context) ([]routelist.Route, error) {
	c, err := dial(ctx, s.service.address, time.Minute)
	if err != nil {
		return nil, err
	}
	defer c.conn.Close()
	if _, err := c.send(exchange{method: http.MethodGet, path: "/help/openapi.json"}); err != nil {
		return nil, err
	}
	return routelist.All(os.DirFS("."), c.answer.String(), flooder, func(r routelist.Route) bool {
		status, _ := c.send(exchange{method: r.Method, path: r.Path, token: "none"})
		return !slices.Contains([]int{http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusTemporaryRedirect}, status)
	})
}

// runFlood has a new replica, for a peak of its own.
func (s *site) runFlood(ctx context.Context, f flood) (outcome floodOutcome, err error) {
	if err := s.exec(ctx, flooderToken); err != nil { // Some routes end it.
		return outcome, err
	}
	replica, err := s.startReplica(ctx)
	if err != nil {
		return outcome, err
	}
	defer func() {
		_ = replica.Process.Kill()
		_ = replica.Wait()
	}()
	conns, err := openUnreading(ctx, replica.address)
	var senders sync.WaitGroup
	defer senders.Wait()
	for _, conn := range conns {
		defer conn.Close()
		senders.Go(func() { _, _ = conn.Write(f.request) }) // The replica may hang up.
	}
	outcome.name = f.name
	for start := time.Now(); err == nil && time.Since(start) < f.length; time.Sleep(50 * time.Millisecond) {
		err = s.tryBeside(ctx, replica, &outcome)
		if outcome.megabytes = replica.peakMemory(); outcome.megabytes > memoryCap {
			err = fmt.Errorf("the replica has taken %d MB", outcome.megabytes)
		}
	}
	return outcome, err
}

// openUnreading gives each connection the smallest buffer, so that answers stay with the replica.
func openUnreading(ctx context.Context, address string) (conns []net.Conn, err error) {
	dialer := net.Dialer{Control: func(_, _ string, raw syscall.RawConn) error {
		return raw.Control(func(fd uintptr) { _ = syscall.SetsockoptInt(int(fd), syscall.SOL_SOCKET, syscall.SO_RCVBUF, 1) })
	}}
	for range floodConnections {
		conn, err := dialer.DialContext(ctx, "tcp", address)
		if err != nil {
			return conns, err
		}
		conns = append(conns, conn)
	}
	return conns, nil
}

// tryBeside makes one update and one sign-in, each on a new connection.
func (s *site) tryBeside(ctx context.Context, replica *process, outcome *floodOutcome) error {
	tries := map[*time.Duration]exchange{&outcome.update: updateOf(id("1"), "remarks"), &outcome.signIn: signInBeside()}
	for slowest, request := range tries {
		start := time.Now()
		c, err := dial(ctx, replica.address, time.Minute)
		if err != nil {
			return err
		}
		err = c.do(request)
		_ = c.conn.Close()
		*slowest = max(*slowest, time.Since(start))
		if err != nil && slowest == &outcome.signIn && strings.Contains(c.answer.String(), "OVERLOADED") {
			outcome.signInsRefused++
		} else if err != nil {
			return fmt.Errorf("%.200s: %w", c.answer.String(), err)
		}
	}
	return nil
}
