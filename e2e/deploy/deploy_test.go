//go:build deploy

// Package deploy runs the files of examples/deploy, with only their paths, ports and rates changed.
package deploy

import (
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"flsusers/db/dbtest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

// example reads a file, and replaces texts that come in pairs.
func example(t *testing.T, name string, pairs ...string) string {
	t.Helper()
	content, err := os.ReadFile("../../examples/deploy/" + name)
	Equal(t, err, nil)
	return strings.NewReplacer(pairs...).Replace(string(content))
}

func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	Equal(t, os.WriteFile(path, []byte(content), 0o644), nil)
	return path
}

func TestSystemdTakesTheUnits(t *testing.T) {
	dir, verify := t.TempDir(), []string{"verify"}
	for _, name := range []string{"flsusers.service", "flsusers-backup.service", "flsusers-backup.timer"} {
		verify = append(verify, write(t, dir, name, example(t, name, "/usr/local/bin/flsusers", "/bin/true")))
	}
	complaints, err := exec.CommandContext(t.Context(), "systemd-analyze", verify...).CombinedOutput()
	Equal(t, err, nil, string(complaints))
	Lacks(t, string(complaints), "flsusers")
}

func TestTheNightlyCommandMakesABackup(t *testing.T) {
	program, dir := Build(t), t.TempDir()
	// systemd turns $$ into $, and %% into %.
	unit := example(t, "flsusers-backup.service", "/usr/local/bin/flsusers", program.Path, "$$", "$", "%%", "%")
	nightly := exec.CommandContext(t.Context(), "sh", "-c", regexp.MustCompile(`ExecStart=(.*)`).FindStringSubmatch(unit)[1])
	nightly.Env = append(strings.Fields(regexp.MustCompile(`#.*`).ReplaceAllString(example(t, "flsusers.env"), "")),
		"PATH="+os.Getenv("PATH"), "STATE_DIRECTORY="+dir, "DATABASE_URL="+dbtest.Demo(t))
	output, err := nightly.CombinedOutput()
	Equal(t, err, nil, string(output))
	files, _ := filepath.Glob(filepath.Join(dir, "[MTWFS]??.dump"))
	Equal(t, len(files), 1)
	Contains(t, program.Run(t, "", "restore", files[0], "--database-url", dbtest.Empty(t)), "0 Restored 5 users")
}

// mainConfig stands for the nginx.conf of a distribution.
const mainConfig = `daemon off; pid DIR/pid; events {}
http {
	access_log DIR/access.log;
	client_body_temp_path DIR/body; proxy_temp_path DIR/proxy; fastcgi_temp_path DIR/fastcgi; uwsgi_temp_path DIR/uwsgi; scgi_temp_path DIR/scgi;
	include DIR/site.conf;
}`

// startSite returns a client of the site, the folder with nginx's logs, and the address without HTTPS.
// It sets the path prefix and adds routes to the location line, as the README says. Both may be empty.
func startSite(t *testing.T, oldServer, prefix, routes string) (site Client, dir, plain string) {
	dir = OpenDir(t)
	secure, plain := "127.0.0.1:"+FreePort(t), "127.0.0.1:"+FreePort(t)
	settings := example(t, "flsusers.env", "postgres://flsusers:password@127.0.0.1/flsusers", dbtest.Empty(t),
		"fls.example.org", secure+prefix,
		"http://127.0.0.1:8081", oldServer, "smtp://user:password@mail.example.org:587", StartMailServer(t, "smtp").URL)
	program := Build(t)
	program.Prepare = func(cmd *exec.Cmd) {
		cmd.Env = append(cmd.Env, strings.Split(strings.TrimSpace(settings), "\n")[1:]...)
	}
	service := program.Serve(t, "--demo", "--request-timeout", "1m")

	donor := httptest.NewTLSServer(nil) // It has a certificate for 127.0.0.1, and a client that trusts it.
	donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	Equal(t, err, nil)
	write(t, dir, "privkey.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	write(t, dir, "fullchain.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw})))
	write(t, dir, "index.html", "the web client")
	write(t, dir, "site.conf", example(t, "nginx.conf", "/etc/letsencrypt/live/fls.example.org", dir, "/var/www/fls", dir, "/var/log/nginx", dir,
		"listen 80", "listen "+plain, "listen 443", "listen "+secure, "127.0.0.1:8080", strings.TrimPrefix(service.URL, "http://"),
		"location ~* ^/(", "location ~* ^"+prefix+"/("+routes,
		"rate=10r/s", "rate=1r/m", "rate=60r/m", "rate=1r/m")) // However slow the machine, it then reaches each limit.

	config := write(t, dir, "nginx.conf", strings.ReplaceAll(mainConfig, "DIR", dir))
	nginx := exec.CommandContext(t.Context(), "/usr/sbin/nginx", "-c", config, "-e", filepath.Join(dir, "error.log"))
	nginx.Cancel, nginx.WaitDelay, nginx.Stderr = func() error { return nginx.Process.Signal(os.Interrupt) }, time.Minute, os.Stderr
	Equal(t, nginx.Start(), nil)
	t.Cleanup(func() { _ = nginx.Wait() })

	site = NewClient(t, "https://"+secure, demo.Token)
	site.HTTP = donor.Client()
	site.HTTP.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	Eventually(t, "nginx answers", func() bool { return site.Get("/").Status == http.StatusOK })
	Equal(t, site.Get("/").Body, "the web client")
	site.URL += prefix
	return site, dir, plain
}

