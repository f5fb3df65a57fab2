package webhook

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/tls"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/http"
	"net/netip"
	"strconv"
	"strings"
	"syscall"
	"time"

	"flsusers/internal/refusal"
)

const (
	// patience is how long a receiver may take for one event.
	patience = 15 * time.Second
	// longestReply is read and thrown away, so that the connection can be used again.
	longestReply = 64 << 10
)

// Sender keeps connections to receivers. It uses no proxy, which would hide their addresses, and follows no redirect.
type Sender struct {
	byScheme map[string]*http.Transport
}

// NewSender must be closed.
func NewSender() *Sender {
	return &Sender{map[string]*http.Transport{"http": newTransport(true), "https": newTransport(false)}}
}

var errNotAllowed = errors.New("the address is not allowed")

func newTransport(isPlain bool) *http.Transport {
	// It sees the very address that is dialled, so a name cannot resolve to another one after the check.
	check := func(_, resolved string, _ syscall.RawConn) error {
		if address, err := netip.ParseAddrPort(resolved); err != nil || !mayReach(address.Addr(), isPlain) {
			return errNotAllowed
		}
		return nil
	}
	return &http.Transport{
		DialContext:         (&net.Dialer{Timeout: patience, Control: check}).DialContext,
		TLSHandshakeTimeout: patience,
		MaxIdleConnsPerHost: Max, IdleConnTimeout: 30 * time.Second,
		DisableCompression: true, MaxResponseHeaderBytes: longestReply,
	}
}

// Close ends the idle connections.
func (s *Sender) Close() {
	for _, transport := range s.byScheme {
		transport.CloseIdleConnections()
	}
}

// Send posts an event to a webhook. It returns nil if the receiver has taken it.
func (s *Sender) Send(ctx context.Context, to *Webhook, event Event) *Failure {
	body, err := json.Marshal(event)
	if err != nil {
		return failureOf(err)
	}
	id, now := event.idFor(to.ID), strconv.FormatInt(time.Now().Unix(), 10)
	return s.Post(ctx, to.URL, body, http.Header{
		"Content-Type": {"application/json"},
		"webhook-id":   {id}, "webhook-timestamp": {now}, "webhook-signature": {sign(to.Secret, id+"."+now+".", body)},
	})
}

// Post sends a body that is safe to send twice, to a URL that has passed CheckURL. It returns nil if the receiver has taken it.
func (s *Sender) Post(ctx context.Context, url string, body []byte, header http.Header) *Failure {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(body))
	if err != nil {
		return failureOf(err)
	}
	request.Header = header
	request.Header.Set("User-Agent", "flsusers")
	// Without a value this header is not sent. It lets net/http try again on a new connection, if the receiver has closed an idle one.
	request.Header["Idempotency-Key"] = nil
	response, err := s.byScheme[request.URL.Scheme].RoundTrip(request)
	if err != nil {
		return failureOf(err)
	}
	defer response.Body.Close()
	defer time.AfterFunc(time.Second, cancel).Stop() // The status is all that counts, so a body that drags on is cut off.
	_, _ = io.CopyN(io.Discard, response.Body, longestReply)

	status := new(int32(response.StatusCode)) //nolint:gosec // It has three digits.
	switch response.StatusCode / 100 {
	case 2:
		return nil
	case 3:
		return &Failure{Reason: refusal.ReceiverRedirected, Status: status}
	}
	return &Failure{Reason: refusal.ReceiverRefused, Status: status, RetryAfter: retryAfter(response)}
}

func sign(secret, prefix string, body []byte) string {
	key, _ := base64.StdEncoding.DecodeString(strings.TrimPrefix(secret, secretPrefix)) // NewSecret has made it.
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(prefix))
	mac.Write(body)
	return "v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

// failureOf drops the error's words, which may quote the URL or the reply.
func failureOf(err error) *Failure {
	_, isUnknown := errors.AsType[*net.DNSError](err)
	_, isUntrusted := errors.AsType[*tls.CertificateVerificationError](err)
	network, isNetwork := errors.AsType[net.Error](err)
	switch {
	case errors.Is(err, errNotAllowed):
		return &Failure{Reason: refusal.ReceiverNotAllowed}
	case isUnknown:
		return &Failure{Reason: refusal.ReceiverUnknown}
	case isUntrusted:
		return &Failure{Reason: refusal.ReceiverNotTrusted}
	case isNetwork && network.Timeout():
		return &Failure{Reason: refusal.ReceiverSilent}
	}
	return &Failure{Reason: refusal.ReceiverUnreachable}
}
