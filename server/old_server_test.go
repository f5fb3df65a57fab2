package server_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"flsusers/server"
	. "flsusers/server/apitest"
)

func startBeside(t *testing.T, old http.HandlerFunc) (*API, *httptest.Server) {
	t.Helper()
	behind := httptest.NewServer(old)
	t.Cleanup(behind.Close)
	return Start(t, func(c *server.Config) {
		c.OldServer, _ = url.Parse(behind.URL + "/fls")
		c.CORSOrigins = []string{"https://app.example.org"}
	}), behind
}

func echo(w http.ResponseWriter, r *http.Request) {
	size, _ := io.Copy(io.Discard, r.Body)
	w.Header().Set("Access-Control-Allow-Origin", "*")
	w.Header().Set("Location", "http://"+r.Host+"/fls/api/v1/flights/1")
	w.WriteHeader(http.StatusTeapot)
	_, _ = fmt.Fprint(w, r.Method, " ", r.RequestURI, " ", r.Header.Get("Authorization"), " ", size, r.Header.Get("X-Original-Url"))
}

func TestWhatIsNotAboutUsersIsForwarded(t *testing.T) {
	t.Parallel()
	api, _ := startBeside(t, echo)
	for _, path := range []string{
		"/api/v1/flights/gliderflights/page/0/100?a=1;b=%zz", "/API/V1/Clubs/my/", "/api/v1/persons/listitems/true", "/api/v1/persons/my",
		"/api/v1/translations?lang=de", "/api/v1/auditlogs/Flight/" + Nothing + "?xml=true",
		"/api/v1/locations/HB%2D1234%20%C3%A4/users", "/api/v2/flights",
	} {
		Equal(t, api.Get(path).Body, "GET /fls"+path+" Bearer demo 0")
	}
	answer := api.Do("POST", "/api/v1/flights", strings.Repeat("x", 3<<20),
		"Origin", "https://app.example.org", "X-Original-URL", "/api/v1/users", "Expect", "100-continue")
	Contains(t, answer.Header.Get("Content-Security-Policy"), "sandbox")
	Equal(t, []any{answer.Status, answer.Body}, []any{418, "POST /fls/api/v1/flights Bearer demo 3145728"})
	Equal(t, answer.Header.Values("Access-Control-Allow-Origin"), []string{"*"})
	Equal(t, answer.Header.Get("Location"), api.URL+"/api/v1/flights/1")
	for _, path := range []string{"users/my", "userroles", "useraccountstates", "languages", "auditlogs/overview/User/" + Pilot} {
		Equal(t, api.Get("/api/v1/"+path).Status, 200, path)
	}
}

func TestForwardedRoutesKeepTheOldServersCORS(t *testing.T) {
	t.Parallel()
	const homepage, app = "https://club.example.org", "https://app.example.org"
	api, old := startBeside(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, "trialflights") {
			w.Header().Set("Access-Control-Allow-Origin", "*")
			w.Header().Set("Access-Control-Allow-Headers", r.Header.Get("Access-Control-Request-Headers"))
		}
	})
	allowed := func(method, path, origin string) []string {
		return api.Do(method, "/api/v1/"+path, "", "Origin", origin, "Access-Control-Request-Method", "POST").Header.Values("Access-Control-Allow-Origin")
	}
	for _, method := range []string{"OPTIONS", "POST"} {
		Equal(t, allowed(method, "trialflightsregistrations", homepage), []string{"*"}, method)
		Equal(t, allowed(method, "flights", app), []string{app}, method)
		Equal(t, allowed(method, "flights", homepage), nil, method)
		Equal(t, allowed(method, "users", homepage), nil, method)
	}
	old.Close()
	Equal(t, allowed("POST", "flights", app), []string{app}, "the 502 can be read")
}

func TestOnlyAWebServerOnThisMachineSaysWhoCalls(t *testing.T) {
	t.Parallel()
	api, _ := startBeside(t, func(w http.ResponseWriter, r *http.Request) {
		for _, name := range []string{"For", "Proto", "Host", "Port"} {
			_, _ = fmt.Fprint(w, r.Header.Values("X-Forwarded-"+name))
		}
	})
	sent := []string{"X-Forwarded-For", "192.0.2.7", "X-Forwarded-Proto", "https", "X-Forwarded-Host", "fls.example.org", "X-Forwarded-Port", "443"}
	Equal(t, api.Get("/api/v1/flights", sent...).Body, "[192.0.2.7][https][fls.example.org][443]")

	remote := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.RemoteAddr, r.Host = "198.51.100.1:4000", "direct.example.org"
		api.Server.ServeHTTP(w, r)
	}))
	defer remote.Close()
	Equal(t, NewClient(t, remote.URL, "").Get("/api/v1/flights", sent...).Body, "[198.51.100.1][http][direct.example.org][]")
}

