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
	"slices"
	"strings"
	"time"

	"flsusers/graph"
	"flsusers/internal/telemetry"
	"flsusers/internal/web"
	"flsusers/rest"
)

// ParseOldServer checks where the old server is reached.
func ParseOldServer(text string) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(text))
	if err != nil || !web.IsWebAddress(u) || u.RawQuery != "" || u.Fragment != "" {
		return nil, errors.New("expected a URL such as http://127.0.0.1:8081, under which the old server has its /api/")
	}
	return u, nil
}

// oldServerPatience bounds only the connecting. An answer may take as long as its caller waits.
const oldServerPatience = 2 * time.Second

// oldServer forwards requests as they come, with their token.
type oldServer struct {
	*httputil.ReverseProxy
	transport *http.Transport
	browsers  *browserPolicy
	graph     *graph.Service
}

func newOldServer(config Config, browsers *browserPolicy, service *graph.Service) *oldServer {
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
		tellWhoCalls(r)
		// With these, a request could reach another path than the one that was checked.
		for _, header := range []string{"X-Original-Url", "X-Rewrite-Url", "Upgrade", "Connection"} {
			r.Out.Header.Del(header)
		}
		r.Out.Header.Del("Expect") // After a "100 Continue", ReverseProxy would forget our headers.
	}
	proxy.ModifyResponse = func(response *http.Response) error {
		browsers.admit(response.Header, response.Request) // The old server's own CORS headers stay: clubs' homepages rely on them.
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
		browsers.admit(w.Header(), r)
		rest.Refuse(w, r, http.StatusBadGateway, fmt.Sprintf("The old server does not answer. (request %s)", requestID))
	}
	return &oldServer{proxy, transport, browsers, service}
}

// tellWhoCalls passes on the X-Forwarded headers of a web server on this machine. From anyone else they could be forged.
func tellWhoCalls(r *httputil.ProxyRequest) {
	peer, _, _ := net.SplitHostPort(r.In.RemoteAddr)
	isTrusted := web.IsLoopback(peer)
	for name := range r.Out.Header {
		if strings.HasPrefix(name, "X-Forwarded-") && !isTrusted {
			r.Out.Header.Del(name)
		}
	}
	r.SetXForwarded()
	for name, values := range r.In.Header {
		if strings.HasPrefix(name, "X-Forwarded-") && isTrusted {
			r.Out.Header[name] = slices.Clone(values)
		}
	}
}

func (o *oldServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	telemetry.RequestFrom(r.Context()).SetRoute("old-server", "/api/")
	if o.browsers.answersPreflight(r) {
		o.browsers.HandlerFunc(w, r)
		return
	}
	if err := o.graph.CheckForwarding(r); err != nil {
		status := http.StatusServiceUnavailable
		if graph.CodeOf(err) == graph.CodeForbidden {
			status = http.StatusForbidden
		}
		o.browsers.admit(w.Header(), r)
		rest.Refuse(w, r, status, err.Error())
		return
	}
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
