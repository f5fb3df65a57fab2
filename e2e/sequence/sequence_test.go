// Package sequence looks for ways into other people's accounts that take several calls.
//
// It runs seeded random sequences of the public operations, by actors who keep every secret that they were ever given.
// No kept code or token may gain more than its holder's present rights allow.
package sequence

import (
	"flag"
	"slices"
	"sync"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

var seeds = flag.Uint64("seeds", 4, "how many sequences to run")

const stepsInASequence = 250

func (w *world) run() {
	for range stepsInASequence {
		w.take(w.pickStep())
	}
}

func (w *world) pickStep() step {
	var lots []step
	known := steps
	if !w.isRelease {
		known = slices.Concat(steps, laterSteps)
	}
	for _, step := range known {
		for range step.weight {
			lots = append(lots, step)
		}
	}
	return pick(w, lots...)
}

func (w *world) take(s step) {
	s.take(w)
	w.endSignInsAtApps()
	w.tryWhatMustFail()
	w.checkClubRoles()
	w.checkBrowsers()
}

// catchUp lengthens the sequences until each step has succeeded in one of them. A few short ones miss some rare steps by chance.
func catchUp(worlds []*world) {
	const mostTries = 40
	for _, s := range slices.Concat(steps, laterSteps) {
		hasSucceeded := func(w *world) bool { return w.succeeded[s.name] > 0 }
		for try := 0; try < mostTries && !slices.ContainsFunc(worlds, hasSucceeded); try++ {
			w := worlds[try%len(worlds)]
			w.restock()
			w.take(s)
			w.take(w.pickStep())
		}
	}
}

// restock adds what the rare steps need and a long sequence uses up: an empty club, a system administrator who is signed in,
// and a deleted member.
func (w *world) restock() {
	w.addSpareClub()
	owner := pick(w, w.actors...)
	chief, _ := w.addAccount(w.root, owner, Club, SystemAdministrator)
	w.admit(owner, chief)
	gone, _ := w.addAccount(w.root, owner, Club, "")
	Equal(w.root.T, w.root.Act("deleteUser", Vars{"id": gone.id}).Outcome(), "ok")
	w.deleted(gone)
}

// runSequences gives each seed a service of its own. They run at once, since each mostly waits for its mail.
func runSequences(t *testing.T, start func(mail *MailServer, seed uint64) *world) []*world {
	worlds := make([]*world, *seeds)
	places := make(chan struct{}, 4)
	var running sync.WaitGroup
	for seed := range *seeds {
		places <- struct{}{}
		worlds[seed] = start(StartMailServer(t, "smtp"), seed)
		running.Go(func() {
			defer func() { <-places }()
			worlds[seed].run()
		})
	}
	running.Wait()
	return worlds
}

func TestNoKeptSecretGainsMoreThanItsHolderMay(t *testing.T) {
	succeeded := map[string]int{}
	program := Build(t)
	var services []*API
	start := func(mail *MailServer, seed uint64) *world {
		api := Start(t, mail.Use)
		services = append(services, api)
		w := newWorld(api.Client, mail, seed)
		w.command = func(args ...string) string {
			return program.Run(t, "", append(args, "--database-url", api.DatabaseURL)...)
		}
		return w
	}
	worlds := runSequences(t, start)
	catchUp(worlds)
	for seed, w := range worlds {
		Eventually(t, "no logout notice waits", func() bool { return services[seed].SQL("SELECT count(*) FROM logout_notices") == "0" })
		w.checkNotices()
		for finding, story := range w.findings {
			t.Errorf("seed %d: %s, after:\n%s", seed, finding, story)
		}
		for operation, count := range w.succeeded {
			succeeded[operation] += count
		}
	}
	t.Log("successes by operation:", succeeded)
	Equal(t, succeeded[logoutNotice] > 0, true, "some app was told")
	for _, step := range slices.Concat(steps, laterSteps) {
		if succeeded[step.name] == 0 {
			t.Errorf("%s never succeeded, so the sequences say nothing about it", step.name)
		}
	}
}
