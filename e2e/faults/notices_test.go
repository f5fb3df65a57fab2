//go:build faults

package faults

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"flsusers/db/dbtest"
	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

// leavers are members who sign in at apps in two browsers, and then lose the sign-ins of one or both.
type leavers struct {
	*API
	replicas []Client
	apps     []*logouttest.App
	count    atomic.Int64

	mu sync.Mutex
	// ended and kept have the ids of each app's sign-ins.
	ended, kept map[*logouttest.App][]string
}

// leaver has the tokens of two sessions.
type leaver struct {
	id, session, otherSession string
}

// waysToLeave each end the sign-ins of the first browser, and may be repeated.
var waysToLeave = []struct {
	endsBothBrowsers bool
	take             func(administrator Client, member leaver, sessionID string) Answer
}{
	{true, func(c Client, m leaver, _ string) Answer { return c.Update(m.id, Vars{"accountState": 10}) }},
	{true, func(c Client, m leaver, _ string) Answer { return c.Act("deleteUser", Vars{"id": m.id}) }},
	{true, func(c Client, m leaver, _ string) Answer { return c.Act("signOutEverywhere", Vars{"id": m.id}) }},
	{false, func(c Client, _ leaver, id string) Answer {
		return c.Act("endSession", Vars{"id": id, "withApps": true})
	}},
	{false, func(c Client, m leaver, _ string) Answer {
		return c.WithToken(m.session).GraphQL(`mutation { signOut(atApps: true) { signedOut } }`, nil)
	}},
}

// add must run while the first replica is up.
func (l *leavers) add(count int) (added []leaver) {
	for range count {
		id := l.NewUser(fmt.Sprint("leaver", l.count.Add(1)), nil)
		added = append(added, leaver{id, l.As(id).Token, l.As(id).Token})
	}
	return added
}

// untilAnswered tries the replicas in turn, as long as the one that is asked is down or dies.
func (l *leavers) untilAnswered(first int, ask func(replica Client) Answer) (answer Answer) {
	for try := first; answer.Status != http.StatusOK && l.T.Context().Err() == nil; try++ {
		if answer = ask(l.replicas[try%len(l.replicas)]); try > first {
			time.Sleep(5 * time.Millisecond)
		}
	}
	return answer
}

// leave takes one member through it all. The number chooses the way to leave, and the replica that is asked first.
func (l *leavers) leave(number int, member leaver) {
	way := waysToLeave[number%len(waysToLeave)]
	signIns, otherSignIns := l.signIn(number, member.session), l.signIn(number+1, member.otherSession)
	var sessionID string
	Equal(l.T, l.Store.NewRaw("SELECT id FROM tokens WHERE hash = sha256(?::bytea)", member.session).Scan(l.T.Context(), &sessionID), nil)
	// A repeat may be refused, since the first try has done the work. The end of the test checks that it was done.
	l.untilAnswered(number, func(replica Client) Answer {
		answer := way.take(replica, member, sessionID)
		if answer.Status == http.StatusUnauthorized {
			answer.Status = http.StatusOK
		}
		return answer
	})

	l.mu.Lock()
	defer l.mu.Unlock()
	others := map[bool]map[*logouttest.App][]string{true: l.ended, false: l.kept}[way.endsBothBrowsers]
	for _, at := range l.apps {
		l.ended[at] = append(l.ended[at], signIns[at])
		others[at] = append(others[at], otherSignIns[at])
	}
}

func (l *leavers) signIn(first int, session string) map[*logouttest.App]string {
	ids := map[*logouttest.App]string{}
	for _, at := range l.apps {
		ids[at] = logouttest.SignInOf(l.untilAnswered(first, func(replica Client) Answer {
			there := at.App
			there.URL = replica.URL
			return there.TokensFor(session)
		}))
	}
	return ids
}

