package web

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// MaxBody is the limit on a request's body, in bytes.
const MaxBody = 1 << 20

// RequestError is an HTTP request that cannot be read. Its message never quotes the body.
type RequestError struct {
	Status  int
	Message string
}

func (e *RequestError) Error() string { return e.Message }

// BadRequest is a RequestError with status 400.
func BadRequest(format string, args ...any) *RequestError {
	return &RequestError{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

var (
	errTooLarge = &RequestError{http.StatusRequestEntityTooLarge, "The body is larger than the limit of 1 MiB."}
	errEncoding = &RequestError{http.StatusUnsupportedMediaType, "The Content-Encoding is not supported. Send gzip, or none."}
	errCutOff   = BadRequest("The body did not arrive whole.")
	errNoGzip   = BadRequest("The body is not valid gzip, although its Content-Encoding says so.")
)

// ReadBody returns a whole body, unpacked if it is gzip. MaxBody holds both before and after.
func ReadBody(w http.ResponseWriter, r *http.Request) ([]byte, *RequestError) {
	body, wasRead := r.Body.(*Body)
	if !wasRead {
		unmetered := func(source io.Reader) io.Reader { return source }
		body = Receive(w, r, unmetered)
		body.Unpack(unmetered)
	}
	failure, _ := errors.AsType[*RequestError](body.Err)
	if failure == errEncoding {
		w.Header().Set("Accept-Encoding", "gzip")
	}
	return body.data, failure
}

// Body is one that has been read ahead of its handler. As the request's Body, it gives ReadBody its result.
type Body struct {
	io.ReadCloser
	// Err is a RequestError, joined with its cause.
	Err      error
	data     []byte
	isPacked bool
}

// Meter sees what is read, and may stop that with an error.
type Meter = func(io.Reader) io.Reader

// Receive reads a body as it was sent.
func Receive(w http.ResponseWriter, r *http.Request, meter Meter) *Body {
	encoding := strings.ToLower(strings.TrimSpace(strings.Join(r.Header.Values("Content-Encoding"), ",")))
	body := &Body{ReadCloser: r.Body, isPacked: encoding == "gzip" || encoding == "x-gzip"}
	switch {
	case !body.isPacked && encoding != "" && encoding != "identity":
		body.Err = errEncoding
	case r.ContentLength > MaxBody:
		body.Err = errTooLarge
	default:
		body.data, body.Err = readAll(meter(http.MaxBytesReader(w, r.Body, MaxBody)), errCutOff)
	}
	return body
}

// Unpack follows Receive. It does nothing to a body that is not packed.
func (b *Body) Unpack(meter Meter) {
	if !b.isPacked || len(b.data) == 0 {
		return
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(b.data))
	if err != nil {
		b.data, b.Err = nil, errNoGzip
		return
	}
	b.data, b.Err = readAll(meter(http.MaxBytesReader(nil, unpacked, MaxBody)), errNoGzip)
}

func readAll(source io.Reader, damaged *RequestError) ([]byte, error) {
	data, err := io.ReadAll(source)
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, errTooLarge
	}
	if err != nil {
		return nil, errors.Join(damaged, err)
	}
	return data, nil
}
