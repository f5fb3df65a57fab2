package server

import (
	"context"
	"errors"
	"fmt"
	stdlog "log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"flsusers/internal/telemetry"
	"flsusers/rest"
)

// ParseOldServer checks where the old server is reached.
func ParseOldServer(text string) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(text))
	isWeb := err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != ""
	if !isWeb || u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return nil, errors.New("expected a URL such as http://127.0.0.1:8081, under which the old server has its /api/")
	}
	return u, nil
}

var (
	// ourResources are those under /api/v1/ that are about users, or that the user forms choose from.
	ourResources = []string{"users", "token", "userroles", "useraccountstates", "languages"}
	ourEntities  = []string{"user", "users", "userrole", "userroles"}
	plainQuery   = regexp.MustCompile(`^[a-z0-9_=&.:-]*$`)
	plainWord    = regexp.MustCompile(`^[a-z0-9_-]+$`)
	apiVersion   = regexp.MustCompile(`^v\d+$`)
	// wayBack matches what a server might take for "." or "..", or decode once more into that or into a slash.
	wayBack = regexp.MustCompile(onlyDots + "|" + escapedTwice + "|" + lookAlikes)
)

const (
	onlyDots     = `^[\s.]*\.[\s.]*([;:].*)?$`
	escapedTwice = `%(2e|2f|5c|25|u)`
	// lookAlikes are the backslash, control characters, and Unicode's other dots and slashes.
	lookAlikes = `[\\\x00-\x1f\x{FF0E}\x{FF0F}\x{FF3C}\x{2024}\x{2025}\x{2044}\x{2215}]`
)

// isForOldServer guards the old server's user routes, which check no rights. IIS reads many spellings as one path.
// So this does not look for spellings of "users": it lets through only what plainly names something else.
func isForOldServer(u *url.URL) bool {
	if !utf8.ValidString(u.Path) {
		return false
	}
	segments := strings.Split(strings.ToLower(strings.TrimSuffix(u.Path, "/")), "/")
	if len(segments) < 3 || segments[0] != "" || segments[1] != "api" || slices.ContainsFunc(segments, wayBack.MatchString) {
		return false
	}
	route := segments[2:]
	if apiVersion.MatchString(route[0]) {
		route = route[1:]
	}
	if len(route) == 0 || !plainWord.MatchString(route[0]) || slices.Contains(ourResources, route[0]) {
		return false
	}
	return route[0] != "auditlogs" || isOthersAuditLog(route, strings.ToLower(u.RawQuery))
}

// isOthersAuditLog keeps callers from the old log of users, which anyone may read and which holds password hashes.
func isOthersAuditLog(route []string, query string) bool {
	isOursOrOdd := func(segment string) bool {
		return slices.Contains(ourEntities, segment) || !plainWord.MatchString(segment)
	}
	// Web API prefers a query's entityName to that in the path.
	mayNameEntity := !plainQuery.MatchString(query) || strings.Contains(query, "entityname")
	return !mayNameEntity && !slices.ContainsFunc(route, isOursOrOdd)
}

// oldServerPatience bounds only the connecting. An answer may take as long as its caller waits.
const oldServerPatience = 2 * time.Second

// oldServer forwards requests as they come, with their token.
type oldServer struct {
	*httputil.ReverseProxy
	transport *http.Transport
}

func newOldServer(config Config) *oldServer {
	transport := &http.Transport{
		DialContext:         (&net.Dialer{Timeout: oldServerPatience}).DialContext,
		TLSHandshakeTimeout: oldServerPatience,
		DisableCompression:  true,
		MaxIdleConnsPerHost: 32,
		IdleConnTimeout:     time.Minute,
	}
	proxy := &httputil.ReverseProxy{
		Transport:     transport,
		FlushInterval: -1,
		ErrorLog:      stdlog.New(anonymousLog{config.Log}, "", 0),
	}
	proxy.Rewrite = func(r *httputil.ProxyRequest) {
		r.SetURL(config.OldServer)
		r.Out.URL.RawQuery = r.In.URL.RawQuery // ReverseProxy drops the parameters that Go cannot parse.
		r.SetXForwarded()
		// With these, a request could reach another path than the one that was checked.
		for _, header := range []string{"X-Original-Url", "X-Rewrite-Url", "Upgrade", "Connection"} {
			r.Out.Header.Del(header)
		}
		r.Out.Header.Del("Expect") // After a "100 Continue", ReverseProxy would forget our headers.
	}
	proxy.ModifyResponse = func(response *http.Response) error {
		for name := range response.Header {
			if strings.HasPrefix(name, "Access-Control-") { // Ours are set already, and browsers refuse two.
				response.Header.Del(name)
			}
		}
		// The old server labels JSON as text/html for a browser, and quotes the request in it. That must not run on the console's origin.
		response.Header.Set("Content-Security-Policy", "default-src 'none'; sandbox allow-downloads")
		own := strings.TrimSuffix(config.OldServer.String(), "/") + "/"
		if path, isOwn := strings.CutPrefix(response.Header.Get("Location"), own); isOwn && config.PublicURL != nil {
			response.Header.Set("Location", config.PublicURL.String()+"/"+path)
		}
		return nil
	}
	proxy.ErrorHandler = func(w http.ResponseWriter, r *http.Request, err error) {
		requestID := telemetry.RequestFrom(r.Context()).ID
		if !errors.Is(err, context.Canceled) {
			config.Log.Warn("no answer from the old server", "request_id", requestID, "error", withoutAddresses(err.Error()))
		}
		rest.Refuse(w, r, http.StatusBadGateway, fmt.Sprintf("The old server does not answer. (request %s)", requestID))
	}
	return &oldServer{proxy, transport}
}

func (o *oldServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	telemetry.RequestFrom(r.Context()).SetRoute("old-server", "/api/")
	connection := http.NewResponseController(w)
	_ = connection.SetReadDeadline(time.Time{}) // A connection that takes no deadline has none.
	_ = connection.SetWriteDeadline(time.Time{})
	if r.ProtoMajor == 1 && r.ContentLength != 0 {
		// The answer may start before the body has been read. net/http then cannot reuse the connection safely,
		// and waits for the rest of the body before it closes it.
		_ = connection.EnableFullDuplex()
		w.Header().Set("Connection", "close")
		defer func() { _ = connection.SetReadDeadline(time.Now().Add(oldServerPatience)) }()
	}
	o.ReverseProxy.ServeHTTP(w, r)
}
