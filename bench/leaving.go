package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
)

const (
	disabling  = "leaving: disabling 500 members at three apps"
	allNotices = "leaving: until all 1,500 notices have arrived"
	// appsOfALeaver is how many apps each member is signed in at.
	appsOfALeaver = 3
)

// logoutReceiver stands for the apps. It runs in this process, and its work is not left out.
type logoutReceiver struct {
	// told has the id of each sign-in whose end was reported.
	told sync.Map
}

func (l *logoutReceiver) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	signInID, err := signInOf(request.PostFormValue("logout_token"))
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	l.told.Store(signInID, true)
}

// signInOf reads an ID token or a logout token, and does not check its signature.
func signInOf(token string) (string, error) {
	signed, err := jwt.ParseSigned(token, []jose.SignatureAlgorithm{jose.RS256})
	if err != nil {
		return "", err
	}
	var claims struct {
		SignInID string `json:"sid"`
	}
	err = signed.UnsafeClaimsWithoutVerification(&claims)
	return claims.SignInID, err
}

// await returns once each of the sign-ins has been reported.
func (l *logoutReceiver) await(signInIDs []string) error {
	deadline := time.Now().Add(time.Minute)
	for len(signInIDs) > 0 {
		if _, isTold := l.told.Load(signInIDs[0]); isTold {
			signInIDs = signInIDs[1:]
			continue
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("the end of the sign-in %s was not reported", signInIDs[0])
		}
		time.Sleep(2 * time.Millisecond)
	}
	return nil
}

// measureLeaving times one updateUsers in each round, and the logout notices that it causes. Both times begin with the request.
// It disables users, so it has a site of its own.
func (r *results) measureLeaving(ctx context.Context, main *site) error {
	if !selected(disabling) && !selected(allNotices) {
		return nil
	}
	if main.users < fewRounds()*listSize {
		return fmt.Errorf("%s: it needs %d users", disabling, fewRounds()*listSize)
	}
	s, err := main.newSite(ctx, "leaving", *binary, main.users)
	if err != nil {
		return err
	}
	defer s.service.stop()
	receiver := &logoutReceiver{}
	server := httptest.NewServer(receiver)
	defer server.Close()
	admin, err := dial(ctx, s.service.address, time.Duration(fewRounds())*5*time.Minute)
	if err != nil {
		return err
	}
	defer admin.conn.Close()
	apps := make([]*appSignIn, appsOfALeaver)
	for i := range apps {
		if apps[i], err = admin.createApp(fmt.Sprintf(`"backchannelLogoutUri":"%s/%d"`, server.URL, i)); err != nil {
			return err
		}
	}

	for round := range fewRounds() {
		first := 1 + round*listSize
		signInIDs, err := s.signInMany(ctx, first, apps)
		if err != nil {
			return err
		}
		start := time.Now()
		if err := admin.do(updateManyWith(first, `"accountState":10`)); err != nil {
			return err
		}
		answered := time.Since(start)
		if err := receiver.await(signInIDs); err != nil {
			return err
		}
		arrived := time.Since(start)
		r.addTime(disabling, answered)
		r.addTime(allNotices, arrived)
	}
	return nil
}

// signInMany gives listSize users in a row a session, and a sign-in at each app. It returns the ids of those sign-ins.
func (s *site) signInMany(ctx context.Context, first int, apps []*appSignIn) (signInIDs []string, err error) {
	_, err = s.conn.Exec(ctx, `INSERT INTO tokens SELECT sha256(('session' || n)::bytea), md5(n::text)::uuid, 'infinity'
		FROM generate_series($1::int, $2::int) AS n`, first, first+listSize-1)
	if err != nil {
		return nil, err
	}
	for n := first; n < first+listSize; n++ {
		for _, at := range apps {
			if err := at.signIn("session" + strconv.Itoa(n)); err != nil {
				return nil, err
			}
			signInID, err := signInOf(at.tokens.ID)
			if err != nil {
				return nil, err
			}
			signInIDs = append(signInIDs, signInID)
		}
	}
	return signInIDs, nil
}
