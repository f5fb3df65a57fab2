package main

import (
	"context"
	"errors"
	"time"
)

// measureBesidePeers compares updates and reads with PostGraphile's, and updates with bare SQL.
func (r *results) measureBesidePeers(ctx context.Context, s *site) error {
	peer, err := s.startPeer(ctx)
	if err != nil {
		return err
	}
	defer peer.stop()

	peerUpdates := s.peerUpdates("remarks", "newRemarks")
	const bareArguments = "'Value ' || :value, NULL"
	// The two sides of a ratio stand close together, so that little time lies between them.
	groups := [][]workload{{
		{peerUpdate, s, over(peer, connections, peerUpdates)},
		{bareUpdate, s, s.bare(connections, bareArguments)},
		{ourUpdate, s, over(s.service, connections, s.update)},
		{putJSON, s, over(s.service, connections, s.puts("application/json", jsonUser))},
		{putXML, s, over(s.service, connections, s.puts("application/xml", xmlUser))},
	}, {
		{peerRead, nil, over(peer, connections, s.peerRead)},
		{ourRead, nil, over(s.service, connections, s.read)},
		{peerPage, nil, over(peer, connections, s.peerPage)},
		{ourPage, nil, over(s.service, connections, s.pageByName)},
	}}
	for _, group := range groups {
		if err := r.alternate(ctx, *rounds, group...); err != nil {
			return err
		}
	}
	err = r.measureOnce(ctx,
		workload{"alone, update: bare SQL", s, s.bare(1, bareArguments)},
		workload{"alone, update: PostGraphile", s, over(peer, 1, peerUpdates)},
		workload{"alone, update: updateUser", s, over(s.service, 1, s.update)},
		workload{"alone, update: PUT JSON", s, over(s.service, 1, s.puts("application/json", jsonUser))},
		workload{"alone, one user: PostGraphile", nil, over(peer, 1, s.peerRead)},
		workload{"alone, one user: flsusers", nil, over(s.service, 1, s.read)},
		workload{"alone, page of 100: PostGraphile", nil, over(peer, 1, s.peerPage)},
		workload{"alone, page of 100: flsusers", nil, over(s.service, 1, s.pageByName)},
		workload{oneUser, s, over(s.service, connections, func() exchange { return updateOf(id("1"), "remarks") })},
	)
	if err != nil {
		return err
	}
	// Renaming comes after the PUTs, which would otherwise change the names back.
	err = r.alternate(ctx, *rounds,
		workload{bareRename, s, s.bare(connections, "NULL, 'Value ' || :value")},
		workload{ourRename, s, over(s.service, connections, s.rename)},
		workload{peerRename, s, over(peer, connections, s.peerUpdates("friendlyName", "newFriendlyName"))},
		s.updates(updateBesideRename, s.service),
	)
	if err != nil {
		return err
	}
	r.note("Peak resident memory: flsusers %d MB, PostGraphile %d MB.", s.service.peakMemory(), peer.peakMemory())

	if err := r.measureOnce(ctx, s.updatesBesideSignIns()); err != nil {
		return err
	}
	r.note("After the flood of sign-ins: flsusers %d MB.", s.service.peakMemory())
	return r.alternate(ctx, fewRounds(),
		workload{plainPage, nil, over(s.service, 1, func() exchange { return pageOf300("") })},
		workload{historyPage, nil, over(s.service, 1, func() exchange { return pageOf300(lastChange) })},
	)
}

// updatesBesideSignIns floods the service with wrong sign-ins, each of which costs a hash.
func (s *site) updatesBesideSignIns() workload {
	updates := s.updates("updateUser beside a flood of sign-ins", s.service)
	flood := over(s.service, 2*connections, wrongSignIn)
	return workload{updates.name, s, func(ctx context.Context, length time.Duration) (sample, error) {
		flooded := make(chan error)
		go func() {
			_, err := flood(ctx, length)
			flooded <- err
		}()
		measured, err := updates.run(ctx, length)
		return measured, errors.Join(err, <-flooded)
	}}
}
