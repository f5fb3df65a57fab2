package console_test

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func storedBytes(api *API) int {
	size, _ := strconv.Atoi(api.SQL("SELECT coalesce(sum(length(outcome)), 0) FROM submissions"))
	return size
}

func TestALongNextPageIsNotStoredAndComesWithTheRepeat(t *testing.T) {
	t.Parallel()
	api := Start(t)
	next := "/users?q=" + strings.Repeat("x", 8000)
	for path, want := range map[string]string{
		"/sign-in":      "/console" + next,
		"/sign-in/code": "/console/sign-in?ended=1&next=" + url.QueryEscape(next),
	} {
		form := url.Values{"once": {rand.Text()}, "next": {next}, "userName": {"pilot"}, "password": {demo.Password}}
		for range 2 {
			Equal(t, open(api, "").post(path, form).Header.Get("Location") == want, true, path)
		}
		form.Set("next", strings.Repeat(next, 100))
		refusal := open(api, "").post(path, form)
		Equal(t, refusal.Status, 400)
		Contains(t, refusal.Body, "too long for a browser")
	}
	Equal(t, api.SQL("SELECT count(*) FROM tokens WHERE user_id = ?", Pilot), "1", "the repeat has not signed in again")
	Equal(t, storedBytes(api) < 300, true, storedBytes(api))

	api.SQL("UPDATE submissions SET expires_at = now() RETURNING 1")
	Equal(t, api.Store.SweepVisits(t.Context()), nil)
	Equal(t, storedBytes(api), 0)
}

func TestAUserHasOneLongDraft(t *testing.T) {
	t.Parallel()
	api := Start(t)
	path, long := "/users/"+Pilot, strings.Repeat("x", 900_000)
	for range 2 {
		b := open(api, Pilot)
		token := strings.TrimPrefix(b.cookie, "flsusers_session=")
		form := edit(b.get(path), "friendlyName", long, "cancel", "")
		for spaces := range 3 {
			b.cookie = `flsusers_session="` + strings.Repeat(" ", spaces) + token + `"`
			Equal(t, strings.Contains(b.follow(b.post(path, form)).Body, long), true, "it comes back")
		}
	}
	Equal(t, api.SQL("SELECT count(*) FROM submissions"), "3", "one for each session, and the user's")
	Equal(t, storedBytes(api) < 1<<20, true, storedBytes(api))
}

func TestAUserHasOneFormWaitingForTheCode(t *testing.T) {
	t.Parallel()
	api := Start(t)
	path, long := "/users/"+Pilot, strings.Repeat("x", 900_000)
	form := hiddenIn(open(api, "").post(path, edit(open(api, Pilot).get(path), "friendlyName", long)))
	form.Set("password", demo.Password)
	factor := api.As(Pilot).TurnOnSecondFactor(demo.Password)
	b := open(api, "")
	for _, spelling := range []string{"pilot", "PILOT", "pilot\u200b"} {
		form.Set("userName", spelling)
		b.cookie = cookieOf(b.post(path, form), "flsusers_first_step")
	}
	Equal(t, storedBytes(api) < 1<<20, true, storedBytes(api))

	signedIn := b.post("/sign-in/code", url.Values{"code": {factor.NextCode()}})
	b.cookie = cookieOf(signedIn, "flsusers_session")
	Equal(t, strings.Contains(b.follow(signedIn).Body, long), true, "it comes back")
}

func TestALongHistoryIsSentInShortPages(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for i := range 6 {
		api.Update(Pilot, Vars{"remarks": strings.Repeat(strconv.Itoa(i), 400_000)})
	}
	pilot := open(api, Pilot)
	Equal(t, pilot.get("/users/"+Pilot+"/data.json").Get("history.*.version"), []int{7, 6, 5, 4, 3, 2, 1})
	for _, path := range []string{"/api/v1/auditlogs/User/" + Pilot, "/api/v1/auditlogs/User"} {
		Equal(t, len(api.As(Pilot).Get(path).Get("*.RecordId").([]any)), 7, path)
	}
	Contains(t, pilot.get("/users/"+Pilot).Body, "after=v6")
	Equal(t, len(api.GraphQL(`{ user(id: "`+Pilot+`") { history { nodes { fields { after } } } } }`, nil).Get("data.user.history.nodes").([]any)), 7)

	// The first part must leave before the last page is read.
	proxy := dbtest.NewProxy(t, api.DatabaseURL)
	for i := range 10 {
		api.Update(Pilot, Vars{"remarks": strings.Repeat(strconv.Itoa(i%2), 900_000)})
	}
	request, _ := http.NewRequestWithContext(t.Context(), "GET", Serve(t, proxy.URL).URL+"/console/users/"+Pilot+"/data.json", nil)
	request.Header.Set("Cookie", pilot.cookie)
	response, err := api.HTTP.Do(request)
	Equal(t, err, nil)
	defer response.Body.Close()
	proxy.Set(dbtest.Away)
	_, err = io.Copy(io.Discard, response.Body)
	Equal(t, errors.Is(err, io.ErrUnexpectedEOF), true, "a file that broke off must not look whole", err)
}

const oneRow = "Name,Email\nStudent,s@example.org"

func TestStalledUploadsHoldNoPlace(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, ClubAdmin)
	for range 10 {
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(api.URL, "http://"))
		Equal(t, err, nil)
		defer conn.Close()
		_, _ = fmt.Fprintf(conn, "POST /console/users/sheet HTTP/1.1\r\nHost: fls\r\nCookie: %s\r\nExpect: 100-continue\r\n"+
			"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 1000\r\n\r\n", admin.cookie)
		status, _ := bufio.NewReader(conn).ReadString('\n')
		Contains(t, status, "100 Continue")
	}
	Equal(t, []int{admin.upload(oneRow).Status, open(api, OtherAdmin).upload(oneRow).Status}, []int{200, 200})
}

func TestAClubHasTwoPlacesForListsWhetherPastedOrNot(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, ClubAdmin)
	admin.upload(oneRow)
	// Each of the club's lists now waits to be stored, and holds its place meanwhile.
	holder, err := dbtest.Open(t, api.DatabaseURL).BeginTx(t.Context(), nil)
	Equal(t, err, nil)
	_, err = holder.ExecContext(t.Context(), "SELECT FROM submissions FOR UPDATE")
	Equal(t, err, nil)
	waiting := func() int {
		count, _ := strconv.Atoi(api.SQL("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"))
		return count
	}
	var lists sync.WaitGroup
	for range 5 {
		lists.Go(func() { admin.post("/users/sheet", url.Values{"cells": {oneRow}}) })
		lists.Go(func() { admin.upload(oneRow) })
	}
	Eventually(t, "two lists wait", func() bool { return waiting() >= 2 })
	for range 5 { // Meanwhile the others have every chance to get that far too.
		Equal(t, waiting() <= 2, true, "lists that wait")
		Equal(t, open(api, OtherAdmin).upload(oneRow).Status, 200)
	}
	Equal(t, holder.Rollback(), nil)
	lists.Wait()
}

func TestRemarksBeyondComparingAreNamedAsTheCause(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SQL("UPDATE users SET remarks = repeat('x', 6000000) WHERE club_id = ? RETURNING 1", Club)
	Contains(t, open(api, ClubAdmin).upload("Name,Email,Remarks\nStudent,s@example.org,new").Body, "remarks are too long to be compared")
	Equal(t, open(api, ClubAdmin).upload(oneRow).Status, 200)
}
