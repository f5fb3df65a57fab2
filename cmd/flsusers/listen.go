package main

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"net/url"
	"os"
	"strconv"

	"flsusers/server"
)

type networkFlags struct {
	Listen        string `default:"127.0.0.1:8080" help:"The address to serve on. A port alone is on 127.0.0.1."`
	MetricsListen string `placeholder:"ADDRESS" help:"Serve Prometheus metrics on this address."`
	TLSCert       string `name:"tls-cert" and:"tls" placeholder:"FILE" help:"Serve HTTPS with this PEM certificate chain."`
	TLSKey        string `name:"tls-key" and:"tls" placeholder:"FILE" help:"The certificate's PEM key."`
}

func (f networkFlags) listen(ctx context.Context, loopbackOnly bool) (listeners server.Listeners, err error) {
	address, err := net.ResolveTCPAddr("tcp", withHost(f.Listen))
	if err != nil {
		return listeners, fmt.Errorf("--listen: %w", err)
	}
	if loopbackOnly && !address.IP.IsLoopback() {
		return listeners, fmt.Errorf("--demo has well-known passwords, so it serves only on a loopback address, which %s is not", f.Listen)
	}
	if f.TLSCert != "" {
		certificate, err := tls.LoadX509KeyPair(f.TLSCert, f.TLSKey)
		if err != nil {
			return listeners, fmt.Errorf("--tls-cert and --tls-key: %w", err)
		}
		listeners.TLS = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	}
	var config net.ListenConfig
	if listeners.Public, err = config.Listen(ctx, "tcp", address.String()); err != nil {
		return listeners, fmt.Errorf("%w: is another flsusers running? Stop it, or choose another address with --listen", err)
	}
	if f.MetricsListen != "" {
		if listeners.Metrics, err = config.Listen(ctx, "tcp", withHost(f.MetricsListen)); err != nil {
			return listeners, fmt.Errorf("--metrics-listen: %w", err)
		}
	}
	return listeners, nil
}

// withHost takes a port alone for one on loopback, which is the safe reading.
func withHost(address string) string {
	if _, err := strconv.ParseUint(address, 10, 16); err == nil {
		return "127.0.0.1:" + address
	}
	return address
}

// urlOf is where the listeners answer, seen from this machine.
func urlOf(listeners server.Listeners) *url.URL {
	listening := &url.URL{Scheme: "http", Host: listeners.Public.Addr().String()}
	if listeners.TLS != nil {
		listening.Scheme = "https"
	}
	return listening
}

// addressInEnvironment is where the variables tell `serve` to answer, for a command that has no flags for that.
// It has no host if they do not say.
func addressInEnvironment() *url.URL {
	address := &url.URL{Scheme: "http"}
	if os.Getenv("FLSUSERS_TLS_CERT") != "" {
		address.Scheme = "https"
	}
	listen := withHost(os.Getenv("FLSUSERS_LISTEN"))
	if _, port, err := net.SplitHostPort(listen); err == nil && port != "0" {
		address.Host = listen
	}
	return address
}
