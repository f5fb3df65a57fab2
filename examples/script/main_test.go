package main

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func TestItListsTheClubWithAReadOnlyToken(t *testing.T) {
	api := Start(t)
	script := exec.CommandContext(t.Context(), "go", "run", ".")
	script.Env = append(os.Environ(), "FLS_URL="+api.URL, "FLS_TOKEN="+api.As(ClubAdmin).NewAPIToken(demo.Password, true).Token)
	output, err := script.CombinedOutput()
	Equal(t, err, nil, string(output))
	Contains(t, string(output), "pilot pilot@example.org\n")
	Lacks(t, string(output), "otheradmin")
}

func TestItSyncsOnceAlthoughAnAnswerIsLost(t *testing.T) {
	api := Start(t)
	service, _ := url.Parse(api.URL)
	proxy := httputil.NewSingleHostReverseProxy(service)
	var tries atomic.Int32
	proxy.ModifyResponse = func(answer *http.Response) error {
		if tries.Add(1) == 1 {
			answer.StatusCode = http.StatusBadGateway
		}
		return nil
	}
	line := httptest.NewServer(proxy)
	defer line.Close()
	made := api.As(ClubAdmin).Act("createApiToken", Vars{"name": "sync", "password": demo.Password, "membersOnly": true}, "token")
	for _, want := range []string{"created [winch instructor], updated [], unchanged 0", "created [], updated [], unchanged 2"} {
		script := exec.CommandContext(t.Context(), "go", "run", ".", "members.csv")
		script.Env = append(os.Environ(), "FLS_URL="+line.URL, "FLS_TOKEN="+made.Text("data.result.token"))
		output, err := script.CombinedOutput()
		Equal(t, err, nil, string(output))
		Contains(t, string(output), want)
	}
	Equal(t, tries.Load(), 3)
}

func TestItRefusesOtherColumnsAndSaysWhoIsLockedOut(t *testing.T) {
	api := Start(t)
	token, path := api.As(ClubAdmin).Token, filepath.Join(t.TempDir(), "members.csv")
	const first, second = "1,winch,Winch Driver,w@example.org\n", "2,tow,Tow Pilot,t@example.org\n"
	for _, night := range []struct{ list, want string }{
		{"\ufeff" + strings.ReplaceAll(strings.ToLower(header)+"\r\n"+first+second, ",", ";"), "created [winch tow]"},
		{first + second, "first line must be"},
		{"Member number,Name,User name,Email\n" + first + second, "first line must be"},
		{header + "\n" + first + "2,tow,Tow Pilot,none", `member "2", Tow Pilot: Email: This is not a valid email address.`},
		{header + "\n" + first + "2,tow,\xc9l\xe8ve,t@example.org", "UTF-8"},
		{header + "\n" + first, "updated [], unchanged 1, no longer listed [tow (disabled)]"},
		{header + "\n" + first + second, "listed but cannot sign in [tow (disabled)]"},
	} {
		Equal(t, os.WriteFile(path, []byte(night.list), 0o600), nil)
		script := exec.CommandContext(t.Context(), "go", "run", ".", path)
		script.Env = append(os.Environ(), "FLS_URL="+api.URL, "FLS_TOKEN="+token)
		output, _ := script.CombinedOutput()
		Contains(t, string(output), night.want)
	}
}
