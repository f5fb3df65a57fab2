package upload_test

import (
	"bufio"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

const oneRow = "Name,Email\nStudent,s@example.org"

func TestStalledUploadsHoldNoPlace(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	for range 10 {
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(api.URL, "http://"))
		Equal(t, err, nil)
		defer conn.Close()
		_, _ = fmt.Fprintf(conn, "POST /console/users/sheet HTTP/1.1\r\nHost: fls\r\nCookie: %s\r\nExpect: 100-continue\r\n"+
			"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 1000\r\n\r\n", admin.Cookie)
		status, _ := bufio.NewReader(conn).ReadString('\n')
		Contains(t, status, "100 Continue")
	}
	Equal(t, []int{upload(admin, oneRow).Status, upload(Open(api, OtherAdmin), oneRow).Status}, []int{200, 200})
}

func TestAClubHasTwoPlacesForListsWhetherPastedOrNot(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	upload(admin, oneRow)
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
		lists.Go(func() { admin.Post("/users/sheet", url.Values{"cells": {oneRow}}) })
		lists.Go(func() { upload(admin, oneRow) })
	}
	Eventually(t, "two lists wait", func() bool { return waiting() >= 2 })
	for range 5 { // Meanwhile the others have every chance to get that far too.
		Equal(t, waiting() <= 2, true, "lists that wait")
		Equal(t, upload(Open(api, OtherAdmin), oneRow).Status, 200)
	}
	Equal(t, holder.Rollback(), nil)
	lists.Wait()
}

func TestRemarksBeyondComparingAreNamedAsTheCause(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SQL("UPDATE users SET remarks = repeat('x', 6000000) WHERE club_id = ? RETURNING 1", Club)
	admin := Open(api, ClubAdmin)
	preview := upload(admin, "Member number,Name,Email,Remarks\n7,Student,s@example.org,new")
	Equal(t, groupsIn(preview), "new")
	Contains(t, choose(admin, preview, "column4", "remarks").Body, "remarks are too long to be compared")
}
