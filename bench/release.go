package main

import (
	"context"
	"slices"
)

// comparison is a workload that today's code and the last release both run.
type comparison struct {
	name    string
	writes  bool
	request func(*site) func() exchange
}

// besideRelease has renaming last, since a PUT would change the names back.
var besideRelease = []comparison{
	{"updateUser", true, func(s *site) func() exchange { return func() exchange { return updateOf(s.anyUser(), "remarks") } }},
	{"PUT JSON", true, func(s *site) func() exchange { return s.puts("application/json", jsonUser) }},
	{"PUT XML", true, func(s *site) func() exchange { return s.puts("application/xml", xmlUser) }},
	{"one user", false, func(s *site) func() exchange { return s.read }},
	{"page of 100", false, func(s *site) func() exchange { return s.pageByName }},
	{"rename", true, func(s *site) func() exchange { return func() exchange { return updateOf(s.anyUser(), "friendlyName") } }},
}

func ofToday(name string) string   { return name + " beside the release: today" }
func ofRelease(name string) string { return name + " beside the release: released" }

// measureBesideRelease gives each binary a new database of its own, in its own storage format.
func (r *results) measureBesideRelease(ctx context.Context, main *site) error {
	compared := slices.DeleteFunc(slices.Clone(besideRelease), func(c comparison) bool { return !selected(ofToday(c.name)) })
	if *released == "" || len(compared) == 0 {
		return nil
	}
	today, err := main.newSite(ctx, "today", *binary, main.users)
	if err != nil {
		return err
	}
	defer today.service.stop()
	last, err := main.newSite(ctx, "released", *released, main.users)
	if err != nil {
		return err
	}
	defer last.service.stop()
	r.note("Peak resident memory before any load: %d MB, and the release %d MB.", today.service.peakMemory(), last.service.peakMemory())
	for _, c := range compared {
		if err := r.alternate(ctx, *rounds, c.on(last, ofRelease(c.name)), c.on(today, ofToday(c.name))); err != nil {
			return err
		}
	}
	return nil
}

func (c comparison) on(s *site, name string) workload {
	w := workload{name: name, run: over(s.service, connections, c.request(s))}
	if c.writes {
		w.writes = s
	}
	return w
}
