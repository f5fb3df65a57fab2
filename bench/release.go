package main

import (
	"cmp"
	"context"
	"slices"
)

// comparison is a workload that today's code and the last release both run.
type comparison struct {
	name        string
	connections int
	// writes one entry of the history for each request.
	writes  bool
	request func(*site) exchange
}

// besideRelease has renaming last, since a PUT would change the names back.
var besideRelease = []comparison{
	{"updateUser", connections, true, (*site).update},
	{"PUT JSON", connections, true, func(s *site) exchange { return s.puts("application/json", jsonUser)() }},
	{"PUT XML", connections, true, func(s *site) exchange { return s.puts("application/xml", xmlUser)() }},
	{"one user", connections, false, (*site).read},
	{"page of 100", connections, false, (*site).pageByName},
	{"page with history", 1, false, func(*site) exchange { return pageOf300(lastChange) }},
	{"search", 1, false, func(s *site) exchange { return search(s.lastName(), "") }},
	{"sign-in", connections, false, (*site).rightSignIn},
	{"rename", connections, true, (*site).rename},
	{"renaming 500", 1, false, (*site).renameMany},
	{"creating 500", 1, false, func(*site) exchange { return createMany() }},
}

func ofToday(name string) string   { return name + " beside the release: today" }
func ofRelease(name string) string { return name + " beside the release: released" }

// measureBesideRelease gives each binary a new database of its own, in its own storage format. Today's has a full security log.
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
	if err := cmp.Or(today.fillLog(ctx), today.givePasswords(ctx), last.givePasswords(ctx)); err != nil {
		return err
	}
	for _, c := range compared {
		if err := r.alternate(ctx, *rounds, c.on(last, ofRelease(c.name)), c.on(today, ofToday(c.name))); err != nil {
			return err
		}
	}
	return nil
}

func (c comparison) on(s *site, name string) workload {
	w := workload{name: name, run: over(s.service, c.connections, func() exchange { return c.request(s) })}
	if c.writes {
		w.writes = s
	}
	return w
}