func TestUsersAreNeverForwarded(t *testing.T) {
	t.Parallel()
	api, _ := startBeside(t, func(_ http.ResponseWriter, r *http.Request) { t.Errorf("the old server got %s", r.RequestURI) })
	for _, path := range []string{
		"/Token", "/api/../Token", "/api/v1/token", "/api/v1/users", "/api/v1/USERS/x/y/z", "/api/v1/%75sers/x", "/api/v1/%2575sers/x", "/api/v1/%u0075sers/x",
		"/api/v1//users/x", "/api//v1/users/x", "//api/v1/users/x", "/api/v1/./users/x", "/api/./v1/users/x", "/api/v1/flights/../users/x",
		"/api/v1/flights/%2e%2e/users/x", "/api/v1/flights/%252e%252e/users/x", "/api/v1/flights%2f..%2fusers/x", "/api/v1/flights/..%5cusers/x",
		`/api/v1/flights/x\..\..\users/x`, "/api/v1/flights/..;/users/x", "/api/v1/flights/..%20/users/x", "/api/v1/flights/%EF%BC%8E%EF%BC%8E/users/x",
		"/api/v1/flights/%c0%ae%c0%ae/users/x", "/api/v1/flights/../../../Token", "/api/v1/users./x", "/api/v1/users%20/x", "/api/v1/users;a/x", "/api/v1/users%00/x",
		"/api/v1/users.json", "/api/v1/u%C5%BFers/x", "/api/v1/(S(a))/users/x", "/api/v1./users/x", "/api/v2/users/x", "/api/users/x",
		"/api/v1/auditlogs/user/x", "/api/v1/auditlogs/User%20/x", "http://127.0.0.1/api/v1/users/x", "/api/v1/flights/../users/x?/flights",
		"/api/v1/auditlogs/Flight?entityName=User", "/api/v1/auditlogs/Flight?%65ntityName=User", "/api/v1/auditlogs/UserRole",
	} {
		for _, method := range []string{"GET", "PUT", "POST", "PATCH"} {
			conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(api.URL, "http://"))
			Equal(t, err, nil)
			_, _ = fmt.Fprintf(conn, "%s %s HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer demo\r\nX-HTTP-Method-Override: PUT\r\n\r\n", method, path)
			status, _ := bufio.NewReader(conn).ReadString('\n')
			Contains(t, status, "HTTP/1.1 ")
			_ = conn.Close()
		}
	}
}

func TestForwardingStreamsBothWaysAndOutlastsOurTimeOuts(t *testing.T) {
	t.Parallel()
	api, _ := startBeside(t, func(w http.ResponseWriter, r *http.Request) {
		connection := http.NewResponseController(w)
		_ = connection.EnableFullDuplex()
		for lines := bufio.NewScanner(r.Body); lines.Scan(); {
			_, _ = fmt.Fprintln(w, "got", lines.Text())
			_ = connection.Flush()
		}
	})
	impatient := httptest.NewUnstartedServer(api.Server)
	impatient.Config.ReadTimeout, impatient.Config.WriteTimeout = time.Second, time.Second
	impatient.Start()
	defer impatient.Close()

	body, send := io.Pipe()
	defer func() { _ = send.Close() }()
	go func() { _, _ = fmt.Fprintln(send, "first") }()
	request, _ := http.NewRequestWithContext(t.Context(), "POST", impatient.URL+"/api/v1/flights", body)
	response, err := impatient.Client().Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	lines := bufio.NewScanner(response.Body)
	Equal(t, []any{lines.Scan(), lines.Text()}, []any{true, "got first"})
	time.Sleep(1500 * time.Millisecond)
	_, _ = fmt.Fprintln(send, "second")
	Equal(t, []any{lines.Scan(), lines.Text()}, []any{true, "got second"})
}

func TestOurRoutesGoOnWhileTheOldServerIsAway(t *testing.T) {
	t.Parallel()
	api, old := startBeside(t, echo)
	old.Close()
	answer := api.Get("/api/v1/clubs/my")
	Equal(t, answer.Status, 502)
	Contains(t, answer.Body, `{"Message":"The old server does not answer.`, answer.Header.Get("X-Request-Id"))
	unread, err := http.Post(api.URL+"/api/v1/flights", "application/json", strings.NewReader("{}")) //nolint:noctx // The 502 is prompt.
	if err != nil {
		t.Fatal(err)
	}
	defer unread.Body.Close()
	Equal(t, []any{unread.StatusCode, unread.Close}, []any{502, true}, "a connection with an unread body is not kept")
	Contains(t, api.Get("/api/v1/clubs/my?xml=true").Body, "<Error><Message>The old server")
	Equal(t, []int{api.Get("/api/v1/users/my").Status, api.Get("/readyz").Status}, []int{200, 200})
}