// leaveAround has members leave, a few at a time, and brings about the fault when half of them have.
func (l *leavers) leaveAround(fault func()) {
	const workers, each = 4, 15
	members := l.add(workers * each)
	var done atomic.Int64
	var leaving sync.WaitGroup
	l.T.Cleanup(leaving.Wait)
	for share := range slices.Chunk(members, each) {
		leaving.Go(func() {
			for number, member := range share {
				l.leave(number, member)
				done.Add(1)
			}
		})
	}
	Eventually(l.T, "half of the members have left", func() bool { return done.Load() >= workers*each/2 })
	fault()
	Eventually(l.T, "all of them have", func() bool { return done.Load() == workers*each })
}

// hang has an app answer no request. The result waits for a request that hangs, and returns its context.
func hang(at *logouttest.App) (awaitRequest func() context.Context) {
	var latest atomic.Pointer[http.Request]
	at.FailWith(func(_ http.ResponseWriter, r *http.Request) {
		latest.Store(r)
		<-r.Context().Done()
	})
	return func() context.Context {
		Eventually(at.T, "a request hangs", func() bool { return latest.Load() != nil && latest.Load().Context().Err() == nil })
		return latest.Load().Context()
	}
}

func TestEveryEndedSignInIsReportedToItsApp(t *testing.T) {
	replicas := startPair(t)
	first := replicas.processes[0].Client
	steady, troubled := logouttest.NewApp(first, nil), logouttest.NewApp(first, nil)
	l := &leavers{
		API: &API{Client: first, Store: dbtest.Open(t, replicas.url)}, replicas: []Client{first, replicas.processes[1].Client},
		apps: []*logouttest.App{steady, troubled}, ended: map[*logouttest.App][]string{}, kept: map[*logouttest.App][]string{},
	}

	l.leaveAround(func() { replicas.killAndRestart(0) })

	troubled.FailWith(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusInternalServerError) })
	l.leaveAround(func() {
		Eventually(t, "the app has failed", func() bool {
			return slices.ContainsFunc(troubled.Tries(), func(try logouttest.Try) bool { return !try.IsTaken })
		})
		replicas.killAndRestart(1)
	})

	// Only the first replica is left, so the one that waits for the hanging app must also serve the other.
	awaitHanging := hang(troubled)
	l.leaveAround(func() { replicas.kill(1) })
	expectToBeToldDuringAHang(l, steady, awaitHanging)

	// That replica dies with notices that it has claimed.
	awaitHanging()
	replicas.kill(0)
	troubled.FailWith(nil)
	replicas.processes = [2]*Process{replicas.start(0), replicas.start(1)}

	Eventually(t, "no logout notice waits", func() bool { return l.SQL("SELECT count(*) FROM logout_notices") == "0" })
	var live []string
	must(t, l.Store.NewRaw("SELECT id FROM app_sign_ins").Scan(t.Context(), &live))
	for _, at := range l.apps {
		told := at.Told()
		Equal(t, without(l.ended[at], told), nil, "sign-ins that have ended, and were not reported")
		Equal(t, without(l.kept[at], live), nil, "sign-ins that should not have ended")
		Equal(t, len(without(told, live)), len(told), "no sign-in that goes on was reported")
		t.Logf("%d sign-ins ended and %d went on; that took %d requests", len(l.ended[at]), len(l.kept[at]), len(at.Tries()))
	}
}

// expectToBeToldDuringAHang holds that a sign-in can end and be reported to one app, all within one request to another that hangs.
// It has several tries, since the service may give up on that request at any moment.
func expectToBeToldDuringAHang(l *leavers, steady *logouttest.App, awaitHanging func() context.Context) {
	for range 5 {
		hanging := awaitHanging()
		l.leave(0, l.add(1)[0])
		steady.Await(l.ended[steady][len(l.ended[steady])-1])
		if hanging.Err() == nil {
			return
		}
	}
	l.T.Error("an app is told only when the request to one that hangs has ended")
}

func without(ids, unwanted []string) (rest []string) {
	for _, id := range ids {
		if !slices.Contains(unwanted, id) {
			rest = append(rest, id)
		}
	}
	return rest
}