func TestTheSiteInARealNginx(t *testing.T) {
	for name, prefix := range map[string]string{"at the root": "", "under a prefix": "/fls/users"} {
		t.Run(name, func(t *testing.T) { testSite(t, prefix) })
		t.Run(name+" with the playground", func(t *testing.T) { testPlayground(t, prefix) })
	}
}

func testPlayground(t *testing.T, prefix string) {
	const route = "playground(/|$)|"
	Contains(t, example(t, "README.md"), route)
	site, _, _ := startSite(t, "http://127.0.0.1:"+FreePort(t), prefix, route)
	site = site.WithToken("")
	site.HTTP.CheckRedirect = nil

	for _, typed := range []string{"/playground", "/playground/", "/graphql"} {
		Contains(t, site.Get(typed, "Accept", "text/html").Body, "flsusers playground")
	}
	// The page's addresses are relative, so a browser looks for them beside /playground.
	links := regexp.MustCompile(`(?:src|href)="([^":]+)"`).FindAllStringSubmatch(site.Get("/playground").Body, -1)
	Equal(t, len(links), 4)
	for _, link := range links {
		Equal(t, site.Get("/"+link[1]).Status, http.StatusOK, link[1])
	}
	Equal(t, site.WithToken(demo.Token).SSE(`{ viewer { userName } }`, nil).Next().Get("data.viewer.userName"), "admin")
}

func testSite(t *testing.T, prefix string) {
	old := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		size, _ := io.Copy(io.Discard, r.Body)
		_, _ = fmt.Fprint(w, "old ", r.Header.Get("X-Forwarded-Proto"), " ", r.Header.Get("X-Forwarded-For"), " ", size)
	}))
	defer old.Close()
	site, dir, plain := startSite(t, old.URL, prefix, "")

	Equal(t, site.WithToken("").Get("/readyz").Body, "ok\n")
	Equal(t, site.Get("/playground").Status, http.StatusNotFound)
	Equal(t, site.Get("/playground/playground.js").Status, http.StatusNotFound)
	unencrypted := site
	unencrypted.URL = "http://" + plain
	Equal(t, unencrypted.Get("/console/").Header.Get("Location"), "https://fls.example.org/console/")
	Equal(t, site.Get("/api/v1/users/my").Get("UserName"), "admin")
	Equal(t, site.Do("POST", "/api/v1/flights", strings.Repeat("x", 2<<20), "X-Forwarded-For", "192.0.2.1").Body, "old https 127.0.0.1 2097152")

	const subscription = `subscription($after: Cursor) { userChanged(after: $after) { change { userId } } }`
	now := Vars{"after": site.GraphQL(`{ changeCursor }`, nil).Get("data.changeCursor")}
	streams := []*Stream{site.SSE(subscription, now), site.WebSocket(subscription, now)}
	site.Update(Pilot, Vars{"remarks": "through nginx"})
	for _, stream := range streams {
		Equal(t, stream.Next().Get("data.userChanged.change.userId"), Pilot)
	}

	link := site.Act("createPasswordLink", Vars{"id": Pilot}, "link").Text("data.result.link")
	Contains(t, site.Get(strings.TrimPrefix(link, site.URL)).Body, "Choose a password")
	signedIn := site.Do("POST", "/console/sign-in", "userName=pilot&password=demo-password",
		"Origin", strings.TrimSuffix(site.URL, prefix), "Content-Type", "application/x-www-form-urlencoded")
	Contains(t, signedIn.Header.Get("Set-Cookie"), "flsusers_session=", "Secure")

	wiki := site.NewApp(nil)
	wiki.HTTP = site.HTTP
	Equal(t, site.Get("/.well-known/openid-configuration").Get("issuer"), site.URL)
	Contains(t, wiki.Authorize("", "state", strings.Repeat("x", 3000)).Get("next"), "/authorize?")
	Equal(t, wiki.UserInfo(wiki.TokensFor(site.Token)).Get("sub"), Admin)

	const lastSignIn = `{ securityLog(first: 1, filter: {kinds: ["SIGNED_IN"]}) { nodes { requestId } } }`
	requestID := site.GraphQL(lastSignIn, nil).Text("data.securityLog.nodes.0.requestId")

	expectLimit(t, site, "POST", "/tOKEN/")
	Equal(t, site.Do("POST", "/oidc/token", "").Status == http.StatusTooManyRequests, false, "an app's request is no sign-in")
	expectLimit(t, site, "POST", "/console/sign-in")
	expectLimit(t, site, "POST", "/console/users/new")
	expectLimit(t, site, "GET", "/graphql")
	expectLimit(t, site, "GET", "/oidc/userinfo")
	Equal(t, site.Get("/readyz").Status, http.StatusOK)
	Equal(t, site.Get("/api/v1/users/my").Status, http.StatusOK)
	log, _ := os.ReadFile(filepath.Join(dir, "access.log"))
	Contains(t, string(log), "GET / ")
	Lacks(t, string(log), "code=")

	// The security log leads to the address from which someone signed in.
	log, _ = os.ReadFile(filepath.Join(dir, "flsusers.log"))
	Contains(t, string(log), " "+requestID+` 127.0.0.1 POST "`+prefix+`/console/sign-in" 303`, `/console/choose-password" 200`)
	Lacks(t, string(log), "code=", "?")
}

// expectLimit repeats a request until nginx refuses it.
func expectLimit(t *testing.T, site Client, method, path string) {
	t.Helper()
	const farAboveAnyBurst = 300
	for range farAboveAnyBurst {
		answer := site.WithToken("").Do(method, path, "")
		if answer.Status == http.StatusTooManyRequests && strings.Contains(answer.Body, "nginx") {
			return
		}
	}
	t.Errorf("%s %s is not limited", method, path)
}
